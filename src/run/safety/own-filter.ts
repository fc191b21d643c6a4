// A bulk write is narrow where a GET with the same filter gives only the run's own items.
import type { Case, Input, PlannedRequest } from '../cases/case.js';
import type { Role } from '../../inference/resources/role.js';
import { isChosen, itemInPath } from '../cases/ids.js';
import type { Lookups } from '../items/lookups.js';
import { isLive, isOwnItem, type ItemStore } from '../items/known-items.js';
import type { Write } from './write.js';
import type { Value } from '../../base/data/value.js';
import { EQUALITY_WORDS } from '../../inference/names/lifecycle.js';
import { isBareId } from '../../inference/names/record-parts.js';
import { wordsOf, plain } from '../../inference/names/words.js';
import { isUsableId, type FoundItem } from '../../inference/records/keys.js';
import type { Model } from '../../inference/resources/model.js';
import type { Bound } from '../cases/binding.js';
import { inputAt, type Sourced } from '../cases/inputs.js';
import type { Mark } from './mark.js';

/** The property that a filter compares for equality, as `label` in `label`, `where.label.eq` or `filter[label]`. */
function propertyFilteredBy(filter: string, properties: readonly string[]): string | undefined {
  const words = wordsOf(filter).filter((word) => !EQUALITY_WORDS.has(word));
  return properties.find((property) => plain(property) === words.join(''));
}

/** The write's filters that its list has too, each with the property that it compares. Ids come first. */
export function sharedFilters(
  { effect, selectors, collection }: Role,
  properties: readonly string[],
): [string, string][] {
  const ofList = (effect === 'bulk' && collection?.creates[0] && collection.list?.queryParameters) || [];
  return selectors
    .filter(({ part, name }) => part === 'query' && ofList.some((parameter) => parameter.name === name))
    .flatMap(({ name }): [string, string][] => {
      const property = propertyFilteredBy(name, properties);
      return property === undefined ? [] : [[name, property]];
    })
    .sort(([, a], [, b]) => Number(isBareId(b)) - Number(isBareId(a)));
}

/** Whether the run may choose the filter. Under `all`, one from the contract goes out as it is written. */
export function isFilterOpen({ role, request, probe, isValid }: Case, isStrict: boolean): boolean {
  const sent = role.selectors.flatMap(({ part, name }) => inputAt(request, { part, path: [name] }) ?? []);
  const isOpen = (input: Sourced): boolean => input.source === 'generated' || (isStrict && !isChosen(input));
  return role.effect === 'bulk' && isValid && !probe && sent.every(isOpen);
}

export function withFilter({ role, request }: Case, name: string, value: Value): PlannedRequest {
  const isOther = (input: Input): boolean =>
    !role.selectors.some((each) => each.part === 'query' && each.name === input.name);
  return { ...request, query: [...request.query.filter(isOther), { name, value, source: 'created' }] };
}

/** What the server shows of a bulk write's reach. */
export class BulkReach {
  constructor(
    private readonly store: ItemStore,
    private readonly lookups: Lookups,
    private readonly mark?: Mark,
  ) {}

  /** The case with a filter that picks an item of the run's own, if one proves to. */
  async withOwnFilter(testCase: Case, preview: (testCase: Case) => Bound, model: Model): Promise<Case> {
    const { role, operation } = testCase;
    const item = role.collection && this.store.own(role.collection);
    const record = { ...item?.sent, ...item?.record };
    for (const [name, property] of sharedFilters(role, Object.keys(record))) {
      const value = record[property];
      // A row that the list hides may share any other value.
      const isItsAlone = isBareId(property) || (this.mark?.isOn(value) ?? true);
      if (!isUsableId(value) || !isItsAlone) continue;
      const request = withFilter(testCase, name, value);
      const filtered = { ...testCase, request, links: model.linksOf(operation, request) };
      if (await this.isOnlyOwn({ testCase: filtered, ...preview(filtered) })) return filtered;
    }
    return testCase;
  }

  /** A server may ignore a filter, or the parent in a path. So the list must show that it does not. */
  async isOnlyOwn({ testCase: { role }, request, ids }: Write): Promise<boolean> {
    const { collection, selectors } = role;
    if (role.effect !== 'bulk' || !collection) return false;
    const parent = itemInPath(role, ids);
    const isOwn = (found: FoundItem): boolean =>
      isLive(this.store.ownAs(this.lookups.itemFor(found, collection, parent, 'listed')));
    const filter = request.query.filter(({ name }) => selectors.some((each) => each.name === name));
    if (!isOwnItem(parent) && !filter.some(({ source }) => source === 'created')) return false;
    const all = await this.lookups.list(collection, parent);
    if (isOwnItem(parent) && all?.isWhole && all.items.every(isOwn)) return true;
    const isSameList = role.slots.at(-1)?.collection === collection.parent;
    if (filter.length === 0 || !isSameList || !all?.items.some((item) => !isOwn(item))) return false;
    const picked = await this.lookups.list(collection, parent, filter);
    return picked?.isWhole === true && picked.items.length > 0 && picked.items.every(isOwn);
  }
}
