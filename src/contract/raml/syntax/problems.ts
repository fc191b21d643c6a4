import { formatPosition, type Position } from '../../../base/data/position.js';
import type { Problem, ProblemLevel } from '../../../base/data/problem.js';
import { positionOf } from './source.js';
import type { Located } from './tree.js';

/** Collects the contract's problems. A trait that is used a hundred times reports each of its own once. */
export class Problems {
  private readonly found = new Map<string, Problem>();
  private readonly excusable = new Set<Problem>();

  fault(at: Located | Position, message: string): Problem {
    return this.add('fault', at, message);
  }

  /** A fault until `excuseUnneeded` finds that no check depends on it, as with a gap in a description. */
  faultIfNeeded(at: Located, message: string): Problem {
    const problem = this.fault(at, message);
    this.excusable.add(problem);
    return problem;
  }

  hasInexcusableFault(): boolean {
    return this.all().some((problem) => problem.level === 'fault' && !this.excusable.has(problem));
  }

  excuseUnneeded(needed: readonly Problem[]): void {
    for (const problem of needed) this.excusable.delete(problem);
    for (const problem of this.excusable) Object.assign(problem, { level: 'slip' });
  }

  slip(at: Located | Position, message: string): Problem {
    return this.add('slip', at, message);
  }

  nit(at: Located | Position, message: string): Problem {
    return this.add('nit', at, message);
  }

  unknownName(level: ProblemLevel, at: Located, name: string, message: string): Problem {
    return Object.assign(this.add(level, at, message), { unknownName: name });
  }

  all(): Problem[] {
    return [...this.found.values()];
  }

  private add(level: ProblemLevel, where: Located | Position, message: string): Problem {
    const at = 'source' in where ? positionOf(where) : where;
    const key = `${formatPosition(at)} ${message}`;
    if (!this.found.has(key)) this.found.set(key, { level, message, at });
    return this.found.get(key)!;
  }
}
