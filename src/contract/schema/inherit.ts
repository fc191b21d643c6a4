// How the facets that hold no other type pass to a subtype. Each is spelt out, since a loop over names is slower.
import { extendsShape } from '../model/ancestry.js';
import { mediaTypeMatches } from '../model/media-type.js';
import { createShape, isDateKind, type DraftShape, type Shape, type ShapeKind } from '../model/shape.js';
import { valuesEqual, type Numeric } from '../../base/data/value.js';
import { NUMBER_FORMATS } from './numbers.js';

/**
 * How a shape comes to restrict another. `beside`: as a further parent. `below`: as a subtype's own declaration, which
 * replaces what it contradicts outright. `below-member`: the same on one member of a union, which it rules out instead.
 */
export type Standing = 'beside' | 'below' | 'below-member';

const higher = <T extends Numeric>(a?: T, b?: T): T | undefined =>
  a === undefined || (b !== undefined && b > a) ? b : a;
const lower = <T extends Numeric>(a?: T, b?: T): T | undefined =>
  a === undefined || (b !== undefined && b < a) ? b : a;
export const joined = <T>(a: readonly T[] | undefined, b: readonly T[]): readonly T[] =>
  a ? [...new Set([...a, ...b])] : b;

/** The kind of values that are of both kinds; undefined where there are none. */
export function commonKind(a: ShapeKind, b: ShapeKind): ShapeKind | undefined {
  if (a === b || b === 'any') return a;
  if (a === 'any') return b;
  if (a === 'number' && b === 'integer') return b;
  if (a === 'integer' && b === 'number') return a;
  if (a === 'string' && (isDateKind(b) || b === 'file')) return b;
  return b === 'string' && (isDateKind(a) || a === 'file') ? a : undefined;
}

/** Keeps facets of `owner` in force on `target`, which has no room for them. */
export function keepBeside(target: DraftShape, owner: Shape, facets: Partial<Shape>): void {
  const kept = createShape('any', owner.at, { facetAt: { ...owner.facetAt }, ...facets });
  target.alsoFits = [...(target.alsoFits ?? []), kept];
}

function inheritKind(target: DraftShape, added: Shape, standing: Standing): void {
  const kind = commonKind(target.kind, added.kind);
  const dateFormat = ({ format }: Shape): string => format ?? 'rfc3339';
  const areDates = target.kind === 'datetime' && added.kind === 'datetime';
  const clashes = !kind || (areDates && dateFormat(target) !== dateFormat(added));
  if (clashes && standing !== 'below') {
    keepBeside(target, target, { kind: target.kind, format: target.format });
    if (areDates) target.format = undefined;
  }
  target.kind = kind ?? added.kind;
}

function inheritFormat(target: DraftShape, added: Shape): void {
  const { format } = target;
  if (added.format === undefined || added.format === format) return;
  const [inForce, offered] = [NUMBER_FORMATS.indexOf(format ?? ''), NUMBER_FORMATS.indexOf(added.format)];
  const [narrower, wider] = inForce >= 0 && inForce < offered ? [target, added] : [added, target];
  // A whole number of any size is the one narrower format that does not lie inside the wider.
  if (narrower.format === 'int' && wider.format === 'float') keepBeside(target, wider, { format: 'float' });
  target.format = narrower.format;
}

export function inheritEnum(target: DraftShape, added: Shape, standing: Standing): void {
  if (!added.enum) return;
  const inForce = target.enum;
  const shared = inForce && added.enum.filter((entry) => inForce.some((other) => valuesEqual(entry, other)));
  if (shared?.length === 0 && standing !== 'below') keepBeside(target, target, { enum: inForce });
  target.enum = shared?.length ? shared : added.enum;
}

function inheritFileTypes(target: DraftShape, { fileTypes }: Shape, standing: Standing): void {
  if (!fileTypes) return;
  const inForce = target.fileTypes ?? fileTypes;
  const within = (ranges: readonly string[]) => (type: string) => ranges.some((range) => mediaTypeMatches(range, type));
  const shared = joined(fileTypes.filter(within(inForce)), inForce.filter(within(fileTypes)));
  target.fileTypes = shared.length === 0 && standing === 'below' ? fileTypes : shared;
}

function inheritDiscriminator(target: DraftShape, added: Shape): void {
  const [earlier, later] = [target.variants, added.variants];
  if (added.discriminator === undefined) return;
  if (earlier && earlier !== later && (later || added.discriminator !== target.discriminator)) {
    // Of two parents' discriminators, a subtype's name goes into the one that sorts first, whatever their order.
    const stays =
      later &&
      (added.discriminator === target.discriminator
        ? extendsShape(earlier[0]!, later[0]!)
        : target.discriminator! < added.discriminator);
    const other = stays ? added : target;
    keepBeside(target, other, { discriminator: other.discriminator, variants: other.variants });
    if (stays) return;
  }
  target.discriminator = added.discriminator;
  target.discriminatorValue = added.discriminatorValue ?? target.discriminatorValue;
  target.variants = later ?? earlier;
}

function tightenBounds(target: DraftShape, added: Shape): void {
  target.minimum = higher(target.minimum, added.minimum);
  target.maximum = lower(target.maximum, added.maximum);
  target.minLength = higher(target.minLength, added.minLength);
  target.maxLength = lower(target.maxLength, added.maxLength);
  target.minItems = higher(target.minItems, added.minItems);
  target.maxItems = lower(target.maxItems, added.maxItems);
  target.minProperties = higher(target.minProperties, added.minProperties);
  target.maxProperties = lower(target.maxProperties, added.maxProperties);
  if (!target.uniqueItems) target.uniqueItems = added.uniqueItems ?? target.uniqueItems;
  if (target.additionalProperties !== false) {
    target.additionalProperties = added.additionalProperties ?? target.additionalProperties;
  }
  if (added.patterns) target.patterns = joined(target.patterns, added.patterns);
  if (added.multiplesOf) target.multiplesOf = joined(target.multiplesOf, added.multiplesOf);
}

/** What a union and any other shape take over alike. */
export function inheritNotes(target: DraftShape, added: Shape): void {
  target.xml = added.xml ?? target.xml;
  target.fault = added.fault ?? target.fault;
  target.isSketch ??= added.isSketch;
  Object.assign(target.facetAt, added.facetAt);
}

export function inheritFacets(target: DraftShape, added: Shape, standing: Standing): void {
  inheritKind(target, added, standing);
  inheritFormat(target, added);
  inheritEnum(target, added, standing);
  inheritFileTypes(target, added, standing);
  inheritDiscriminator(target, added);
  tightenBounds(target, added);
  target.tuple = added.tuple ?? target.tuple;
  target.xmlSchema = added.xmlSchema ?? target.xmlSchema;
  target.readOnly = added.readOnly ?? target.readOnly;
  inheritNotes(target, added);
}
