// Declares the bodies of a request or a response.
import { unlessThrown } from '../../../base/data/problem.js';
import { formatOf } from '../../../contract/model/media-type.js';
import { isObject, type Value } from '../../../base/data/value.js';
import { stringifyJson } from '../../../base/text/json.js';
import { truncate } from '../../../base/text/printable.js';
import { parseXml } from '../../../base/text/xml.js';
import { groupBy, type Content } from '../recording/call.js';
import { withExamples, type NamedExample } from './examples.js';
import { asFields, fieldType, inferFields } from './fields.js';
import { nothingObserved, type Naming, type Observer } from './observation.js';
import { propertyKey, typeExpression } from './type-declarations.js';
import { jsonExample, type Yaml, type YamlFields } from './yaml.js';

/** A response example that is longer than this is cut to the first items of each list and the start of each text. */
const LONGEST_EXAMPLE = 8000;
const ITEMS_KEPT = 3;
const CHARACTERS_KEPT = 500;

export interface BodySamples {
  readonly contents: readonly Content[];
  readonly naming: Naming;
  readonly main?: Content;
  /** The example of a refusal. */
  readonly named?: readonly (Omit<NamedExample, 'value'> & { readonly content: Content })[];
}

/** Types are written last, because a later body may add to one. */
export type PendingBodies = () => Yaml | undefined;

function abridge(value: Value): Value {
  if (typeof value === 'string') return truncate(value, CHARACTERS_KEPT);
  if (Array.isArray(value)) return value.slice(0, ITEMS_KEPT).map(abridge);
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, abridge(item)]))
    : value;
}

export function abridged(content: Content): Content {
  const { value, mediaType } = content;
  if (value === undefined || formatOf(mediaType) === 'xml' || stringifyJson(value).length <= LONGEST_EXAMPLE) {
    return content;
  }
  return { ...content, value: abridge(value) };
}

const isWellFormed = (xml: string): boolean => unlessThrown(() => parseXml(xml)) !== undefined;

interface Format {
  readonly facets: () => YamlFields;
  readonly example: (value: Value) => Yaml | undefined;
}

function formFormat(contents: readonly Content[]): Format {
  const fields = inferFields(contents.map(({ value }) => value).filter(isObject));
  const files = new Set(contents.flatMap((content) => [...(content.files?.keys() ?? [])]));
  const properties = new Map<string, Yaml>(
    [...fields].map(([name, field]) => {
      const fileTypes = [...new Set(contents.flatMap((content) => content.files?.get(name) ?? []))];
      const file = { type: 'file', fileTypes };
      const type = !files.has(name) ? fieldType(field) : field.isList ? { type: 'array', items: file } : file;
      return [propertyKey(name, field.isRequired), type];
    }),
  );
  return {
    facets: () => (properties.size > 0 ? { properties } : { type: 'object' }),
    example: (value) => (isObject(value) ? jsonExample(asFields(value, fields)) : undefined),
  };
}

function formatFor(mediaType: string, contents: readonly Content[], naming: Naming, observer: Observer): Format {
  const format = formatOf(mediaType);
  if (contents.every(({ value }) => value === undefined)) {
    return { facets: () => ({ type: 'any' }), example: () => undefined };
  }
  if (format === 'form' || format === 'multipart') return formFormat(contents);
  if (format === 'xml') {
    return { facets: () => ({ type: 'any' }), example: (value) => (isWellFormed(value as string) ? value : undefined) };
  }
  if (format !== 'json') return { facets: () => ({ type: 'string' }), example: (value) => value };
  const observed = nothingObserved();
  for (const content of contents) observer.observe(observed, content, naming);
  return { facets: () => ({ type: typeExpression(observed) }), example: jsonExample };
}

export function declareBodies({ contents, naming, main, named = [] }: BodySamples, observer: Observer): PendingBodies {
  const declarations = [...groupBy(contents, ({ mediaType }) => mediaType)].map(([mediaType, own]) => {
    const format = formatFor(mediaType, own, naming, observer);
    const exampleOf = (content?: Content): Yaml | undefined =>
      content?.mediaType === mediaType && content.value !== undefined ? format.example(content.value) : undefined;
    const others = named.flatMap(({ content, ...example }) => {
      const value = exampleOf(content);
      return value === undefined ? [] : { ...example, value };
    });
    return (): [string, Yaml] => [mediaType, { ...format.facets(), ...withExamples(exampleOf(main), others) }];
  });
  return () => (declarations.length > 0 ? new Map(declarations.map((declare) => declare())) : undefined);
}
