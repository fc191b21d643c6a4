// The name and namespace of an XML document's root, where the `xml` facet gives them. Values do not show these.
import { alternativesOf, type Shape } from '../contract/shape.js';
import type { Mismatch } from '../schema/mismatch.js';
import type { XmlElement } from '../text/xml.js';

const label = (name = '…', namespace = ''): string => `<${name}${namespace && ` xmlns="${namespace}"`}>`;

/** The types that an element may be, each with the `xml` facet that then holds. */
function formsOf(shape: Shape): readonly Shape[] {
  if (shape.members) return shape.xml ? [shape] : shape.members.flatMap(formsOf);
  return shape.kind === 'nil' ? [] : [shape, ...(shape.variants ?? [])];
}

function checkName(shape: Shape, element: XmlElement, pointer: string): Mismatch[] {
  const forms = formsOf(shape);
  const isNamedSo = ({ xml: { name = element.name, namespace = element.namespace } = {} }: Shape): boolean =>
    name.replace(/^.*:/, '') === element.name && namespace === element.namespace;
  if (forms.length === 0 || forms.some(isNamedSo)) return [];
  const names = new Set(forms.map(({ xml }) => label(xml?.name, xml?.namespace)));
  const expected = `the element ${[...names].join(' or ')}, not ${label(element.name, element.namespace)}`;
  return [{ pointer, rule: 'xmlName', expected, at: forms[0]!.at }];
}

/** For a list, those of its items too. */
export function checkXmlNames(shape: Shape, root: XmlElement): Mismatch[] {
  const own = checkName(shape, root, '');
  const [list, other] = alternativesOf(shape).filter(({ kind }) => kind !== 'nil');
  const items = other ? undefined : list?.items;
  return own.length > 0 || !items ? own : root.children.flatMap((child, index) => checkName(items, child, `/${index}`));
}
