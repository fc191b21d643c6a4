// Reads the item that a `Location` header names, whatever host and base path it has.
import { percentDecode, templateMatcher } from '../contract/path-template.js';
import { placeOf, type ResourceTree } from '../plan/resource-tree.js';
import { isSameNoun, isUsableId } from './id-finder.js';
import type { Item } from './item.js';

const withoutExtension = (segment = ''): string => segment.replace(/\.(json|xml)$/, '');
const segmentsOf = (url: URL): string[] => url.pathname.split('/').filter(Boolean);

/** The id, where `location` names an item of the collection at `url`. */
export function idInLocation(location: string, url: string): string | undefined {
  const base = `${url.replace(/\/$/, '')}/`;
  if (!URL.canParse(location, base)) return undefined;
  const [last, beforeLast = ''] = segmentsOf(new URL(location, base)).reverse();
  const id = percentDecode(withoutExtension(last));
  const collection = withoutExtension(segmentsOf(new URL(base)).at(-1));
  return (beforeLast === collection || isSameNoun(beforeLast, collection)) && isUsableId(id) ? id : undefined;
}

/** An item elsewhere in the contract, as where comments are posted to a post but live on their own. */
export function itemInLocation(location: string, url: string, tree: ResourceTree): Item | undefined {
  if (!URL.canParse(location, url)) return undefined;
  const segments = segmentsOf(new URL(location, url));
  // A Location that names what the request itself addressed, such as the parent, is nothing new.
  if (`${new URL(url).pathname}/`.includes(`/${segments.slice(-2).join('/')}/`)) return undefined;
  for (const operation of tree.operations) {
    const { item, slots } = placeOf(operation);
    if (!item || slots[0]!.collection === operation.basePath) continue;
    const template = operation.template.replace(/\/$/, '');
    const found = templateMatcher(template)(`/${segments.slice(1 - template.split('/').length).join('/')}`);
    if (!found?.every(([, value]) => isUsableId(value))) continue;
    const values = new Map(found);
    return new Map(
      slots.map(({ key, parameter: name }) => [key, { name, value: values.get(name) ?? '', source: 'created' }]),
    );
  }
  return undefined;
}
