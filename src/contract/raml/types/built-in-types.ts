import { BUILT_IN_KINDS, type Shape } from '../../model/shape.js';

export type BuiltIn = Pick<Shape, 'kind' | 'format'>;

export const BUILT_IN_TYPES: ReadonlyMap<string, BuiltIn> = new Map(BUILT_IN_KINDS.map((kind) => [kind, { kind }]));

export const DATE_OF_RAML_08: BuiltIn = { kind: 'datetime', format: 'rfc2616' };

/** Names from other languages whose meaning is plain. */
const BORROWED = new Map<string, BuiltIn>([
  ['int', { kind: 'integer' }],
  ['int32', { kind: 'integer', format: 'int32' }],
  ['int64', { kind: 'integer', format: 'int64' }],
  ['long', { kind: 'integer', format: 'int64' }],
  ['float', { kind: 'number' }],
  ['double', { kind: 'number' }],
  ['bool', { kind: 'boolean' }],
  ['null', { kind: 'nil' }],
  ['date', { kind: 'date-only' }],
  ['date-time', { kind: 'datetime' }],
]);

/** The built-in type that a name such as `String` or `int` stands for. */
export function builtInAsMeant(name: string): BuiltIn | undefined {
  return BUILT_IN_TYPES.get(name.toLowerCase()) ?? BORROWED.get(name.toLowerCase());
}
