// Reads a refusal by its structure and by the names of the request's inputs.
import { toPointer } from '../../base/data/pointer.js';
import { FAULTS } from '../names/refusals.js';
import { accusedBy, type Accused } from './accused.js';
import { documentOf } from './document.js';
import { facetsIn } from './facets.js';
import type { KnownInput, Objection } from './objection.js';
import { statementsIn, type Statement } from './statements.js';

const MOST_OBJECTIONS = 30;

/** At most one objection for an input, the surest first. */
export function readRefusal(body: string, inputs: readonly KnownInput[]): Objection[] {
  const readings = statementsIn(documentOf(body), inputs).flatMap((statement) =>
    accusedBy(statement, inputs, faultIn(statement.text) === 'missing').map((accused) => ({
      objection: objectionOf(statement, accused),
      doubt: accused.doubt,
    })),
  );
  const byPlace = new Map<string, Objection>();
  for (const { objection } of readings.sort((a, b) => a.doubt - b.doubt)) {
    const place = objection.part + toPointer(objection.path);
    const surer = byPlace.get(place);
    byPlace.set(place, surer ? merged(surer, objection) : objection);
  }
  return [...byPlace.values()].slice(0, MOST_OBJECTIONS);
}

const faultIn = (text: string): Objection['fault'] => FAULTS.find(([, words]) => words.test(text))?.[0] ?? 'invalid';

function objectionOf({ text, particulars }: Statement, { part, path, input, written }: Accused): Objection {
  // Else a field called `email` would read as a format. In "invalid email" the word is both.
  const demand = written && !text.includes(`valid ${written}`) ? text.replace(written, 'it') : text;
  const fault = input ? faultIn(demand) : 'missing';
  const facets = fault === 'invalid' || fault === 'missing' ? facetsIn(demand, particulars, input?.value) : {};
  return { part, path, fault, facets, ...(input ? {} : { isUndeclared: true }) };
}

function merged(surer: Objection, other: Objection): Objection {
  const fault = surer.fault === 'invalid' ? other.fault : surer.fault;
  return { ...surer, fault, facets: { ...other.facets, ...surer.facets } };
}
