export const DEFAULT_SEED = 1;

/** Gives a whole number from `low` to `high`, both included. */
export type Random = (low: number, high: number) => number;

/** FNV-1a, of 32 bits. */
export const hashOf = (text: string): number =>
  [...text].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619), 2166136261) >>> 0;

/** Each label has its own sequence, so a change to one operation leaves the values of the others alone. */
export function createRandom(seed: number, label: string): Random {
  let state: number | undefined;
  return (low, high) => {
    state ??= hashOf(`${seed} ${label}`);
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return low + Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * (high - low + 1));
  };
}

export function pick<T>(random: Random, items: ArrayLike<T>): T {
  return items[random(0, items.length - 1)]!;
}
