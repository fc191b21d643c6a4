// Reads the item that a URL names, whatever host and base path it has.
import { percentDecode, templateMatcher } from '../../contract/model/path-template.js';
import { valueAt } from '../../base/data/pointer.js';
import { isObject, type Value } from '../../base/data/value.js';
import { SELF_LINKS, VERSION_SEGMENTS } from '../names/inputs.js';
import { isSameNoun } from '../names/nouns.js';
import type { Model } from './model.js';
import { isUsableId, type Kind } from '../records/records.js';
import type { Role } from './role.js';

const segmentsOf = ({ pathname }: URL): string[] =>
  pathname
    .replace(/\.(json|xml)$/, '')
    .split('/')
    .filter(Boolean);

/** `/Patient/7/_history/1` and `/docs/7/v1` name one version of item 7. */
function withoutVersion(segments: readonly string[]): readonly string[] {
  if (VERSION_SEGMENTS.has(segments.at(-2) ?? '')) return segments.slice(0, -2);
  return /^v\d+$/.test(segments.at(-1) ?? '') ? segments.slice(0, -1) : segments;
}

function keysIn(segments: readonly string[], { name, address }: Kind): string[] | undefined {
  const { form = '{}', parameters = [{ name: 'id' }] } = address ?? {};
  const isName = (segment = ''): boolean => segment === name || isSameNoun(segment, name);
  const [, set, odata] = /^([^(]+)\((.+)\)$/.exec(percentDecode(segments.at(-1) ?? '') ?? '') ?? [];
  if (odata !== undefined && isName(set)) {
    // A template that has no quotes of its own needs those of the key.
    const keepsQuotes = form.startsWith('(') && !form.includes("'");
    const keys = odata.split(',').map((part) => part.replace(/^\w+=/, ''));
    return keys.length === parameters.length
      ? keys.map((key) => (keepsQuotes ? key : key.replace(/^'(.*)'$/, '$1')))
      : undefined;
  }
  const length = form.split('/').length;
  if (!isName(segments.at(-length - 1))) return undefined;
  let index = 0;
  const match = templateMatcher(form.replaceAll('{}', () => `{p${index++}}`));
  return match(segments.slice(-length).join('/').replace(/;.*$/, ''))?.map(([, value]) => value);
}

/** The keys, where `location` names an item of that kind. A relative one starts at `collectionUrl`. */
export function keysInLocation(location: string, collectionUrl: string, kind: Kind): string[] | undefined {
  const base = `${collectionUrl.replace(/\/$/, '')}/`;
  if (!URL.canParse(location, base)) return undefined;
  const segments = segmentsOf(new URL(location, base));
  const keys = [segments, withoutVersion(segments)].map((each) => keysIn(each, kind)).find(Boolean);
  return keys?.every(isUsableId) ? keys : undefined;
}

/** The URL that a record gives as its own. */
export function selfLinkOf(record: Value | undefined): string | undefined {
  const links = valueAt(record, '/links') ?? valueAt(record, '/_links');
  const listed = Array.isArray(links) ? links.find((link) => isObject(link) && link.rel === 'self') : undefined;
  const found = [...[...SELF_LINKS].map((pointer) => valueAt(record, pointer)), valueAt(listed, '/href')];
  return found.find((value) => typeof value === 'string');
}

export interface Located {
  /** That of an operation at the item's own path. */
  readonly role: Role;
  readonly values: ReadonlyMap<string, string>;
}

/** An item anywhere in the contract, as where comments are posted to a post but live on their own. */
export function locate(location: string, url: string, model: Model): Located | undefined {
  if (!URL.canParse(location, url)) return undefined;
  const segments = segmentsOf(new URL(location, url));
  let best: Located | undefined;
  for (const operation of model.operations) {
    const role = model.roleOf(operation);
    const template = operation.template.replace(/\/$/, '');
    // A template that starts with a parameter would match the end of any path.
    if (role.slots.length === 0 || role.slots[0]!.collection.name === '') continue;
    if (best && best.role.operation.template.length >= operation.template.length) continue;
    const found = templateMatcher(template)(`/${segments.slice(1 - template.split('/').length).join('/')}`);
    if (found?.every(([, value]) => isUsableId(value))) best = { role, values: new Map(found) };
  }
  return best;
}
