// Values of a set. They are tries: what counts as a witness, the checker decides.
import { createShape } from '../../../contract/model/shape.js';
import { setOwn, valuesEqual, type Value, type ValueObject } from '../../../base/data/value.js';
import { sampleDate } from '../../../contract/schema/dates.js';
import { pick, type Random } from '../../../inference/values/random.js';
import { generateString } from '../../../inference/values/strings.js';
import { findText } from './automata.js';
import type { Branch, ValueSet } from './branch.js';
import { DATE_FORMATS, isInBranch, setOfMember } from './membership.js';
import { gridOf, numbersOf } from './numbers.js';
import { setOf } from './value-set.js';

const LARGEST = { string: 2 ** 24 + 1, other: 100_001 };
const MOST_LISTED = 300n;
const DEEPEST_OPTIONAL = 3;
const MOST_PARTS = 50_000;

/** All of its values, where they are few. */
export function everyValueOf(branch: Branch): Value[] | undefined {
  const { kind, values, steps, low, high } = branch;
  let all = values ?? (kind === 'null' ? [null] : kind === 'boolean' ? [true, false] : undefined);
  if (!all && low && high && (steps.length > 0 || valuesEqual(low.value, high.value))) {
    const { first, last, valueAt } = gridOf(branch);
    const count = last! - first! + 1n;
    if (count <= MOST_LISTED) {
      all = Array.from({ length: Number(count) }, (_, index) => valueAt(first! + BigInt(index)));
    }
  }
  return all?.filter((value) => isInBranch(branch, value));
}

/** Each method gives undefined where it finds no value. */
export class Sampler {
  private readonly open = new Set<Branch>();
  private parts = 0;

  /** Unless it `varies`, it gives the plainest value, with no optional part. */
  constructor(
    private readonly random: Random,
    private varies: boolean,
  ) {}

  ofSet(set: ValueSet): Value | undefined {
    const rank = ({ kind }: Branch): number => ['string', 'number', 'boolean', 'array', 'object', 'null'].indexOf(kind);
    const branches = set.branches().toSorted((a, b) => rank(a) - rank(b) || a.members.size - b.members.size);
    const start = this.varies ? this.random(0, branches.length - 1) : 0;
    for (let index = 0; index < branches.length; index++) {
      const value = this.ofBranch(branches[(start + index) % branches.length]!);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  ofBranch(branch: Branch): Value | undefined {
    const isEndless = this.open.has(branch) && branch.kind === 'object';
    if (
      isEndless ||
      ++this.parts > MOST_PARTS ||
      branch.least > Math.min(branch.most, LARGEST[branch.kind === 'string' ? 'string' : 'other'])
    ) {
      return undefined;
    }
    const varied = this.varies;
    let value = this.make(branch);
    for (let tries = 0; tries < 8 && value !== undefined && !branch.opaque.every(({ test }) => test(value!)); tries++) {
      this.varies = true;
      value = this.make(branch);
    }
    this.varies = varied;
    return value;
  }

  /** An object of the branch that has these properties, and lacks those that are undefined. */
  objectWith(branch: Branch, given: ReadonlyMap<string, Value | undefined>): ValueObject | undefined {
    const object: ValueObject = {};
    const count = (): number => Object.keys(object).length;
    const add = (name: string): boolean => {
      const value = given.has(name) ? given.get(name) : this.ofSet(setOfMember(branch, name));
      if (value !== undefined) setOwn(object, name, value);
      return value !== undefined;
    };
    for (const [name, { required }] of branch.members) if (required && !add(name)) return undefined;
    for (const name of given.keys()) add(name);
    const isRoomy = this.varies && this.open.size < DEEPEST_OPTIONAL;
    for (const name of branch.members.keys()) {
      const isWanted = count() < branch.least || (isRoomy && count() < branch.most && this.random(0, 1) === 1);
      if (isWanted && !Object.hasOwn(object, name)) add(name);
    }
    const patterns = [undefined, ...branch.extras.flatMap((each) => each.patterns)];
    for (let tries = 0; count() < branch.least && tries < patterns.length * branch.least * 2; tries++) {
      const pattern = patterns[tries % patterns.length];
      add(
        pattern === undefined
          ? `extra${tries}`
          : generateString(createShape('string', branch.at, { patterns: [pattern] }), this.random),
      );
    }
    return object;
  }

  /** A list of the branch that starts with these items. */
  listWith(branch: Branch, given: readonly Value[], length = branch.least): Value[] | undefined {
    const [items, varied] = [[...given], this.varies];
    for (let misses = 0; items.length < length && misses < 50 + 5 * length;) {
      const item =
        items.length > 0 && !branch.isUnique && !this.varies ? items.at(-1) : this.ofSet(setOf(branch.items));
      if (item === undefined) break;
      if (branch.isUnique && items.some((other) => valuesEqual(other, item))) {
        [misses, this.varies] = [misses + 1, true];
      } else items.push(item);
    }
    this.varies = varied;
    return items.length < length ? undefined : items;
  }

  private make(branch: Branch): Value | undefined {
    const { kind, least, most } = branch;
    const listed =
      everyValueOf(branch) ?? (kind === 'number' ? [...numbersOf(branch, this.varies ? 200 : 1)] : undefined);
    if (listed) return this.varies ? pick(this.random, listed) : listed[0];
    if (kind === 'string') return this.text(branch);
    const isShallow = this.open.size < DEEPEST_OPTIONAL && !this.open.has(branch);
    this.open.add(branch);
    const more = this.varies && isShallow ? this.random(0, 3) : 0;
    const value =
      kind === 'object' ? this.objectWith(branch, new Map()) : this.listWith(branch, [], Math.min(most, least + more));
    this.open.delete(branch);
    return value;
  }

  private text(branch: Branch): string | undefined {
    const {
      at,
      patterns,
      formats: [format],
      least,
      most,
    } = branch;
    const shape = createShape('string', at, { patterns, format, minLength: least, maxLength: most });
    const date = format === undefined ? undefined : DATE_FORMATS[format];
    const tries = [
      () =>
        date && (this.varies ? sampleDate(date).replace('2024', String(this.random(2000, 2030))) : sampleDate(date)),
      () => (this.varies || patterns.length > 0 ? undefined : 'a'.repeat(Math.max(least, Math.min(1, most)))),
      () => generateString(shape, this.random),
      () => findText({ matching: patterns, least, most }),
    ];
    for (const make of tries) {
      const text = make();
      if (typeof text === 'string' && isInBranch({ ...branch, opaque: [] }, text)) return text;
    }
    return undefined;
  }
}
