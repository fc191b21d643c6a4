// The facets of one declaration that need no other type to be read.
import { COUNTS } from '../../model/bounds.js';
import { isTextKind, type DraftShape, type ShapeKind, type XmlFacet } from '../../model/shape.js';
import { isNumeric, type Numeric } from '../../../base/data/value.js';
import { NUMBER_FORMATS } from '../../schema/numbers.js';
import { compilePattern } from '../../schema/patterns/patterns.js';
import { child, itemsOf, scalarValue, textOf, toValue, unannotated } from '../syntax/node.js';
import type { Entry, MapNode, Node } from '../syntax/tree.js';
import type { Problems } from '../syntax/problems.js';
import { RESTRICTING_FACETS } from '../syntax/vocabulary.js';

export function readFlag(node: Node | undefined): boolean | undefined {
  const text = textOf(node)?.toLowerCase();
  return text === 'true' || text === 'yes' ? true : text === 'false' || text === 'no' ? false : undefined;
}

export function readNumber(node: Node | undefined): Numeric | undefined {
  const scalar = unannotated(node);
  const value = scalar?.kind === 'scalar' ? scalarValue({ ...scalar, style: 'plain' }) : undefined;
  return isNumeric(value) ? value : undefined;
}

/** The kind of a declaration that names no `type`; undefined where nothing implies one. */
export function impliedKind(declaration: MapNode): ShapeKind | undefined {
  for (const key of declaration.entries.keys()) {
    const kind = RESTRICTING_FACETS.get(key);
    if (kind) return kind;
  }
  if (NUMBER_FORMATS.includes(textOf(child(declaration, 'format')) ?? '')) return 'number';
  const entries = itemsOf(child(declaration, 'enum')).map(toValue);
  if (entries.length > 0 && entries.every((entry) => typeof entry === 'boolean')) return 'boolean';
  const isText =
    entries.length > 0 || ['pattern', 'minLength', 'maxLength'].some((key) => declaration.entries.has(key));
  return isText ? 'string' : undefined;
}

export function facetApplies(facet: string, kind: ShapeKind): boolean {
  if (kind === 'any' || facet === 'enum') return true;
  const isNumber = kind === 'number' || kind === 'integer';
  if (facet === 'format') return isNumber || kind === 'datetime';
  const implied = RESTRICTING_FACETS.get(facet);
  return implied === undefined ? isTextKind(kind) : implied === 'number' ? isNumber : implied === kind;
}

function readFormat(text: string, isDate: boolean): string | undefined {
  return (isDate ? ['rfc3339', 'rfc2616'] : NUMBER_FORMATS).find((format) => format === text.toLowerCase());
}

/** Sets one facet on `shape`. Returns what it should have been where its value is of no use. */
function setFacet(shape: DraftShape, name: string, value: Node, isDate: boolean): string | undefined {
  const count = COUNTS.find((facet) => facet === name);
  const number = readNumber(value);
  const text = textOf(value);
  if (count) {
    if (number === undefined || number < 0 || !Number.isInteger(Number(number))) return 'a whole number, 0 or more';
    shape[count] = Number(number);
  } else if (name === 'minimum' || name === 'maximum') {
    if (number === undefined) return 'a number';
    shape[name] = number;
  } else if (name === 'multipleOf') {
    if (!number) return 'a number other than 0';
    shape.multiplesOf = [Math.abs(Number(number))];
  } else if (name === 'uniqueItems' || name === 'additionalProperties') {
    if (readFlag(value) === undefined) return 'true or false';
    shape[name] = readFlag(value);
  } else if (name === 'format') {
    shape.format = readFormat(text ?? '', isDate);
    if (!shape.format) return isDate ? 'rfc3339 or rfc2616' : `one of ${NUMBER_FORMATS.join(', ')}`;
  } else if (name === 'discriminator') {
    if (text === undefined) return 'a property name';
    shape.discriminator = text;
  } else if (name === 'fileTypes') shape.fileTypes = itemsOf(value).flatMap((item) => textOf(item) ?? []);
  return undefined;
}

export function readScalarFacet(shape: DraftShape, { key, value }: Entry, isDate: boolean, problems: Problems): void {
  if (key.text === 'pattern') {
    const pattern = textOf(value)?.replace(/\n$/, '');
    if (pattern !== undefined && compilePattern(pattern)) shape.patterns = [pattern];
    else {
      shape.fault = problems.fault(
        value,
        `pattern must be an ECMAScript regular expression${value.kind === 'list' ? ', in quotes' : ''}`,
      );
    }
    return;
  }
  const expected = setFacet(shape, key.text, value, isDate);
  if (expected) problems.slip(value, `${key.text} must be ${expected}; it is ignored`);
}

export function readXmlFacet(node: Node): XmlFacet {
  return {
    attribute: readFlag(child(node, 'attribute')),
    wrapped: readFlag(child(node, 'wrapped')),
    name: textOf(child(node, 'name')),
    namespace: textOf(child(node, 'namespace')),
    prefix: textOf(child(node, 'prefix')),
  };
}
