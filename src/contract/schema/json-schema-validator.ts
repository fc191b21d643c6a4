import type { ErrorObject, ValidateFunction } from 'ajv';
import { mapScalars } from '../../base/data/map-scalars.js';
import { toPointer, valueAt } from '../../base/data/pointer.js';
import type { Position } from '../../base/data/position.js';
import { messageOf, SetupError } from '../../base/data/problem.js';
import type { JsonSchema } from '../model/shape.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { stringifyJson } from '../../base/text/json.js';
import { countOf } from '../../base/text/printable.js';
import { budget, hastyAjv, thoroughAjv, TooManyErrors } from './ajv.js';
import { nearestAlternative, oneOf, tooMany, withoutRepeats, type Mismatch } from './mismatch.js';
import { SlowPatternError } from './patterns/timed.js';
import { OutOfSteps } from './step-budget.js';

const THOROUGH = { ajv: thoroughAjv, validators: new WeakMap<object, ValidateFunction>() };
const HASTY = { ajv: hastyAjv, validators: new WeakMap<object, ValidateFunction>() };

/** Ajv knows no bigint. Returns the same object where there is none. */
function withoutBigints(value: Value): Value {
  return hasBigint(value) ? mapScalars(value, (each) => (typeof each === 'bigint' ? Number(each) : each)) : value;
}

function hasBigint(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint';
  return (Array.isArray(value) ? value : Object.values(value)).some(hasBigint);
}

function errorsOf(
  { document }: JsonSchema,
  subschema: ValueObject,
  value: Value,
  { ajv, validators } = THOROUGH,
): ErrorObject[] {
  let validator = validators.get(subschema);
  if (!validator) {
    const whole = subschema === document ? document : { allOf: [subschema], $defs: document.$defs ?? {} };
    // Ajv's record of evaluated properties can throw after a failed `anyOf` branch, so it is kept only where it is read.
    ajv().opts.unevaluated = stringifyJson(whole).includes('"unevaluated');
    validators.set(subschema, (validator = ajv().compile(whole)));
  }
  const errors = validator(value) ? [] : (validator.errors ?? []);
  // The errors refer to the value, which must not outlive its check.
  validator.errors = null;
  return errors;
}

function passingOf({ passingSchemas }: { passingSchemas?: number[] | null }): string {
  return passingSchemas ? `, not for both number ${passingSchemas.map((index) => index + 1).join(' and number ')}` : '';
}

function expectation({ keyword, schema, message, params }: ErrorObject): string {
  const bound = keyword.startsWith('min') ? 'at least' : 'at most';
  if (/^m(in|ax)imum$/.test(keyword)) return `${bound} ${String(schema)}`;
  if (/^m(in|ax)Length$/.test(keyword)) return `${bound} ${countOf(Number(schema), 'character')}`;
  if (/^m(in|ax)Items$/.test(keyword)) return `${bound} ${countOf(Number(schema), 'item')}`;
  const phrases: Record<string, () => string> = {
    type: () => [schema].flat().join(' | '),
    enum: () => oneOf(schema as Value[]),
    const: () => oneOf([schema as Value]),
    pattern: () => `a match for /${String(schema)}/`,
    format: () => `a valid ${String(schema)}`,
    multipleOf: () => `a multiple of ${String(schema)}`,
    exclusiveMinimum: () => `more than ${String(schema)}`,
    exclusiveMaximum: () => `less than ${String(schema)}`,
    uniqueItems: () => 'no item twice',
    anyOf: () => 'a match for one of the schemas in anyOf',
    oneOf: () => `a match for exactly one of the schemas in oneOf${passingOf(params)}`,
    not: () => 'no match for the schema in not',
    'false schema': () => 'no value',
  };
  return phrases[keyword]?.() ?? `a value that ${message ?? `satisfies ${keyword}`}`;
}

