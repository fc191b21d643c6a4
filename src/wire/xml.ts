// Values of RAML types as XML and back, guided by the `xml` facet.
import {
  alternativesOf,
  createShape,
  declaredTypeOf,
  propertyNamed,
  type Property,
  type Shape,
} from '../contract/shape.js';
import { isObject, setOwn, type Value, type ValueObject } from '../contract/value.js';
import { fits } from '../schema/validate.js';
import { selectedVariants } from '../schema/variants.js';
import { escapeMarkup } from '../text/markup.js';
import { XSI_NAMESPACE, type XmlElement } from '../text/xml.js';
import { fromText, groupFields, toText } from './parameters.js';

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

function writeElement(localName: string, declared: Shape, value: Value): string {
  const member = alternativesOf(declared).find((each) => !declared.members || fits(each, value)) ?? declared;
  const shape = (isObject(value) ? selectedVariants(member, value)[0] : undefined) ?? member;
  const [name, declaration] = qualify(localName, declared);
  const untyped = createShape('any', shape.at);
  const attributes = new Set([declaration]);
  let content = '';
  if (value === null) attributes.add(` xmlns:xsi="${XSI_NAMESPACE}" xsi:nil="true"`);
  else if (Array.isArray(value)) {
    const items = shape.items ?? untyped;
    content = value.map((item) => writeElement(asName(typeName(items) ?? 'item'), items, item)).join('');
  } else if (!isObject(value)) content = escapeText(toText(value));
  for (const [key, item] of isObject(value) ? Object.entries(value) : []) {
    const inner = propertyNamed(shape, key)?.shape ?? untyped;
    const innerName = nameOf({ name: key, shape: inner });
    if (inner.xml?.attribute) {
      const [qualified, namespace] = inner.xml.prefix ? qualify(innerName, inner) : [innerName, ''];
      attributes.add(namespace).add(` ${qualified}="${escapeText(toText(item))}"`);
    } else if (Array.isArray(item) && !inner.xml?.wrapped) {
      content += item.map((each) => writeElement(innerName, inner.items ?? untyped, each)).join('');
    } else content += writeElement(innerName, inner, item);
  }
  return `<${name}${[...attributes].join('')}>${content}</${name}>`;
}

export function toXml(shape: Shape, value: Value): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${writeElement(asName(typeName(shape) ?? 'root'), shape, value)}`;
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
    const repeats = inner.kind === 'array' && !inner.xml?.wrapped;
    if (repeats && inner.items) names.push(typeName(inner.items));
    const isInNamespace = (each: XmlElement): boolean =>
      !inner.xml?.namespace || each.namespace === inner.xml.namespace;
    const found = element.children.filter((each) => names.includes(each.name) && isInNamespace(each));
    for (const each of found) children.delete(each);
    const values = found.map((each) => fromXml(repeats ? (inner.items ?? createShape('any', inner.at)) : inner, each));
    // XML has no way to write an empty list without a wrapper.
    if (repeats ? found.length > 0 || required : found.length > 1) setOwn(object, name, values);
    else if (found.length === 1) setOwn(object, name, values[0]!);
  }
  const undeclared = groupFields([...attributes, ...[...children].map((each) => [each.name, each.text] as const)]);
  for (const [name, texts] of undeclared) {
    if (!propertyNamed(shape, name)) setOwn(object, name, texts.length === 1 ? texts[0]! : texts);
  }
  return object;
}

export function fromXml(shape: Shape, element: XmlElement): Value {
  if (element.isNil) return null;
  if (shape.members) {
    const readings = alternativesOf(shape)
      .filter(({ kind }) => kind !== 'nil')
      .map((member) => fromXml(member, element));
    return readings.find((value) => fits(shape, value)) ?? readings[0] ?? element.text;
  }
  if (shape.kind === 'array') {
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
