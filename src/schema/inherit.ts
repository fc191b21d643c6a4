// How the facets that hold one plain value pass to a subtype. Each is spelt out, since a loop over names is slower.
import type { DraftShape, Shape } from '../contract/shape.js';
import type { Numeric } from '../contract/value.js';

const higher = <T extends Numeric>(a?: T, b?: T): T | undefined =>
  a === undefined || (b !== undefined && b > a) ? b : a;
const lower = <T extends Numeric>(a?: T, b?: T): T | undefined =>
  a === undefined || (b !== undefined && b < a) ? b : a;

export function tightenBounds(target: DraftShape, added: Shape): void {
  target.minimum = higher(target.minimum, added.minimum);
  target.maximum = lower(target.maximum, added.maximum);
  target.minLength = higher(target.minLength, added.minLength);
  target.maxLength = lower(target.maxLength, added.maxLength);
  target.minItems = higher(target.minItems, added.minItems);
  target.maxItems = lower(target.maxItems, added.maxItems);
  target.minProperties = higher(target.minProperties, added.minProperties);
  target.maxProperties = lower(target.maxProperties, added.maxProperties);
}

export function overrideSettings(target: DraftShape, added: Shape): void {
  target.format = added.format ?? target.format;
  target.fileTypes = added.fileTypes ?? target.fileTypes;
  target.uniqueItems = added.uniqueItems ?? target.uniqueItems;
  target.additionalProperties = added.additionalProperties ?? target.additionalProperties;
  target.discriminator = added.discriminator ?? target.discriminator;
  target.discriminatorValue = added.discriminatorValue ?? target.discriminatorValue;
  target.variants = added.variants ?? target.variants;
  target.xml = added.xml ?? target.xml;
  target.jsonSchema = added.jsonSchema ?? target.jsonSchema;
  target.xmlSchema = added.xmlSchema ?? target.xmlSchema;
  target.readOnly = added.readOnly ?? target.readOnly;
  target.fault = added.fault ?? target.fault;
}
