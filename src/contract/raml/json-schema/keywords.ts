// Rewrites the keywords of one subschema, of any draft, in the terms of 2020-12.
import { isNumeric, isObject, type Value, type ValueObject } from '../../../base/data/value.js';
import { BOUNDS } from '../../model/bounds.js';
import { CHECKED_FORMATS } from '../../schema/ajv.js';
import { compilePattern } from '../../schema/patterns/patterns.js';
import { readFlag, readNumber } from '../types/facets.js';
import { child, entriesOf, itemsOf, objectOf, textOf, toValue } from '../syntax/node.js';
import type { Entry, MapNode, Node } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { SchemaFault, type Draft } from './document.js';

export interface Conversion {
  readonly draft?: Draft;
  readonly problems: Problems;
  readonly convert: (node: Node) => Value;
  /** The `required` flag of a property's schema, which draft 3 may keep behind a `$ref`. */
  readonly isRequired: (property: Node) => boolean;
}

const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'];
const NUMBERS = new Set([...BOUNDS, 'minContains', 'maxContains']);
const ONE_SCHEMA = new Set([
  'additionalProperties',
  'not',
  'contains',
  'propertyNames',
  'if',
  'then',
  'else',
  'unevaluatedProperties',
  'unevaluatedItems',
]);
const COPIED = new Set(['title', 'description', 'default', 'examples', 'example', 'const']);
/** The draft that introduced each later keyword; in an earlier one it is unknown, and so ignored. */
const SINCE = new Map<string, Draft>([
  ['const', 6],
  ['contains', 6],
  ['propertyNames', 6],
  ['if', 7],
  ['then', 7],
  ['else', 7],
  ['minContains', 2019],
  ['maxContains', 2019],
  ['unevaluatedProperties', 2019],
  ['unevaluatedItems', 2019],
  ['dependentRequired', 2019],
  ['dependentSchemas', 2019],
  ['prefixItems', 2020],
]);
const DRAFT_3_FORMATS = new Map([
  ['ip-address', 'ipv4'],
  ['host-name', 'hostname'],
]);

function addRule(schema: ValueObject, rule: Value): void {
  schema.allOf = [...((schema.allOf as Value[] | undefined) ?? []), rule];
}

function checkedPattern(node: Node): string {
  const pattern = node.kind === 'scalar' ? node.text : undefined;
  if (pattern === undefined || !compilePattern(pattern)) {
    throw new SchemaFault('this is not an ECMAScript regular expression', node);
  }
  return pattern;
}

/** Draft 3 lets `type` and `disallow` list schemas beside names, and has the type `any`. */
function typeRule(node: Node, { convert, problems, draft }: Conversion): ValueObject {
  const names: string[] = [];
  const schemas: Value[] = [];
  for (const item of node.kind === 'list' ? node.items : [node]) {
    if (item.kind !== 'scalar') {
      schemas.push(convert(item));
      continue;
    }
    const name = item.text.toLowerCase();
    if (name !== item.text && (TYPES.includes(name) || name === 'any')) {
      problems.slip(item, `JSON Schema writes this type as "${name}"`);
    }
    if (TYPES.includes(name)) names.push(name);
    else {
      if (name !== 'any' && (draft !== 3 || name !== item.text)) {
        problems.slip(item, `"${item.text}" is not a type of JSON Schema; any value is accepted`);
      }
      return {};
    }
  }
  const type: ValueObject = names.length > 0 ? { type: names.length === 1 ? names[0]! : [...new Set(names)] } : {};
  return schemas.length === 0 ? type : { anyOf: [...(names.length > 0 ? [type] : []), ...schemas] };
}

const namesIn = (node: Node): string[] => [...new Set(itemsOf(node).flatMap((item) => textOf(item) ?? []))];

