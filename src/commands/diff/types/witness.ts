import type { Value } from '../../../base/data/value.js';
import { createRandom, DEFAULT_SEED } from '../../../inference/values/random.js';
import { Sampler } from '../sets/samples.js';
import type { Found } from './comparison.js';

const ROUNDS = 12;
const MOST_TRIES = 200;

/** A whole value that shows a difference: the plainest first, then others. `confirms` is the checker's word on it. */
export function findWitness({ difference, trail }: Found, confirms: (value: Value) => boolean): Value | undefined {
  let tries = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const sampler = new Sampler(createRandom(DEFAULT_SEED, `witness ${round}`), round > 0);
    for (let value of difference.tries!(sampler)) {
      for (let level = trail; level && value !== undefined; level = level.above) {
        value = level.step.wrap(value, sampler);
      }
      if (value !== undefined && confirms(value)) return value;
      if (++tries === MOST_TRIES) return undefined;
    }
  }
  return undefined;
}
