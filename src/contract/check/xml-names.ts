// The name and namespace of an XML document's root, where the `xml` facet gives them. Values do not show these.
import { withoutNil, type Shape } from '../model/shape.js';
import type { Mismatch } from '../schema/mismatch.js';
import type { XmlElement } from '../../base/text/xml.js';

const label = (name = '…', namespace = ''): string => `<${name}${namespace && ` xmlns="${namespace}"`}>`;

/** The types that an element may be, each with the `xml` facet that then holds. */
function formsOf(shape: Shape): readonly Shape[] {
  if (shape.members) return shape.xml ? [shape] : shape.members.flatMap(formsOf);
  return shape.kind === 'nil' ? [] : [shape, ...(shape.variants ?? [])];
}

function isNamedAs(
  element: XmlElement,
  { xml: { name = element.name, namespace = element.namespace } = {} }: Shape,
): boolean {
  return name.replace(/^.*:/, '') === element.name && namespace === element.namespace;
}

/** The one member of a union that a root's name allows, where it allows no other. */
export function memberNamedBy(root: XmlElement, shape: Shape): Shape {
  if (!shape.members || shape.xml || root.isNil) return shape;
  const [only, other] = shape.members.filter((member) => formsOf(member).some((form) => isNamedAs(root, form)));
  return only && !other && shape.members.filter(({ kind }) => kind !== 'nil').length > 1 ? only : shape;
}

function checkName(shape: Shape, element: XmlElement, pointer: string): Mismatch[] {
  const forms = formsOf(shape);
  if (forms.length === 0 || forms.some((form) => isNamedAs(element, form))) return [];
  const names = new Set(forms.map(({ xml }) => label(xml?.name, xml?.namespace)));
  const expected = `the element ${[...names].join(' or ')}, not ${label(element.name, element.namespace)}`;
  return [{ pointer, rule: 'xmlName', expected, at: forms[0]!.at }];
}

/** For a list, those of its items too. */
export function checkXmlNames(shape: Shape, root: XmlElement): Mismatch[] {
  const own = checkName(shape, root, '');
  const [list, other] = withoutNil(shape);
  const items = other ? undefined : list?.items;
  return own.length > 0 || !items ? own : root.children.flatMap((child, index) => checkName(items, child, `/${index}`));
}
