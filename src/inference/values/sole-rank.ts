// Values that only one item can have. To give a new item one takes it from somebody else's.
import type { Value } from '../../base/data/value.js';
import { SOLE_RANKS } from '../names/values.js';
import { hasWord, isOneOf } from '../names/words.js';

const YES = /^(true|yes|y|on|1)$/i;

/** Such as `isDefault: true` and `type: primary`. */
export function claimsSoleRank(name: string | undefined, value: Value): boolean {
  if (typeof value === 'string' && isOneOf(value, SOLE_RANKS)) return true;
  return typeof value !== 'object' && YES.test(String(value)) && hasWord(name ?? '', SOLE_RANKS);
}

/** The choices that claim none, or all of them where there is no other. */
export function modestChoices(name: string | undefined, choices: readonly Value[]): readonly Value[] {
  const modest = choices.filter((choice) => !claimsSoleRank(name, choice));
  return modest.length > 0 ? modest : choices;
}
