// Puts what a server has demanded into words, and into the RAML that would state it.
import { type Value, getOwn } from '../../base/data/value.js';
import { stringifyJson } from '../../base/text/json.js';
import { countOf } from '../../base/text/printable.js';
import { previewValue } from '../../contract/schema/mismatch.js';
import type { Facets } from '../../inference/refusals/objection.js';
import { describeLink } from '../../inference/resources/links.js';
import type { LearnedDemand } from '../../results/results.js';
import type { Case } from '../cases/case.js';
import { inputAt } from '../cases/inputs.js';
import { declarationOf, nameAt } from './inputs.js';
import type { Edit } from './try.js';

const MOST_MEMBERS = 12;
const MOST_BLIND = 2;

const quoted = (values: readonly Value[]): string =>
  [
    ...values.slice(0, MOST_MEMBERS).map((value) => previewValue(value)),
    ...(values.length > MOST_MEMBERS ? ['…'] : []),
  ].join(', ');

const WORDING: { [Name in keyof Required<Facets>]: (value: Required<Facets>[Name]) => string } = {
  type: (type) => `must be of type ${type}`,
  enum: (values) => `must be ${values.length > 1 ? 'one of ' : ''}${quoted(values)}`,
  minimum: (bound) => `must be at least ${bound}`,
  maximum: (bound) => `must be at most ${bound}`,
  minLength: (length) => `must have at least ${countOf(length, 'character')}`,
  maxLength: (length) => `must have at most ${countOf(length, 'character')}`,
  minItems: (count) => `must have at least ${countOf(count, 'item')}`,
  maxItems: (count) => `must have at most ${countOf(count, 'item')}`,
  pattern: (pattern) => `must match ${pattern}`,
  format: (format) => `must have the format ${format}`,
};

/** RAML has a type for each of these formats, and no facet for the others. */
const TYPE_OF_FORMAT: Readonly<Record<string, string>> = {
  date: 'date-only',
  'date-time': 'datetime',
  time: 'time-only',
};

function ramlFor([name, value]: [string, Value], { value: accepted = null }: Edit): string {
  if (name !== 'format') return `${name}: ${name === 'type' ? (value as string) : stringifyJson(value)}`;
  const type = getOwn(TYPE_OF_FORMAT, value as string);
  return type === undefined ? `example: ${stringifyJson(accepted)}` : `type: ${type}`;
}

function wordsFor(testCase: Case, edit: Edit): Pick<LearnedDemand, 'demand' | 'raml'> {
  const { shape } = declarationOf(testCase, edit);
  const { value, objection } = edit;
  const facets = Object.entries(objection?.facets ?? {}) as [keyof Facets, Value][];
  const demands = facets.map(([name, wanted]) => (WORDING[name] as (value: Value) => string)(wanted));
  const raml = facets.map((facet) => ramlFor(facet, edit));
  if (value === undefined) return { demand: objection ? 'must be left out' : 'got through only when left out' };
  if (objection?.fault === 'missing' || inputAt(testCase.request, edit) === undefined) {
    const type = edit.shape?.kind ?? 'string';
    const required = objection ? 'is required' : 'may be required: the request got through with it';
    if (shape) return { demand: [required, ...demands].join(', and '), raml: ['required: true', ...raml].join(', ') };
    const facetsAndType = new Set([`type: ${type}`, ...raml]);
    return {
      demand: 'is required, and the contract does not have it',
      raml: `${nameAt(edit)}: { ${[...facetsAndType].join(', ')} }`,
    };
  }
  if (facets.length > 0) return { demand: demands.join(', and '), raml: raml.join(', ') };
  const { value: refused, source } = inputAt(testCase.request, edit)!;
  const other = source === 'generated' ? 'with a made-up value' : `as ${previewValue(refused)}`;
  return {
    demand: `got through as ${previewValue(value)}, and not ${other}`,
    raml: `example: ${stringifyJson(value)}`,
  };
}

function demandOf(testCase: Case, edit: Edit): LearnedDemand {
  const input = edit.path.length === 0 ? 'body' : describeLink(edit);
  return {
    operation: testCase.operation.key,
    input,
    ...wordsFor(testCase, edit),
    at: declarationOf(testCase, edit).at,
  };
}

/** `testCase` is as it was planned. A blind try that changed many inputs at once does not show which one mattered. */
export function demandsOf(testCase: Case, edits: readonly Edit[]): LearnedDemand[] {
  const blind = edits.filter(({ objection }) => !objection);
  if (blind.length <= MOST_BLIND) return edits.map((edit) => demandOf(testCase, edit));
  const { key, at } = testCase.operation;
  const how = blind.every(({ value }) => value === undefined) ? 'without' : 'with other values for';
  const demand = `got through only ${how} some of ${blind.map(nameAt).join(', ')}`;
  const named = edits.filter(({ objection }) => objection).map((edit) => demandOf(testCase, edit));
  return [...named, { operation: key, input: 'body', demand, at: testCase.request.body?.shape.at ?? at }];
}
