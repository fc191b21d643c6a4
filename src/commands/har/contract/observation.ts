// Gathers what the samples of one body have in common.
import { cached } from '../../../base/data/cache.js';
import { isNumeric, isObject, type Value, type ValueObject } from '../../../base/data/value.js';
import { claimName } from '../../../base/text/free-name.js';
import { isDateText } from '../../../contract/schema/dates.js';
import { SURE_ENVELOPES } from '../../../inference/names/record-parts.js';
import type { Content } from '../recording/call.js';
import { isIdKey } from './identifiers.js';
import { pascalCase, singularOf } from '../naming.js';

/** The values seen in one place. */
export interface Observed {
  /** RAML's names for them. */
  readonly scalars: Set<string>;
  items?: Observed;
  object?: ObjectType;
}

export interface ObjectType {
  readonly name: string;
  count: number;
  readonly properties: Map<string, Observed & { count: number }>;
  /** The values under keys that are ids, as in `{ "17": …, "23": … }`. */
  byId?: Observed;
}

/** What to call an object found in a place. */
export interface Naming {
  readonly name: string;
  /** For the items of a list. */
  readonly item: string;
  /** What an envelope holds. */
  readonly content: string;
  /** Requests, responses and errors do not share types: what one leaves out, the other may require. */
  readonly family: string;
}

const DATE_KINDS = ['datetime', 'datetime-only', 'date-only'] as const;
/** Objects of one name, in different places, are one type if they share this much of their properties. */
const ALIKE = 2 / 3;

export const nothingObserved = (): Observed => ({ scalars: new Set() });

function scalarKind(value: Value, isDecimal: boolean): string {
  if (value === null) return 'nil';
  if (isNumeric(value)) {
    return !isDecimal && (typeof value === 'bigint' || Number.isSafeInteger(value)) ? 'integer' : 'number';
  }
  if (typeof value !== 'string') return 'boolean';
  // Other RAML tools refuse the rarer forms of RFC 3339: lower case, leap seconds and years before 1000.
  const isUsualDate = /^[1-9]\d{3}-[\d-]{5}(T[\d:]{6}[0-5][\d.:Z+-]+)?$/.test(value);
  return (isUsualDate && DATE_KINDS.find((kind) => isDateText({ kind }, value))) || 'string';
}

function isAlike({ properties }: ObjectType, object: ValueObject): boolean {
  const keys = Object.keys(object).filter((key) => !isIdKey(key));
  const shared = keys.filter((key) => properties.has(key)).length;
  return shared >= ALIKE * (keys.length + properties.size - shared);
}

export class Observer {
  readonly types: ObjectType[] = [];
  private readonly byNaming = new Map<string, ObjectType[]>();
  private readonly names = new Set<string>();
  private readonly words = new Map<string, [whole: string, singular: string]>();

  observe(place: Observed, { value, decimals }: Content, naming: Naming): void {
    const visit = (place: Observed, value: Value, naming: Naming, key = ''): void => {
      if (Array.isArray(value)) {
        place.items ??= nothingObserved();
        for (const item of value) visit(place.items, item, { ...naming, name: naming.item, content: naming.item }, key);
      } else if (isObject(value)) {
        const type = (place.object ??= this.typeFor(value, naming));
        type.count++;
        for (const [name, inner] of Object.entries(value)) {
          if (isIdKey(name)) {
            visit((type.byId ??= nothingObserved()), inner, { ...naming, name: `${naming.item}Entry` });
          } else visit(this.counted(type, name), inner, this.namingOf(name, naming), name);
        }
      } else place.scalars.add(scalarKind(value, decimals?.has(key) === true));
    };
    if (value !== undefined) visit(place, value, naming);
  }

  private namingOf(property: string, outer: Naming): Naming {
    if (SURE_ENVELOPES.has(property)) return { ...outer, name: outer.content };
    const [name, item] = cached(this.words, property, () => [
      pascalCase(property) || 'Part',
      singularOf(property) || 'Part',
    ]);
    return { name, item, content: name, family: outer.family };
  }

  private counted({ properties }: ObjectType, name: string): Observed {
    const property = cached(properties, name, () => ({ ...nothingObserved(), count: 0 }));
    property.count++;
    return property;
  }

  private typeFor(first: ValueObject, naming: Naming): ObjectType {
    const isEnvelope = Object.entries(first).some(([key, value]) => SURE_ENVELOPES.has(key) && isObject(value));
    const name = isEnvelope && naming.name === naming.content ? `${naming.name}Envelope` : naming.name;
    const key = `${naming.family} ${name}`;
    const namesakes = this.byNaming.get(key) ?? [];
    const alike = namesakes.find((type) => isAlike(type, first));
    if (alike) return alike;
    const isInput = naming.family === 'request' && !/(Request|Update)$|^New/.test(name);
    const type: ObjectType = {
      name: claimName(isInput ? `${name}Input` : name, this.names),
      count: 0,
      properties: new Map(),
    };
    this.byNaming.set(key, [...namesakes, type]);
    this.types.push(type);
    return type;
  }
}
