import type { ErrorObject } from 'ajv';
import type { Ajv2020 } from 'ajv/dist/2020.js';
import type { FormatsPlugin } from 'ajv-formats';
import type { Value } from '../../base/data/value.js';
import { lazy, requireLibrary } from '../../base/system/libraries.js';
import { MOST_MISMATCHES } from './mismatch.js';
import { isMultipleOf } from './numbers.js';
import { testPattern } from './patterns/patterns.js';
import { StepBudget } from './step-budget.js';
import { areUnique } from './unique.js';

/** The formats that JSON Schema defines and ajv-formats checks. Any other format is an annotation. */
export const CHECKED_FORMATS = [
  'date',
  'time',
  'date-time',
  'duration',
  'uri',
  'uri-reference',
  'uri-template',
  'email',
  'hostname',
  'ipv4',
  'ipv6',
  'regex',
  'uuid',
  'json-pointer',
  'relative-json-pointer',
] as const;

export class TooManyErrors extends Error {}

/** Each call of a compiled schema takes a step from it. */
export const budget = new StepBudget();

/** Generated code reaches these through `self`, the Ajv instance. */
const HELPERS = {
  budget,
  overflow(): never {
    throw new TooManyErrors();
  },
  appendErrors(errors: ErrorObject[] | null, more: ErrorObject[], most: number): ErrorObject[] {
    if (errors) for (const error of more) errors.push(error);
    return (errors ?? more).length > most ? HELPERS.overflow() : (errors ?? more);
  },
};

// A string literal comes first, so that text from a schema is passed over.
const STATEMENTS =
  /"(?:[^"\\]|\\.)*"|let vErrors = null;|errors\+\+;|vErrors === null \? ([\w.]+) : vErrors\.concat\(\1\)/g;

/** Ajv copies its list of errors at each `$ref` that fails, which is quadratic, and limits neither errors nor steps. */
function bounded(code: string, mostErrors: number): string {
  return code.replace(STATEMENTS, (found, more: string | undefined) => {
    if (more) return `self.appendErrors(vErrors, ${more}, ${mostErrors})`;
    if (found.startsWith('let')) return `self.budget.step();${found}`;
    return found.startsWith('"') ? found : `if(++errors > ${mostErrors}){self.overflow();}`;
  });
}

function createAjv(allErrors: boolean): Ajv2020 {
  const library = requireLibrary('ajv/dist/2020.js') as { Ajv2020: typeof Ajv2020 };
  // Ajv tells patterns apart by their `toString`.
  const matcherOf = (pattern: string): { test: (text: string) => boolean; toString: () => string } => ({
    test: (text) => testPattern(pattern, text),
    toString: () => `/${pattern}/`,
  });
  const regExp = Object.assign(matcherOf, { code: 'RegExp' });
  const ajv = new library.Ajv2020({
    allErrors,
    verbose: true,
    strict: false,
    logger: false,
    ownProperties: true,
    addUsedSchema: false,
    // The reader has already checked each keyword, and compiling the meta-schema would take longer than most runs.
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false, regExp, process: (code) => bounded(code, allErrors ? MOST_MISMATCHES : Infinity) },
  });
  (requireLibrary('ajv-formats') as FormatsPlugin)(ajv, { formats: [...CHECKED_FORMATS], keywords: false });
  ajv.removeKeyword('multipleOf').addKeyword({
    keyword: 'multipleOf',
    type: 'number',
    errors: false,
    validate: (step: number, value: number) => isMultipleOf(value, step),
  });
  // Ajv's own compares every pair of objects.
  ajv.removeKeyword('uniqueItems').addKeyword({
    keyword: 'uniqueItems',
    type: 'array',
    errors: false,
    validate: (isWanted: boolean, items: Value[]) => !isWanted || areUnique(items),
  });
  return Object.assign(ajv, HELPERS);
}

/** Lists every error, or throws `TooManyErrors`. */
export const thoroughAjv = lazy(() => createAjv(true));
/** Ends at the first error. */
export const hastyAjv = lazy(() => createAjv(false));
