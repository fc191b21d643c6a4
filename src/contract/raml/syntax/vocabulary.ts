// The keys that each part of a RAML document may have.
import { DECLARATION_KINDS } from './tree.js';

export const METHODS = new Set(['get', 'patch', 'put', 'post', 'delete', 'options', 'head', 'trace', 'connect']);

export const ROOT_KEYS = new Set([
  'title',
  'description',
  'version',
  'baseUri',
  'baseUriParameters',
  'uriParameters',
  'protocols',
  'mediaType',
  'documentation',
  'schemas',
  ...DECLARATION_KINDS,
  'securedBy',
  'uses',
  'usage',
  'extends',
]);

export const RESOURCE_KEYS = new Set([
  ...METHODS,
  'displayName',
  'description',
  'is',
  'type',
  'securedBy',
  'uriParameters',
  'baseUriParameters',
]);

export const METHOD_KEYS = new Set([
  'displayName',
  'description',
  'queryParameters',
  'headers',
  'queryString',
  'responses',
  'body',
  'protocols',
  'is',
  'securedBy',
  'baseUriParameters',
]);

export const RESPONSE_KEYS = new Set(['description', 'displayName', 'headers', 'body']);

/** Facets that restrict values, each with the kind that it implies where no `type` is given. */
export const RESTRICTING_FACETS = new Map<string, 'object' | 'array' | 'number' | 'file' | undefined>([
  ['properties', 'object'],
  ['formParameters', 'object'],
  ['minProperties', 'object'],
  ['maxProperties', 'object'],
  ['additionalProperties', 'object'],
  ['discriminator', 'object'],
  ['discriminatorValue', 'object'],
  ['items', 'array'],
  ['minItems', 'array'],
  ['maxItems', 'array'],
  ['uniqueItems', 'array'],
  ['minimum', 'number'],
  ['maximum', 'number'],
  ['multipleOf', 'number'],
  ['fileTypes', 'file'],
  ['pattern', undefined],
  ['minLength', undefined],
  ['maxLength', undefined],
  ['format', undefined],
  ['enum', undefined],
]);

export const TYPE_KEYS = new Set([
  ...RESTRICTING_FACETS.keys(),
  'type',
  'schema',
  'default',
  'example',
  'examples',
  'displayName',
  'description',
  'facets',
  'xml',
  'required',
  'repeat',
  'allowedTargets',
  'usage',
]);

/** Keys whose own keys are names that the author chose, each with a type declaration. */
export const DECLARATION_MAPS = new Set([
  'properties',
  'queryParameters',
  'headers',
  'uriParameters',
  'baseUriParameters',
  'formParameters',
  'facets',
  'types',
  'schemas',
  'annotationTypes',
]);

export const isAnnotationKey = (key: string): boolean => key.startsWith('(') && key.endsWith(')');
export const isResourceKey = (key: string): boolean => key.startsWith('/');
export const isPatternName = (name: string): boolean => /^\/.*\/$/.test(name);
export const isStatusKey = (key: string): boolean => /^[1-5]\d\d$/.test(key);
export const isMediaTypeKey = (key: string): boolean => key.includes('/') && /^[\w*.+-]+\/[^/\s]/.test(key);
