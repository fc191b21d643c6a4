// The keys of a type declaration that are no facets.
import type { Problem } from '../../../base/data/problem.js';
import { didYouMean } from '../../../base/text/suggest.js';
import { mapOfEntries, scalarNode } from '../syntax/build.js';
import { child, entriesOf, hasOnly } from '../syntax/node.js';
import type { Problems } from '../syntax/problems.js';
import { hidesType, keyMeant } from '../syntax/spelling.js';
import type { Entry, MapNode, Node } from '../syntax/tree.js';
import { isAnnotationKey, TYPE_KEYS } from '../syntax/vocabulary.js';

const isUnknown = (name: string): boolean => !TYPE_KEYS.has(name) && !isAnnotationKey(name);

/** The value of a facet that is read before the declaration's spelling is, under its own name or a near one. */
export function facetNear(declaration: Node | undefined, facet: string): Node | undefined {
  const exact = child(declaration, facet);
  if (exact || declaration?.kind !== 'map') return exact;
  for (const [name, { value }] of declaration.entries) {
    if (isUnknown(name) && keyMeant(name, TYPE_KEYS, declaration) === facet) return value;
  }
  return undefined;
}

/** The declaration with near spellings mended, and the fault where an unknown facet hides a type. */
export function respellFacets(
  written: MapNode,
  userFacets: ReadonlySet<string> | undefined,
  problems: Problems,
): { declaration: MapNode; fault?: Problem } {
  const isStray = ({ key }: Entry): boolean => isUnknown(key.text) && !userFacets?.has(key.text);
  if (hasOnly(written, TYPE_KEYS)) return { declaration: written };
  const isTyped = ['type', 'schema', 'properties'].some((facet) => facetNear(written, facet));
  let fault: Problem | undefined;
  const entries = entriesOf(written).map((entry): Entry => {
    if (!isStray(entry)) return entry;
    const { key, value } = entry;
    const unknown = `unknown facet "${key.text}"`;
    const meant = keyMeant(key.text, TYPE_KEYS, written);
    const hint = didYouMean(key.text, TYPE_KEYS);
    if (meant) problems.slip(key, `${unknown}; it is read as ${meant}`);
    else if (hidesType(entry, isTyped)) fault = problems.fault(key, `${unknown} hides a type${hint}`);
    else problems.slip(key, unknown + hint);
    return meant ? { key: scalarNode(key, meant), value } : entry;
  });
  return { declaration: mapOfEntries(written, entries), fault };
}
