// Examples are often copied from real rows. A server may then update the row that has the same e-mail address or slug,
// or take from it a flag that only one item can have.
import { getOwn, isObject, type Value } from '../../base/data/value.js';
import { type Shape, createShape } from '../../contract/model/shape.js';
import { mayIdentify, commonlyIdentifies } from '../../inference/names/lifecycle.js';
import { formatNamed } from '../../inference/names/values.js';
import { pathOfRecordSent, recordSent, objectsIn } from '../../inference/records/envelopes.js';
import { itemOfEntry } from '../../inference/records/records.js';
import { describeLink } from '../../inference/resources/links.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import { claimsSoleRank } from '../../inference/values/sole-rank.js';
import type { Bound } from '../cases/binding.js';
import type { Case } from '../cases/case.js';
import { itemInPath } from '../cases/ids.js';
import { inputAt, isSameSpot, shapeAlong, withInput, type Spot } from '../cases/inputs.js';
import { meansTheSame } from '../items/compare.js';
import { keyText } from '../items/known-items.js';
import type { Lookups } from '../items/lookups.js';
import type { Mark } from './mark.js';

interface ExampleValue extends Spot {
  readonly name: string;
  readonly value: string | boolean;
  readonly shape?: Shape;
}

export interface Unique {
  readonly testCase: Case;
  /** A value that a listed item has too, and that nothing can stand in for. */
  readonly repeatsListed?: string;
}

/** Letters and digits in a short text, as on a number plate, and no date. */
const looksLikeCode = (text: string): boolean => /^(?!\d{4}-\d\d)(?=.*\d)(?=.*[A-Z])[A-Z\d ./_-]{4,40}$/.test(text);

/** The values of an example that may be one item's alone. */
function valuesOfOne({ role }: Case, { request, ids }: Bound): ExampleValue[] {
  const { body } = request;
  const { effect, collection, isAtItem } = role;
  if (!body || !collection || !(effect === 'create' || (effect === 'update' && isAtItem))) return [];
  const envelope = pathOfRecordSent(body.value, collection);
  return Object.entries(recordSent(body.value, collection)).flatMap(([name, value]) => {
    const spot: Spot = { part: 'body', path: [...envelope, name] };
    const { source, isPinned } = inputAt(request, spot)!;
    const isOpen = source === 'example' && !isPinned && !ids.some(({ link }) => isSameSpot(link, spot));
    if (!isOpen || (typeof value !== 'string' && typeof value !== 'boolean')) return [];
    const shape = shapeAlong(body.shape, spot.path);
    const isCode = typeof value === 'string' && looksLikeCode(value) && !formatNamed(name);
    const identifies = typeof value === 'string' && !shape?.enum && (mayIdentify(name, collection) || isCode);
    return identifies || (value === true && claimsSoleRank(name, value)) ? { ...spot, name, value, shape } : [];
  });
}

/** With no room for the mark, another value that the type's pattern allows. */
function standInFor({ name, value, shape }: ExampleValue, mark: Mark): Value | undefined {
  if (typeof value === 'boolean') return false;
  const random = createRandom(Math.random(), name);
  return mark.newName(value, shape) ?? (shape && generate(shape, { random, purpose: 'request', name }).value);
}

/** Changes each such value that a listed item has too, or may have on a further page. */
export async function withUniqueTexts(testCase: Case, bound: Bound, lookups: Lookups, mark: Mark): Promise<Unique> {
  const { role } = testCase;
  const values = valuesOfOne(testCase, bound);
  const near = itemInPath(role, bound.ids);
  const listing = values.length > 0 ? await lookups.list(role.collection!, near) : undefined;
  const ownKey = role.effect === 'update' && near ? keyText(near.keys.values()) : undefined;
  const others = (listing?.entries ?? []).filter((entry) => {
    const item = itemOfEntry(entry, role.collection!);
    return !item || keyText(item.keys) !== ownKey;
  });
  const isListed = (name: string, value: Value): boolean =>
    others.some((entry) => {
      // An entry may keep its properties one level down, as under `attributes`.
      const shown = isObject(entry) ? objectsIn(entry, 2).map((record) => getOwn(record, name)) : [entry];
      return shown.some((other) => other !== undefined && meansTheSame(other, value));
    });
  let { request } = testCase;
  for (const example of values) {
    const { name, value, shape } = example;
    const mayBeFurther = listing?.hasMore && typeof value === 'string' && commonlyIdentifies(name, role.collection!);
    const precaution = mayBeFurther ? mark.newName(value, shape) : undefined;
    const other = isListed(name, value) ? standInFor(example, mark) : (precaution ?? value);
    if (other === value && !isListed(name, value)) continue;
    if (other === undefined || (other !== false && isListed(name, other))) {
      return { testCase, repeatsListed: describeLink(example) };
    }
    request = withInput(request, example, other, 'generated', shape ?? createShape('any', testCase.operation.at));
  }
  return { testCase: { ...testCase, request } };
}
