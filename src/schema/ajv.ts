import type { Ajv2020 } from 'ajv/dist/2020.js';
import type { FormatsPlugin } from 'ajv-formats';
import { lazy, requireLibrary } from '../system/libraries.js';
import { isMultipleOf } from './numbers.js';
import { compilePattern } from './patterns.js';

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

export const sharedAjv = lazy((): Ajv2020 => {
  const library = requireLibrary('ajv/dist/2020.js') as { Ajv2020: typeof Ajv2020 };
  const regExp = Object.assign((pattern: string) => compilePattern(pattern) ?? new RegExp(pattern), { code: 'RegExp' });
  const ajv = new library.Ajv2020({
    allErrors: true,
    verbose: true,
    strict: false,
    logger: false,
    ownProperties: true,
    addUsedSchema: false,
    // The reader has already checked each keyword, and compiling the meta-schema would take longer than most runs.
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false, regExp },
  });
  (requireLibrary('ajv-formats') as FormatsPlugin)(ajv, { formats: [...CHECKED_FORMATS], keywords: false });
  ajv.removeKeyword('multipleOf').addKeyword({
    keyword: 'multipleOf',
    type: 'number',
    errors: false,
    validate: (step: number, value: number) => isMultipleOf(value, step),
  });
  return ajv;
});
