// Values of RAML types as XML and back, guided by the `xml` facet.
import {
  alternativesOf,
  createShape,
  declaredTypeOf,
  propertyNamed,
  withoutNil,
  type Property,
  type Shape,
} from '../model/shape.js';
import { isObject, setOwn, type Value, type ValueObject } from '../../base/data/value.js';
import { fits } from '../schema/validate.js';
import { selectedVariants } from '../schema/variants.js';
import { escapeMarkup } from '../../base/text/markup.js';
import { XSI_NAMESPACE, type XmlElement } from '../../base/text/xml.js';
import { fromText, listIn, shapeOfField, toText } from './parameters.js';

const asName = (text: string): string => text.replace(/[^\p{L}\p{N}_.-]/gu, '_').replace(/^(?![\p{L}_])/u, '_');
const typeName = (shape: Shape): string | undefined =>
  shape.xml?.name ?? declaredTypeOf(shape)?.name?.split('.').at(-1);
const escapeText = (text: string): string =>
  escapeMarkup(text).replace(/[\t\n\r]/g, (space) => `&#${space.charCodeAt(0)};`);

/** A name that the property's type merely inherits, from a type meant as a root element, does not rename it. */
function nameOf({ name, shape }: Pick<Property, 'name' | 'shape'>): string {
  const isInherited = shape.kind === 'object' && declaredTypeOf(shape)?.xml === shape.xml;
  return asName((isInherited ? undefined : shape.xml?.name) ?? name);
}

function qualify(name: string, { xml }: Shape): [qualified: string, declaration: string] {
  if (!xml?.namespace) return [name, ''];
  const declaration = ` xmlns${xml.prefix ? `:${xml.prefix}` : ''}="${escapeText(xml.namespace)}"`;
  return [xml.prefix ? `${xml.prefix}:${name}` : name, declaration];
}

/** With no `localName`, the element is named after its type, or else by `fallback`. */
function writeElement(localName: string | undefined, declared: Shape, value: Value, fallback = 'item'): string {
  const member = alternativesOf(declared).find((each) => !declared.members || fits(each, value)) ?? declared;
  const shape = (isObject(value) ? selectedVariants(member, value)[0] : undefined) ?? member;
  const namer = localName === undefined && !declared.xml && member.xml ? member : declared;
  const [name, declaration] = qualify(localName ?? asName(typeName(namer)?.replace(/^.*:/, '') ?? fallback), namer);
  const untyped = createShape('any', shape.at);
  const attributes = new Set([declaration]);
  let content = '';
  if (value === null) attributes.add(` xmlns:xsi="${XSI_NAMESPACE}" xsi:nil="true"`);
  else if (Array.isArray(value)) {
    const items = shape.items ?? untyped;
    content = value.map((item) => writeElement(undefined, items, item)).join('');
  } else if (!isObject(value)) content = escapeText(toText(value));
  for (const [key, item] of isObject(value) ? Object.entries(value) : []) {
    const inner = shapeOfField(shape, key) ?? untyped;
    const innerName = propertyNamed(shape, key) ? nameOf({ name: key, shape: inner }) : asName(key);
    if (inner.xml?.attribute) {
      const [qualified, namespace] = inner.xml.prefix ? qualify(innerName, inner) : [innerName, ''];
      attributes.add(namespace).add(` ${qualified}="${escapeText(toText(item))}"`);
    } else if (Array.isArray(item) && !inner.xml?.wrapped) {
      content += item.map((each) => writeElement(innerName, listIn(inner)?.items ?? untyped, each)).join('');
    } else content += writeElement(innerName, inner, item);
  }
  return `<${name}${[...attributes].join('')}>${content}</${name}>`;
}

export function toXml(shape: Shape, value: Value): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${writeElement(undefined, shape, value, 'root')}`;
}

const repeatsIn = (shape: Shape): Shape | undefined => (shape.xml?.wrapped ? undefined : listIn(shape));

/** The value of a property from the elements of its name. */
function readElements(shape: Shape, elements: readonly XmlElement[]): Value {
  const list = repeatsIn(shape);
  const [only] = elements.length === 1 ? elements : [];
  if (only && (!list || (only.isNil && fits(shape, null)))) return fromXml(shape, only);
  const values = elements.map((each) => fromXml(list ? (list.items ?? createShape('any', shape.at)) : shape, each));
  const others = alternativesOf(shape).filter(({ kind }) => kind !== 'array' && kind !== 'nil');
  const single =
    only && !fits(shape, values)
      ? others.map((member) => fromXml(member, only)).find((value) => fits(shape, value))
      : undefined;
  return single ?? values;
}

function readObject(shape: Shape, element: XmlElement): ValueObject {
  const object: ValueObject = {};
  const [attributes, children] = [new Map(element.attributes), new Set(element.children)];
  for (const property of shape.properties ?? []) {
    const { name, required, shape: inner } = property;
    const names = [nameOf(property), inner.xml?.name];
    if (inner.xml?.attribute) {
      const text = attributes.get(names[0]!);
      if (attributes.delete(names[0]!)) setOwn(object, name, fromText(inner, text!));
      continue;
    }
    const list = repeatsIn(inner);
    if (list?.items) names.push(typeName(list.items));
    const isInNamespace = (each: XmlElement): boolean =>
      !inner.xml?.namespace || each.namespace === inner.xml.namespace;
    const found = element.children.filter((each) => names.includes(each.name) && isInNamespace(each));
    for (const each of found) children.delete(each);
    // XML has no way to write an empty list without a wrapper.
    if (found.length > 0 || (list && required)) setOwn(object, name, readElements(inner, found));
  }
  const undeclared = new Map<string, XmlElement[]>();
  for (const each of children) (undeclared.get(each.name) ?? undeclared.set(each.name, []).get(each.name)!).push(each);
  for (const [name, text] of attributes) {
    const inner = shapeOfField(shape, name);
    if (!propertyNamed(shape, name)) setOwn(object, name, inner ? fromText(inner, text) : text);
  }
  for (const [name, found] of undeclared) {
    if (propertyNamed(shape, name)) continue;
    const [inner, texts] = [shapeOfField(shape, name), found.map(({ text }) => text)];
    setOwn(object, name, inner ? readElements(inner, found) : texts.length === 1 ? texts[0]! : texts);
  }
  return object;
}

export function fromXml(shape: Shape, element: XmlElement): Value {
  if (element.isNil) return null;
  if (shape.members) {
    const readings = withoutNil(shape).map((member) => fromXml(member, element));
    return readings.find((value) => fits(shape, value)) ?? readings[0] ?? element.text;
  }
  if (shape.kind === 'array') {
    if (element.children.length === 0 && element.text.trim() !== '') return element.text;
    return element.children.map((each) => fromXml(shape.items ?? createShape('any', shape.at), each));
  }
  const holdsText =
    element.children.length === 0 &&
    (shape.kind !== 'object' || (element.text.trim() !== '' && element.attributes.size === 0));
  if (holdsText) {
    return shape.kind === 'string' || shape.kind === 'object' ? element.text : fromText(shape, element.text.trim());
  }
  const object = readObject(shape, element);
  const [variant] = selectedVariants(shape, object);
  return variant ? readObject(variant, element) : object;
}
