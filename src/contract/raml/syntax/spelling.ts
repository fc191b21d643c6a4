// What an unknown key was meant to be, and whether passing over it would lose a check.
import { editDistance } from '../../../base/text/suggest.js';
import { child, entriesOf, itemsOf } from './node.js';
import type { Entry, Node, ScalarNode } from './tree.js';
import { isAnnotationKey, isMediaTypeKey, isResourceKey, isStatusKey, METHOD_KEYS, METHODS } from './vocabulary.js';

const LONGEST_KEY = 40;
const DEEPEST = 6;
const BUILT_IN = /^(string|number|integer|boolean|object|array|file|datetime|date-only|time-only|datetime-only)$/;
/** Keys that hold the author's own notes, whatever they look like. */
const ASIDE = /^x-|example|sample|descr|notes?$|^docs?$|comment/i;

const plain = (key: string): string => key.slice(0, LONGEST_KEY).toLowerCase().replace(/[-_ ]/g, '');
const singular = (word: string): string => word.replace(/ies$/, 'y').replace(/s$/, '');

export const differsInNumberOnly = (a: string, b: string): boolean => singular(plain(a)) === singular(plain(b));

/** The one known key that `written` is a near spelling of, unless `holder` has that key too. */
export function keyMeant(written: string, known: Iterable<string>, holder: Node): string | undefined {
  const word = plain(written);
  const room = word.length > 12 ? 2 : word.length > 2 ? 1 : 0;
  const [best, second] = [...known]
    .map((name) => ({
      name,
      distance: differsInNumberOnly(name, word) && room > 0 ? 0.5 : editDistance(plain(name), word),
    }))
    .map(({ name, distance }) => ({ name, distance: plain(name) === word ? 0 : distance }))
    .filter(({ distance }) => distance <= room)
    .sort((a, b) => a.distance - b.distance);
  return best && best.distance !== second?.distance && !child(holder, best.name) ? best.name : undefined;
}

/** An extension, a note, or a place to keep a YAML anchor. */
function isAside({ text, source, offset }: ScalarNode): boolean {
  return ASIDE.test(text) || /^[^:\n]*:\s*&/.test(source.text.slice(offset, offset + 200));
}

export function looksLikeResource({ key, value }: Entry): boolean {
  const keys = entriesOf(value).map((entry) => entry.key.text);
  return !isAside(key) && keys.some((name) => METHODS.has(name) || isResourceKey(name));
}

export function hidesOperation(entry: Entry): boolean {
  const isOfMethod = ({ key }: Entry): boolean => METHOD_KEYS.has(key.text) && /^(responses|body|query)/.test(key.text);
  return looksLikeResource(entry) || (!isAside(entry.key) && entriesOf(entry.value).some(isOfMethod));
}

function namesAType(node: Node): boolean {
  if (node.kind !== 'scalar') return false;
  if (/^\s*\{/.test(node.text)) return /"(\$schema|properties)"\s*:/.test(node.text);
  const { home, uses } = node.source.scope;
  const isType = (name: string): boolean =>
    BUILT_IN.test(name) ||
    home.types.has(name) ||
    uses.get(name.split('.')[0]!)?.types.has(name.slice(name.indexOf('.') + 1)) === true;
  const names = node.text.split(/[\s|()[\]?]+/).filter(Boolean);
  return names.length > 0 && names.every(isType);
}

function holdsAType(node: Node, depth: number): boolean {
  if (depth > DEEPEST) return false;
  if (node.kind === 'list') return itemsOf(node).some((item) => holdsAType(item, depth + 1));
  const declares = ({ key, value }: Entry): boolean =>
    isMediaTypeKey(key.text) ||
    (isStatusKey(key.text) && value.kind === 'map') ||
    (!isAnnotationKey(key.text) && !ASIDE.test(key.text) && holdsAType(value, depth + 1));
  return namesAType(node) || entriesOf(node).some(declares);
}

/** A bare name counts only where the holder has no type of its own: `javaType: string` is a remark beside one. */
export function hidesType({ key, value }: Entry, holderIsTyped: boolean): boolean {
  if (isAside(key) || (value.kind === 'scalar' && holderIsTyped)) return false;
  return isMediaTypeKey(key.text) || holdsAType(value, 0);
}
