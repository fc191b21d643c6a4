// What the specification forbids in a type declaration, though the reader can give it a meaning.
import { BOUNDS } from '../../contract/model/bounds.js';
import { alternativesOf, propertyNamed, typeLabel, type Shape } from '../../contract/model/shape.js';
import { readFlag, readNumber } from '../../contract/raml/types/facets.js';
import { child, entriesOf, entryOf, isEmpty, textOf } from '../../contract/raml/syntax/node.js';
import type { MapNode } from '../../contract/raml/syntax/tree.js';
import type { Problems } from '../../contract/raml/syntax/problems.js';
import type { ReadResult } from '../../contract/raml/read-contract.js';
import { isPatternName } from '../../contract/raml/syntax/vocabulary.js';
import { commonKind } from '../../contract/schema/inherit.js';
import { NUMBER_FORMATS } from '../../contract/schema/numbers.js';
import { fits } from '../../contract/schema/validate.js';
import { didYouMean } from '../../base/text/suggest.js';

type Rule = (shape: Shape, declaration: MapNode, problems: Problems) => void;

const boundsOnlyTighten: Rule = (shape, declaration, problems) => {
  for (const facet of BOUNDS) {
    const node = child(declaration, facet);
    const [written, inForce] = [readNumber(node), shape[facet]];
    if (node && written !== undefined && inForce !== undefined && (written < inForce || written > inForce)) {
      problems.slip(node, `a subtype cannot loosen ${facet}; the inherited ${inForce} holds`);
    }
  }
};

const settingsOnlyTighten: Rule = (shape, declaration, problems) => {
  for (const facet of ['additionalProperties', 'uniqueItems', 'format'] as const) {
    const node = child(declaration, facet);
    const written = facet === 'format' ? NUMBER_FORMATS.find((format) => format === textOf(node)) : readFlag(node);
    const inForce = shape[facet];
    if (node && written !== undefined && inForce !== undefined && written !== inForce) {
      problems.slip(node, `a subtype cannot loosen ${facet}; the inherited ${inForce} holds`);
    }
  }
};

const parentsShareAKind: Rule = ({ parents }, declaration, problems) => {
  const kindsOf = (parent: Shape): Shape['kind'][] => alternativesOf(parent).map(({ kind }) => kind);
  const clash = (a: Shape, b: Shape): boolean => kindsOf(a).some((x) => kindsOf(b).some((y) => !commonKind(x, y)));
  for (const [index, parent] of parents.entries()) {
    const other = parents.slice(0, index).find((earlier) => clash(earlier, parent));
    if (other) problems.slip(declaration, `a type cannot extend both ${typeLabel(other)} and ${typeLabel(parent)}`);
  }
};

const propertiesOnlyNarrow: Rule = (shape, declaration, problems) => {
  for (const { key } of entriesOf(child(declaration, 'properties'))) {
    // The shape of an overridden property has the inherited type and the written one as its parents.
    const name = key.text.replace(/\?$/, '');
    const merged = propertyNamed(shape, name)?.shape;
    const inherited = shape.parents.map((parent) => propertyNamed(parent, name)?.shape);
    const [earlier, later] = merged?.parents ?? [];
    if (inherited.includes(earlier) && earlier?.kind === 'integer' && later?.kind === 'number') {
      problems.slip(key, `a subtype cannot widen ${name} from integer to number; it stays an integer`);
    }
  }
};

const patternsNeedRoom: Rule = (shape, declaration, problems) => {
  const pattern = entriesOf(child(declaration, 'properties')).find(({ key }) => isPatternName(key.text));
  if (pattern && shape.additionalProperties === false) {
    problems.nit(pattern.key, 'a type with additionalProperties: false cannot have pattern properties');
  }
};

const discriminatorIsAProperty: Rule = (shape, declaration, problems) => {
  const node = child(declaration, 'discriminator');
  const { discriminator, properties = [] } = shape;
  if (!node || discriminator === undefined || propertyNamed(shape, discriminator)) return;
  const hint = didYouMean(
    discriminator,
    properties.map(({ name }) => name),
  );
  problems.slip(node, `the discriminator "${discriminator}" is not a property of this type${hint}`);
};

const xmlFlagsAreFlags: Rule = (_shape, declaration, problems) => {
  for (const flag of ['attribute', 'wrapped']) {
    const node = child(child(declaration, 'xml'), flag);
    if (node && readFlag(node) === undefined) problems.slip(node, `${flag} must be true or false; it is ignored`);
  }
};

const examplesAreStatedOnce: Rule = (shape, declaration, problems) => {
  const [one, many] = [entryOf(declaration, 'example'), entryOf(declaration, 'examples')];
  if (one && many) problems.slip(many.key, 'a type has example or examples, not both; both are used');
  if (one && isEmpty(one.value) && !shape.jsonSchema && !fits(shape, null)) {
    problems.nit(one.key, 'the example is empty');
  }
};

const usageIsForTemplates: Rule = (_shape, declaration, problems) => {
  const usage = entryOf(declaration, 'usage');
  if (usage) problems.nit(usage.key, 'a type has no usage; use description');
};

const RULES = [
  usageIsForTemplates,
  boundsOnlyTighten,
  settingsOnlyTighten,
  parentsShareAKind,
  propertiesOnlyNarrow,
  patternsNeedRoom,
  discriminatorIsAProperty,
  xmlFlagsAreFlags,
  examplesAreStatedOnce,
];

export function checkTypeRules({ types, reading }: ReadResult): void {
  for (const [shape, declaration] of types.declarations) {
    if (!shape.fault && !declaration.entries.has('$schema')) {
      for (const rule of RULES) rule(shape, declaration, reading.problems);
    }
  }
}
