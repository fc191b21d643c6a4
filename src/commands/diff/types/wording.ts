// A difference between two types, as the edit that made it.
import type { Position } from '../../../base/data/position.js';
import { valuesEqual, type Value } from '../../../base/data/value.js';
import { parseJson, stringifyJson } from '../../../base/text/json.js';
import { truncate } from '../../../base/text/printable.js';
import { hashOf } from '../../../inference/values/random.js';
import { keyAt, type Edit } from '../edits.js';
import type { Facet, Opaque } from '../sets/branch.js';
import type { Found } from './comparison.js';
import { bareName } from './difference.js';

const MOST_VALUES = 8;

/** Where two types meet in an operation. */
export interface Place {
  /** Such as `request body` or `query parameter page`. */
  readonly label: string;
  /** In the new contract. */
  readonly at: Position;
}

function listed(values: readonly Value[]): string {
  const shown = values.slice(0, MOST_VALUES).map((value) => truncate(stringifyJson(value), 60));
  return shown.join(', ') + (values.length > shown.length ? ` and ${values.length - shown.length} more` : '');
}

function enumWords(before: Facet | undefined, after: Facet | undefined): [what: string, message: string] {
  const [old = [], now = []] = [before, after].map((facet) => facet && (parseJson(facet.text) as Value[]));
  const without = (a: Value[], b: Value[]): Value[] => a.filter((x) => !b.some((y) => valuesEqual(x, y)));
  const [lost, gained] = [without(old, now), without(now, old)];
  const what = `enum -${stringifyJson(lost)} +${stringifyJson(gained)}`;
  if (!before || !after) {
    return [what, after ? `is now limited to ${listed(now)}` : `is no longer limited to ${listed(old)}`];
  }
  return [
    what,
    [lost.length > 0 && `no longer allows ${listed(lost)}`, gained.length > 0 && `now allows ${listed(gained)}`]
      .filter(Boolean)
      .join(', and '),
  ];
}

export function presenceWords(before: string | undefined, after: string | undefined): string {
  if (after === undefined) return before === 'required' ? 'is gone' : 'is gone; it was optional';
  return before === undefined ? `is new and ${after}` : `is now ${after}`;
}

/** A rule such as `not` has only its name for a text, and accepting one change of it must not accept the next. */
const idOf = (facet: Facet | Opaque | undefined): string =>
  facet && 'fingerprint' in facet ? hashOf(facet.fingerprint()).toString(36) : (facet?.text ?? 'none');

function wordsFor(rule: string, before: Facet | undefined, after: Facet | undefined): [what: string, message: string] {
  if (rule === 'enum' && (before ?? after)) return enumWords(before, after);
  const what = `${rule} ${idOf(before)} > ${idOf(after)}`;
  const [old, now] = [before, after].map((facet) => facet && truncate(facet.text, 80));
  if (rule === 'property') return [what, presenceWords(old, now)];
  if (rule === 'subtype') {
    return [what, `is a ${after ? 'new subtype' : 'subtype no longer'}, with the tag ${JSON.stringify(old ?? now)}`];
  }
  if (rule === 'type') return [what, old === now ? 'has other alternatives' : `was ${old}, and is now ${now}`];
  if (rule === 'additionalProperties') {
    return [what, after ? 'now refuses undeclared properties' : 'now allows undeclared properties'];
  }
  if ((old ?? now ?? rule) === rule) {
    return [what, before && after ? `has another ${rule}` : `${after ? 'now has' : 'no longer has'} the rule ${rule}`];
  }
  if (!before || !after) return [what, after ? `now has ${rule} ${now}` : `no longer has ${rule} ${old}`];
  return [what, `has ${rule} ${now}, which was ${old}`];
}

/** `isFromOld` says which of the two contracts the difference's `from` is of. */
export function editOf({ difference, trail }: Found, isFromOld: boolean, place: Place): Edit {
  const { rule, name, from, to, isOfUse } = difference;
  const [before, after] = isFromOld ? [from, to] : [to, from];
  const side = isFromOld ? 1 : 0;
  const site = isOfUse ? undefined : (after ?? before);
  let [owner, path] = [site?.owner, rule === 'property' ? `.${name}` : ''];
  for (let level = trail; level && owner === undefined; level = level.above) {
    const { label, sites, from: first, to: second } = level.step;
    owner = level === trail && isOfUse ? undefined : [first, second][side]!.name;
    if (owner === undefined) [owner, path] = [sites[side].owner, label + path];
  }
  const at = site?.at ?? trail?.step.sites[side].at ?? place.at;
  const [what, words] = wordsFor(rule, before, after);
  const subject = owner === undefined ? `${place.label}${path && ` ${path.replace(/^\./, '')}`}` : owner + path;
  return {
    key: keyAt(at, `${name ?? ''} ${what}`),
    at,
    type: owner === undefined ? undefined : bareName(owner) + path,
    what: owner === undefined ? `${subject} ${what}` : what,
    message: `${subject} ${words}`,
  };
}
