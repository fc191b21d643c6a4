// Types for what travels as text: URI parameters, query parameters, headers and the fields of forms.
import { getOwn, narrowInteger, type Value, type ValueObject } from '../../../base/data/value.js';
import { toTexts } from '../../../contract/wire/parameters.js';

export interface Field {
  readonly kind: 'integer' | 'number' | 'boolean' | 'string';
  readonly isList: boolean;
  readonly isRequired: boolean;
}

/** `007` and `1.10` are text: as numbers they would not be sent as they were recorded. */
function kindOf(text: string): Field['kind'] {
  if (/^(0|-?[1-9]\d{0,18})$/.test(text)) return 'integer';
  if (/^-?\d+\.\d+$/.test(text) && String(Number(text)) === text) return 'number';
  return text === 'true' || text === 'false' ? 'boolean' : 'string';
}

export function commonKind(texts: readonly string[]): Field['kind'] {
  const kinds = new Set(texts.map(kindOf));
  if (kinds.size === 1) return [...kinds][0]!;
  return kinds.size === 2 && kinds.has('integer') && kinds.has('number') ? 'number' : 'string';
}

export function fitsKind(text: string, kind: Field['kind']): boolean {
  return kind === 'string' || kindOf(text) === kind || (kind === 'number' && kindOf(text) === 'integer');
}

/** Text that does not fit the kind stays text. */
export function asKind(text: string, kind: Field['kind'] = kindOf(text)): Value {
  if (kind === 'string' || !fitsKind(text, kind)) return text;
  if (kind === 'boolean') return text === 'true';
  return kindOf(text) === 'integer' ? narrowInteger(BigInt(text)) : Number(text);
}

export function inferFields(samples: readonly ValueObject[]): Map<string, Field> {
  const names = new Set(samples.flatMap((sample) => Object.keys(sample)));
  return new Map(
    [...names].map((name) => {
      const values = samples.map((sample) => getOwn(sample, name)).filter((value) => value !== undefined);
      const kind = commonKind(values.flatMap(toTexts));
      return [name, { kind, isList: values.some(Array.isArray), isRequired: values.length === samples.length }];
    }),
  );
}

export const fieldType = ({ kind, isList }: Field): string => (isList ? `${kind}[]` : kind);

export function asField(value: Value, field: Field | undefined): Value {
  const typed = toTexts(value).map((text) => asKind(text, field?.kind ?? 'string'));
  return field?.isList || typed.length > 1 ? typed : typed[0]!;
}

export function asFields(sample: ValueObject, fields: ReadonlyMap<string, Field>): ValueObject {
  return Object.fromEntries(Object.entries(sample).map(([name, value]) => [name, asField(value, fields.get(name))]));
}
