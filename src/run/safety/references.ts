// What a write may say about other people's items. A server may take over, change or delete whatever is named.
import { valueAt, toPointer } from '../../base/data/pointer.js';
import { isObject, valuesEqual, type Value } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { toText } from '../../contract/wire/parameters.js';
import { isIdWord, plain } from '../../inference/names/words.js';
import { isUsableId } from '../../inference/records/keys.js';
import type { Link } from '../../inference/resources/links.js';
import { isOnItem, onlyAsks, type Role } from '../../inference/resources/role.js';
import type { Bound } from '../cases/binding.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import { itemInPath, lineageOf, subjectOf, type Id, type Item } from '../cases/ids.js';
import { inputAt, withInput, type Spot } from '../cases/inputs.js';
import { isOwn } from './write.js';

const holderOf = ({ part, path }: Link): Spot => ({ part, path: path.slice(0, -1) });

/** As in `author: { id: 7 }`, the object around it stands for the other item. */
const isBareId = ({ path }: Link): boolean => path.length > 1 && isIdWord(plain(String(path.at(-1))));

/** The list of references that a link lies in. A single line, such as `{ productId, quantity }`, is none. */
function listAround(request: PlannedRequest, link: Link): Spot | undefined {
  const depth = link.path.findIndex((step) => typeof step === 'number');
  if (depth < 0) return undefined;
  const list: Spot = { part: link.part, path: link.path.slice(0, depth) };
  const entries = inputAt(request, list)?.value;
  const [line, second] = Array.isArray(entries) ? entries : [];
  const isEntryItself = isBareId(link) && link.path.length === depth + 2;
  const isOneLine = second === undefined && isObject(line) && Object.keys(line).length > 1 && !isEntryItself;
  return isOneLine ? undefined : list;
}

/** Itself, or with an item of the run's own that it lies under. */
function canBeDeleted(role: Role, ids: readonly Id[]): boolean {
  const isRemovable = ({ source, collection }: Item): boolean =>
    source === 'created' && collection.remove !== undefined;
  return role.collection?.remove !== undefined || lineageOf(itemInPath(role, ids)).some(isRemovable);
}

/** What the write's own item refers to already in this link's place. To repeat that takes nothing over. */
function presentReferences(role: Role, ids: readonly Id[], link: Link): Id[] {
  const item = isOnItem(role.effect) ? subjectOf(role, ids) : undefined;
  const { collection, path, part } = link;
  const hasItsName = (other: Id): boolean => other.link.path.at(-1) === path.at(-1);
  // An action or a DELETE may do anything to what its body names. Its query or headers may only repeat a tenant.
  if (role.effect !== 'update') return part === 'body' ? [] : (item?.createdWith ?? []).filter(hasItsName);
  const isAlike = (other: Id): boolean =>
    other.link.collection === collection && (collection !== undefined || hasItsName(other));
  const value = part === 'body' ? valueAt(item?.record, toPointer(path)) : undefined;
  const shown: Id[] = isUsableId(value) ? [{ link, value, source: 'found' }] : [];
  return [...(item?.createdWith ?? []).filter(isAlike), ...shown];
}

/** The references to items that are not the run's own, but for those that a write may have. */
export function forbiddenReferences({ role, isValid }: Case, { request, ids }: Bound): Id[] {
  const { effect } = role;
  if (onlyAsks(effect) || effect === 'login' || effect === 'setting') return [];
  const isAllowed = ({ link, source, value }: Id): boolean => {
    if (effect === 'logout') return source === 'captured';
    const isInList = listAround(request, link) !== undefined;
    const isPresent = presentReferences(role, ids, link).some((old) => toText(old.value ?? '') === toText(value!));
    if (isPresent && !isInList) return true;
    if (effect !== 'create' && effect !== 'update') return false;
    const isUsersWord = source === 'values' || source === 'captured';
    // A server may read "12abc" as 12.
    const namesNothing = source === 'probe' && !isValid && typeof value === 'string' && !/^\W*\d/.test(value);
    const isSingle = effect === 'create' && !isInList && canBeDeleted(role, ids);
    return isUsersWord || namesNothing || isSingle;
  };
  // In a query or a header, an id of no known collection says in whose name the request is made.
  const namesItem = ({ link, value }: Id): boolean =>
    link.kind === 'reference' && value !== undefined && (link.collection !== undefined || link.part === 'body');
  return ids.filter((id) => namesItem(id) && !isOwn(id) && !isAllowed(id));
}

/** A server may create the record that a probe puts, with no id, in a reference's place. */
export function blankReferences({ request, ids }: Bound): Id[] {
  const isRecord = (value: Value | undefined): boolean => typeof value === 'object' && value !== null;
  const lostItsId = ({ link, value }: Id): boolean =>
    value === undefined && isBareId(link) && isRecord(inputAt(request, holderOf(link))?.value);
  const isProbed = ({ link, source }: Id): boolean =>
    link.kind === 'reference' && link.part === 'body' && source === 'probe';
  return ids.filter((id) => isProbed(id) && (isRecord(id.value) || lostItsId(id)));
}

/** Each forbidden reference gives way to the one that the item has, or is left out, where the request stays valid. */
export function withoutForbiddenReferences(testCase: Case, bound: Bound): Bound {
  const { role, change } = testCase;
  const holdsChange = ({ part, path }: Spot): boolean => {
    const changed = change?.part !== part ? undefined : change.part === 'body' ? change.path : [change.name];
    return changed !== undefined && path.every((step, index) => step === changed[index]);
  };
  const mend = ({ request, ids }: Bound, id: Id): Bound => {
    const { link, source } = id;
    const list = listAround(request, link);
    const [old] = list ? [] : presentReferences(role, ids, link);
    if (old?.value !== undefined && (!link.shape || fits(link.shape, old.value))) {
      const kept = ids.map((each) => (each === id ? { ...old, link } : each));
      return { request: withInput(request, link, old.value, old.source), ids: kept };
    }
    const optional = link.optionalDepth && { part: link.part, path: link.path.slice(0, link.optionalDepth) };
    const spot = optional || (link.part === 'body' && ['create', 'update'].includes(role.effect) && list);
    if (!spot || holdsChange(spot)) return { request, ids };
    const shorter = withInput(request, spot, optional ? undefined : [], source);
    const isValid = !shorter.body || link.part !== 'body' || fits(shorter.body.shape, shorter.body.value);
    const isStillThere = ({ link: other, value }: Id): boolean => valuesEqual(inputAt(shorter, other)?.value, value);
    return isValid ? { request: shorter, ids: ids.filter(isStillThere) } : { request, ids };
  };
  return forbiddenReferences(testCase, bound).reduce(
    (result, id) => (result.ids.includes(id) && !id.isPinned && id.source !== 'values' ? mend(result, id) : result),
    bound,
  );
}
