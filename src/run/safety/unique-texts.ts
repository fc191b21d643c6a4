// A server may treat a create as an update of the row that has the same e-mail address, slug or the like.
import type { Case } from '../cases/case.js';
import type { Bound } from '../cases/binding.js';
import type { Mark } from './mark.js';
import { isObject, getOwn } from '../../base/data/value.js';
import { mayIdentify } from '../../inference/names/lifecycle.js';
import { pathOfRecordSent, recordSent } from '../../inference/records/envelopes.js';
import { describeLink } from '../../inference/resources/links.js';
import { itemInPath } from '../cases/ids.js';
import { type Spot, inputAt, isSameSpot, shapeAlong, withInput } from '../cases/inputs.js';
import { meansTheSame } from '../items/compare.js';
import type { Lookups } from '../items/lookups.js';

/** The texts of a create's example that may identify an item. */
function identifyingTexts({ role }: Case, { request, ids }: Bound): (Spot & { name: string; text: string })[] {
  const body = request.body?.value;
  if (role.effect !== 'create' || !isObject(body)) return [];
  const record = recordSent(body, role.collection!);
  const envelope = pathOfRecordSent(body, role.collection!);
  return Object.entries(record).flatMap(([name, text]) => {
    const spot: Spot = { part: 'body', path: [...envelope, name] };
    const { source, isPinned } = inputAt(request, spot)!;
    const isOpen = source === 'example' && !isPinned && !ids.some(({ link }) => isSameSpot(link, spot));
    const isChoice = shapeAlong(request.body!.shape, spot.path)?.enum !== undefined;
    const identifies = typeof text === 'string' && !isChoice && mayIdentify(name, role.collection!);
    return isOpen && identifies ? { ...spot, name, text } : [];
  });
}

/** Marks each such text that a listed item has too. `repeatsListed` names one that has no room for the mark. */
export async function withUniqueTexts(
  testCase: Case,
  bound: Bound,
  lookups: Lookups,
  mark: Mark,
): Promise<{ testCase: Case; repeatsListed?: string }> {
  const { role } = testCase;
  const texts = identifyingTexts(testCase, bound);
  const listing = texts.length > 0 ? await lookups.list(role.collection!, itemInPath(role, bound.ids)) : undefined;
  const isListed = (name: string, text: string): boolean =>
    listing?.entries.some((entry) => {
      const other = isObject(entry) ? getOwn(entry, name) : entry;
      return typeof other === 'string' && meansTheSame(other, text);
    }) === true;
  let { request } = testCase;
  for (const { name, text, ...spot } of texts) {
    if (!isListed(name, text)) continue;
    const marked = mark.newName(text, shapeAlong(request.body!.shape, spot.path));
    if (marked === undefined) return { testCase, repeatsListed: describeLink(spot) };
    request = withInput(request, spot, marked, 'generated');
  }
  return { testCase: { ...testCase, request } };
}
