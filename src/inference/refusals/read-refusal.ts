// Reads a refusal by its structure and by the names of the request's inputs.
import { toPointer } from '../../base/data/pointer.js';
import { FAULTS } from '../names/refusals.js';
import { accusedBy, type Accused } from './accused.js';
import { facetsIn } from './facets.js';
import type { KnownInput, Objection } from './objection.js';
import { statementsIn, type Statement } from './statements.js';

const MOST_OBJECTIONS = 30;

/** At most one objection for an input, the surest first. */
export function readRefusal(body: string, inputs: readonly KnownInput[]): Objection[] {
  const readings = statementsIn(body, inputs).flatMap((statement) => {
    const accused = accusedBy(statement, inputs);
    const objection = accused && objectionOf(statement, accused);
    return objection ? [{ objection, doubt: accused.doubt }] : [];
  });
  const byPlace = new Map<string, Objection>();
  for (const { objection } of readings.sort((a, b) => a.doubt - b.doubt)) {
    const place = objection.part + toPointer(objection.path);
    const surer = byPlace.get(place);
    byPlace.set(place, surer ? merged(surer, objection) : objection);
  }
  return [...byPlace.values()].slice(0, MOST_OBJECTIONS);
}

function objectionOf({ text, particulars }: Statement, { part, path, input, written }: Accused): Objection | undefined {
  const demand = written ? text.replace(written, 'it') : text;
  const fault = FAULTS.find(([, words]) => words.test(demand))?.[0] ?? 'invalid';
  const facets = fault === 'invalid' || fault === 'missing' ? facetsIn(demand, particulars, input?.value) : {};
  if (input) return { part, path, fault, facets };
  return fault === 'missing' ? { part, path, fault, facets, isUndeclared: true } : undefined;
}

function merged(surer: Objection, other: Objection): Objection {
  const fault = surer.fault === 'invalid' ? other.fault : surer.fault;
  return { ...surer, fault, facets: { ...other.facets, ...surer.facets } };
}
