// A document for an XML Schema: what it requires and no more. It covers the common constructs, not all of XSD.
import type { Position } from '../../base/data/position.js';
import { createShape, type Shape, type XmlSchema } from '../../contract/model/shape.js';
import { escapeMarkup } from '../../base/text/markup.js';
import { parseXml, type XmlElement } from '../../base/text/xml.js';
import { generateNumber } from './numbers.js';
import type { Random } from './random.js';
import { generateString } from './strings.js';

const DEEPEST = 40;
const MOST_ELEMENTS = 10_000;

const FIXED_TEXT: Record<string, string> = {
  boolean: 'true',
  date: '2024-05-06',
  dateTime: '2024-05-06T07:08:09Z',
  time: '07:08:09',
  duration: 'P1D',
  gYear: '2024',
  gYearMonth: '2024-05',
  anyURI: 'https://example.com/',
  language: 'en',
  base64Binary: 'c2FtcGxl',
  hexBinary: '00',
  negativeInteger: '-1',
  nonPositiveInteger: '0',
};

/** A declaration, and the `schema` element of its file. */
interface Declared {
  readonly node: XmlElement;
  readonly schema: XmlElement;
}

const localName = (name = ''): string => name.slice(name.indexOf(':') + 1);
const childOf = ({ node, schema }: Declared, ...names: string[]): Declared | undefined => {
  const found = node.children.find((child) => names.includes(child.name));
  return found && { node: found, schema };
};

export function generateXml({ files, root }: XmlSchema, at: Position, random: Random): string | undefined {
  const globals = files
    .map(({ contents }) => parseXml(contents))
    .flatMap((schema) => schema.children.map((node) => ({ node, schema })));
  const find = (name: string | undefined, ...kinds: string[]): Declared | undefined =>
    name === undefined
      ? undefined
      : globals.find(({ node }) => kinds.includes(node.name) && node.attributes.get('name') === localName(name));
  const typeOf = (owner: Declared, attribute: string): Declared | undefined =>
    childOf(owner, 'complexType', 'simpleType') ??
    find(owner.node.attributes.get(attribute), 'complexType', 'simpleType');
  let elements = 0;

  function simpleText(type: Declared | undefined, builtIn: string | undefined, facets: XmlElement[] = []): string {
    const rule = type && childOf(type, 'restriction', 'list', 'union');
    if (rule && facets.length < 1000) {
      const { attributes, children } = rule.node;
      const base =
        attributes.get('base') ?? attributes.get('itemType') ?? attributes.get('memberTypes')?.trim().split(/\s+/)[0];
      return simpleText(childOf(rule, 'simpleType') ?? find(base, 'simpleType'), base, [
        ...facets,
        rule.node,
        ...children,
      ]);
    }
    const facet = (name: string): string | undefined =>
      facets.find((each) => each.name === name)?.attributes.get('value');
    const number = (name: string, offset = 0): number | undefined =>
      Number.isFinite(Number(facet(name))) ? Number(facet(name)) + offset : undefined;
    const name = localName(builtIn);
    const written = facet('enumeration') ?? FIXED_TEXT[name];
    if (written !== undefined) return written;
    const pattern = facet('pattern');
    const limits: Partial<Shape> = {
      minimum: number('minInclusive') ?? number('minExclusive', 1),
      maximum: number('maxInclusive') ?? number('maxExclusive', -1),
      minLength: number('length') ?? number('minLength'),
      maxLength: number('length') ?? number('maxLength'),
      patterns: pattern === undefined ? undefined : [`^(?:${pattern})$`],
    };
    const isNumber = pattern === undefined && /^(decimal|float|double)$|(integer|int|long|short|byte)$/i.test(name);
    return isNumber
      ? String(generateNumber(createShape('number', at, limits), random, 8))
      : generateString(createShape('string', at, limits), random);
  }

  /** Adds to `attributes` and returns the content of a complex type, or of a part of one. */
  function content(
    { node, schema }: Declared,
    attributes: Map<string, string>,
    namespace: string,
    depth: number,
  ): string {
    const { name, attributes: own } = node;
    if (depth > DEEPEST || own.get('minOccurs') === '0') return '';
    const here = { node, schema };
    if (name === 'attribute') {
      const declared = find(own.get('ref'), 'attribute') ?? here;
      const text = (): string =>
        own.get('fixed') ?? simpleText(typeOf(declared, 'type'), declared.node.attributes.get('type'));
      if (own.get('use') === 'required') attributes.set(own.get('name') ?? localName(own.get('ref')), text());
      return '';
    }
    const once = (): string => {
      if (name === 'element') return element(find(own.get('ref'), 'element') ?? here, namespace, depth + 1);
      const base =
        name === 'extension' ? find(own.get('base'), 'complexType', 'simpleType') : find(own.get('ref'), name);
      const isSimple = name === 'extension' && base?.node.name !== 'complexType';
      const inherited = isSimple
        ? escapeMarkup(simpleText(base, own.get('base')))
        : base
          ? content(base, attributes, namespace, depth + 1)
          : '';
      const parts = node.children
        .filter((child) => child.name !== 'annotation')
        .slice(0, name === 'choice' ? 1 : undefined);
      return (
        inherited + parts.map((part) => content({ node: part, schema }, attributes, namespace, depth + 1)).join('')
      );
    };
    return Array.from({ length: Math.min(Number(own.get('minOccurs') ?? 1), 100) }, once).join('');
  }

  function element(declared: Declared, outerNamespace: string, depth: number, asType?: Declared): string {
    if (++elements > MOST_ELEMENTS) return '';
    const { node, schema } = declared;
    const isQualified =
      schema.children.includes(node) ||
      (node.attributes.get('form') ?? schema.attributes.get('elementFormDefault')) === 'qualified';
    const namespace = isQualified ? (schema.attributes.get('targetNamespace') ?? '') : '';
    const attributes = new Map<string, string>(namespace === outerNamespace ? [] : [['xmlns', namespace]]);
    const type = asType ?? typeOf(declared, 'type');
    const inner =
      type?.node.name === 'complexType'
        ? content(type, attributes, namespace, depth)
        : escapeMarkup(node.attributes.get('fixed') ?? simpleText(type, node.attributes.get('type')));
    const name = node.attributes.get('name') ?? localName(node.attributes.get('ref'));
    return `<${name}${[...attributes].map(([key, text]) => ` ${key}="${escapeMarkup(text)}"`).join('')}>${inner}</${name}>`;
  }

  const start =
    root === undefined
      ? globals.find(({ node }) => node.name === 'element')
      : (find(root, 'element') ?? find(root, 'complexType', 'simpleType'));
  return start && element(start, '', 0, start.node.name === 'element' ? undefined : start);
}