function convertStructure(schema: ValueObject, { key, value }: Entry, node: MapNode, conversion: Conversion): void {
  const { convert } = conversion;
  const keyword = key.text;
  if (keyword === 'properties' || keyword === 'patternProperties' || keyword === 'dependentSchemas') {
    if (keyword === 'patternProperties') for (const entry of entriesOf(value)) checkedPattern(entry.key);
    schema[keyword] = objectOf(value, convert);
  } else if (keyword === 'dependencies' || keyword === 'dependentRequired') {
    const isSchema = (item: Node): boolean => item.kind === 'map' || typeof toValue(item) === 'boolean';
    const rules = objectOf(value, (item) => (isSchema(item) ? convert(item) : { required: namesIn(item) }));
    addRule(schema, { dependentSchemas: rules });
  } else if ((keyword === 'items' || keyword === 'prefixItems') && value.kind === 'list') {
    if (value.items.length > 0) schema.prefixItems = value.items.map(convert);
    const rest = keyword === 'items' ? child(node, 'additionalItems') : undefined;
    if (rest) schema.items = convert(rest);
  } else if (keyword === 'items' || ONE_SCHEMA.has(keyword)) schema[keyword] = convert(value);
  else if (keyword === 'allOf' || keyword === 'extends') {
    for (const item of itemsOf(value)) addRule(schema, convert(item));
  } else if ((keyword === 'anyOf' || keyword === 'oneOf') && itemsOf(value).length > 0) {
    schema[keyword] = itemsOf(value).map(convert);
  }
}

function convertKeyword(schema: ValueObject, entry: Entry, node: MapNode, conversion: Conversion): void {
  const { key, value } = entry;
  const keyword = key.text;
  const number = readNumber(value);
  if (COPIED.has(keyword)) schema[keyword] = toValue(value);
  else if (NUMBERS.has(keyword) || keyword === 'multipleOf' || keyword === 'divisibleBy') {
    if (number === undefined || (!NUMBERS.has(keyword) && number <= 0)) {
      conversion.problems.slip(value, `${keyword} has no usable number; it is ignored`);
    } else schema[keyword === 'divisibleBy' ? 'multipleOf' : keyword] = Number(number);
  } else if (keyword === 'exclusiveMinimum' || keyword === 'exclusiveMaximum') {
    // Up to draft 4 this is a flag on `minimum` or `maximum`.
    const bound = readFlag(value) ? readNumber(child(node, keyword.slice('exclusive'.length).toLowerCase())) : number;
    if (bound !== undefined) schema[keyword] = Number(bound);
  } else if (keyword === 'type' || keyword === 'disallow') {
    const rule = typeRule(value, conversion);
    if (keyword === 'disallow') addRule(schema, { not: rule });
    else if (rule.anyOf) addRule(schema, rule);
    else Object.assign(schema, rule);
  } else if (keyword === 'enum' && itemsOf(value).length > 0) {
    schema.enum = itemsOf(value).map(toValue).map(asAjvSeesIt);
  } else if (keyword === 'pattern') schema.pattern = checkedPattern(value);
  else if (keyword === 'uniqueItems' || /^read[oO]nly$/.test(keyword)) {
    schema[keyword.replace('only', 'Only')] = readFlag(value) ?? false;
  } else if (keyword === 'format') {
    const format = DRAFT_3_FORMATS.get(textOf(value) ?? '') ?? textOf(value) ?? '';
    if (format === 'time' && conversion.draft === 3) {
      addRule(schema, { pattern: String.raw`^([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)$` });
    } else if ((CHECKED_FORMATS as readonly string[]).includes(format)) schema.format = format;
  } else convertStructure(schema, entry, node, conversion);
}

function asAjvSeesIt(value: Value): Value {
  return isNumeric(value) ? Number(value) : value;
}

/** Fills `schema` from `node`, apart from its references. Unknown keywords and formats are left out. */
export function convertKeywords(schema: ValueObject, node: MapNode, conversion: Conversion): void {
  const { draft } = conversion;
  for (const [keyword, entry] of node.entries) {
    if (draft === undefined || draft >= (SINCE.get(keyword) ?? 3)) convertKeyword(schema, entry, node, conversion);
  }
  if (schema.const !== undefined) schema.const = asAjvSeesIt(schema.const);
  const listed = child(node, 'required');
  if (listed && draft !== undefined && (listed.kind === 'list') === (draft === 3)) {
    const form = draft === 3 ? 'true or false in draft 3' : 'a list of names after draft 3';
    conversion.problems.nit(listed, `required is ${form}; it is read as meant`);
  }
  const flagged = entriesOf(child(node, 'properties')).filter(({ value }) => conversion.isRequired(value));
  const required = [...(listed?.kind === 'list' ? namesIn(listed) : []), ...flagged.map(({ key }) => key.text)];
  if (required.length > 0) schema.required = [...new Set(required)];
  if (isObject(schema.properties) && Object.keys(schema.properties).length === 0) delete schema.properties;
}
