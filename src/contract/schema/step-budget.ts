// Ajv keeps no results, so a recursive anyOf or oneOf can take time exponential in a value's depth. Steps are counted,
// not seconds, so that a value gets the same verdict on every machine.
import type { Value } from '../../base/data/value.js';

const FREE_STEPS = 1_000_000;
const STEPS_FOR_EACH_PART = 200;

export class OutOfSteps extends Error {}

function countParts(value: Value): number {
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce<number>((sum, part) => sum + countParts(part), 1);
}

export class StepBudget {
  private left = 0;
  /** Its parts are counted only once the free steps are spent. */
  private uncounted?: Value;

  /** `work` may throw `OutOfSteps`. */
  spendOn<T>(value: Value, work: () => T): T {
    [this.left, this.uncounted] = [FREE_STEPS, value];
    try {
      return work();
    } finally {
      this.uncounted = undefined;
    }
  }

  step(): void {
    if (--this.left >= 0) return;
    if (this.uncounted === undefined) throw new OutOfSteps();
    [this.left, this.uncounted] = [countParts(this.uncounted) * STEPS_FOR_EACH_PART, undefined];
  }
}
