// The facets of a type, in words.
import { alternativesOf, DATE_KINDS, declaredTypeOf, type Shape, type ShapeKind } from '../../contract/model/shape.js';
import type { Numeric, Value } from '../../base/data/value.js';
import { stringifyJson } from '../../base/text/json.js';
import { truncate } from '../../base/text/printable.js';
import { joinSpans } from './blocks.js';
import type { Fact, Span } from './manual.js';

/** Where a type is only used, a longer enum is left to the type's own article. */
const MOST_BORROWED_VALUES = 12;
const LONGEST_VALUE = 300;

export function valueSpan(value: Value): Span {
  return { code: truncate(typeof value === 'string' && value !== '' ? value : stringifyJson(value), LONGEST_VALUE) };
}

export function valuesFact(label: string, values: readonly Value[] | undefined): Fact[] {
  const spans = (values ?? []).map((value) => [valueSpan(value)]);
  return spans.length > 0 ? [{ label, value: joinSpans(spans, ', ') }] : [];
}

function rangeFact(label: string, least: Numeric | undefined, most: Numeric | undefined): Fact[] {
  if (least === undefined) return most === undefined ? [] : [{ label, value: [`at most ${most}`] }];
  if (most === undefined) return [{ label, value: [`at least ${least}`] }];
  return [{ label, value: [least === most ? `exactly ${least}` : `${least} to ${most}`] }];
}

function enumFact(shape: Shape, isDeclaration: boolean): Fact[] {
  const values = shape.enum ?? [];
  const isBorrowed = !isDeclaration && declaredTypeOf(shape)?.enum === values;
  if (isBorrowed && values.length > MOST_BORROWED_VALUES) {
    return [{ label: 'One of', value: [`${values.length} values`] }];
  }
  return valuesFact(values.length === 1 ? 'Always' : 'One of', values);
}

const flag = (label: string, text: string, holds: boolean | undefined): Fact[] =>
  holds ? [{ label, value: [text] }] : [];

const qualified = (subject: string, facts: readonly Fact[]): Fact[] =>
  facts.map(({ label, value }) => ({ label: `${subject}, ${label.toLowerCase()}`, value }));

/** Members with structure have rows of their own. */
function memberFacts(shape: Shape): Fact[] {
  const members = alternativesOf(shape).filter(({ kind }) => kind !== 'nil');
  return members
    .filter((member) => member !== shape && !declaredTypeOf(member) && !hasStructure(member))
    .flatMap((member) =>
      members.length > 1 ? qualified(`As ${member.kind}`, constraintsOf(member)) : constraintsOf(member),
    );
}

/** A JSON Schema with several types gives each of them all its keywords. */
function facetFacts(shape: Shape): Fact[] {
  const only = (kinds: readonly ShapeKind[], ...facts: Fact[][]): Fact[] =>
    shape.kind === 'any' || kinds.includes(shape.kind) ? facts.flat() : [];
  const { items, minLength, maxLength } = shape;
  return [
    only(
      ['number', 'integer'],
      rangeFact('Range', shape.minimum, shape.maximum),
      valuesFact('Multiple of', shape.multiplesOf),
    ),
    only(['string', ...DATE_KINDS], rangeFact('Length', minLength, maxLength), valuesFact('Pattern', shape.patterns)),
    shape.kind === 'file'
      ? [...rangeFact('Bytes', minLength, maxLength), ...valuesFact('File types', shape.fileTypes)]
      : [],
    only(
      ['array'],
      rangeFact('Items', shape.minItems, shape.maxItems),
      flag('Duplicates', 'not allowed', shape.uniqueItems),
      items && !hasStructure(items) ? qualified('Each item', constraintsOf(items)) : [],
    ),
    only(
      ['object'],
      rangeFact('Properties', shape.minProperties, shape.maxProperties),
      flag('Other properties', 'not allowed', shape.additionalProperties === false),
    ),
  ].flat();
}

export function hasStructure(shape: Shape): boolean {
  return alternativesOf(shape).some(({ kind }) => kind === 'object' || kind === 'array');
}

/** `isDeclaration` is true in the article of the type itself. */
export function constraintsOf(shape: Shape, isDeclaration = false): Fact[] {
  const single = (label: string, value: Value | undefined): Fact[] =>
    valuesFact(label, value === undefined ? [] : [value]);
  return [
    ...enumFact(shape, isDeclaration),
    ...facetFacts(shape),
    ...memberFacts(shape),
    ...single('Format', shape.format),
    ...flag('Set by', 'the server', shape.readOnly),
    ...flag('In XML', 'an attribute', shape.xml?.attribute),
    ...single('XML name', shape.xml?.name),
    ...single('Default', shape.default),
  ];
}
