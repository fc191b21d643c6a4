// Writes YAML in which recorded text cannot become a key, a tag or a number.
import { defineScalarTag, dump, DUMP_SCHEMA, intCoreTag, realMapTag } from 'js-yaml';
import type { Value } from '../../../base/data/value.js';
import { stringifyJson } from '../../../base/text/json.js';

export type Yaml = Value | Yaml[] | Map<string | number, Yaml> | YamlFields;
/** A field that is undefined is not written. Recorded names go in a Map, which keeps any name and its order. */
export interface YamlFields {
  [key: string]: Yaml | undefined;
}

const anyInteger = defineScalarTag(intCoreTag.tagName, {
  ...intCoreTag,
  identify: (value: unknown) => typeof value === 'bigint' || intCoreTag.identify(value),
  represent: String,
});

export function toYaml(document: Yaml): string {
  return dump(document, {
    schema: DUMP_SCHEMA.withTags(realMapTag, anyInteger),
    lineWidth: -1,
    noRefs: true,
    skipInvalid: true,
    quoteStyle: 'double',
  });
}

/** JSON that is also valid in a YAML block and in JavaScript, and shows no invisible character. */
export function toPlainJson(value: Value, indent = 0): string {
  return stringifyJson(value, indent).replace(
    /[\u007f-\u00a0\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** As JSON text, an example cannot be mistaken for RAML's own `value`, `strict` or `(annotation)`. */
export const jsonExample = (value: Value): string => `${toPlainJson(value, 2)}\n`;