function toMismatch(schema: JsonSchema, error: ErrorObject, root: Value, fallback: Position): Mismatch {
  const { keyword, instancePath, parentSchema } = error;
  const params = error.params as Record<string, string | undefined>;
  const at = schema.locate(parentSchema, keyword) ?? fallback;
  if (params.missingProperty !== undefined) {
    const pointer = instancePath + toPointer([params.missingProperty]);
    return { pointer, rule: 'required', expected: 'a value', at };
  }
  const extra = params.additionalProperty ?? params.unevaluatedProperty;
  const pointer = extra === undefined ? instancePath : instancePath + toPointer([extra]);
  const [rule, expected] =
    extra === undefined ? [keyword, expectation(error)] : ['additionalProperties', 'no such property'];
  return { pointer, rule, expected, actual: valueAt(root, pointer), at };
}

/** Ajv lists the errors of every branch before an `anyOf` or `oneOf`; a reader wants the nearest branch alone. */
function explain(schema: JsonSchema, errors: ErrorObject[], value: Value, at: Position): Mismatch[] {
  const found: Mismatch[][] = [];
  for (let index = errors.length - 1; index >= 0; index--) {
    const error = errors[index]!;
    if (error.keyword === 'if') continue;
    const whole = [toMismatch(schema, error, value, at)];
    if (error.keyword !== 'anyOf' && error.keyword !== 'oneOf') {
      found.push(whole);
      continue;
    }
    const data = error.data as Value;
    // A `oneOf` tries no branch after the second that fits.
    const [, secondFit] = (error.params as { passingSchemas?: number[] | null }).passingSchemas ?? [];
    const tried = (error.schema as Value[]).slice(0, secondFit);
    const branches = tried.filter(isObject).map((branch) => errorsOf(schema, branch, data));
    index -= branches.reduce((sum, branch) => sum + branch.length, tried.filter((branch) => branch === false).length);
    const attempts = secondFit === undefined ? branches.map((branch) => explain(schema, branch, data, at)) : [];
    const nearest = nearestAlternative(attempts, '');
    found.push(nearest?.map((mismatch) => ({ ...mismatch, pointer: error.instancePath + mismatch.pointer })) ?? whole);
  }
  return withoutRepeats(found.reverse().flat());
}

/** What a value's errors give: all of them, the first where they are too many or cost too much, or none to be had. */
interface Judgement<T> {
  readonly all: (errors: ErrorObject[]) => T;
  readonly first: (error: ErrorObject | undefined, areTooMany: boolean) => T;
  readonly undecided: () => T;
}

function judge<T>(schema: JsonSchema, value: Value, at: Position, { all, first, undecided }: Judgement<T>): T {
  const data = withoutBigints(value);
  try {
    try {
      return budget.spendOn(data, () => all(errorsOf(schema, schema.document, data)));
    } catch (error) {
      if (!(error instanceof TooManyErrors || error instanceof OutOfSteps)) throw error;
      const errors = budget.spendOn(data, () => errorsOf(schema, schema.document, data, HASTY));
      return first(errors.at(-1), error instanceof TooManyErrors);
    }
  } catch (error) {
    if (error instanceof OutOfSteps) return undecided();
    if (error instanceof SlowPatternError) throw error;
    throw new SetupError(`the JSON Schema cannot be used: ${messageOf(error)}`, at);
  }
}

export function fitsJsonSchema(schema: JsonSchema, value: Value, at: Position): boolean {
  return judge(schema, value, at, {
    all: (errors) => errors.length === 0,
    first: (error) => !error,
    undecided: () => false,
  });
}

export function validateJsonSchema(schema: JsonSchema, value: Value, at: Position): Mismatch[] {
  const expected = 'a value that the schema can judge in time; start each branch of its recursion with a constant';
  return judge<Mismatch[]>(schema, value, at, {
    all: (errors) => (errors.length === 0 ? [] : explain(schema, errors, value, at)),
    first: (error, areTooMany) =>
      error ? [...(areTooMany ? [tooMany(at)] : []), toMismatch(schema, error, value, at)] : [],
    undecided: () => [{ pointer: '', rule: 'limit', expected, at }],
  });
}
