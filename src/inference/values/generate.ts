// Builds a value for a type out of the examples, defaults and facets of its parts.
import type { PathSegment } from '../../base/data/pointer.js';
import { createShape, isDateKind, propertyNamed, type Property, type Shape } from '../../contract/model/shape.js';
import { setOwn, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { sampleDate } from '../../contract/schema/dates.js';
import { fits } from '../../contract/schema/validate.js';
import { likeliestVariants } from '../../contract/schema/variants.js';
import { generateFile } from '../../contract/wire/sample-files.js';
import { propertiesToFill, type Filling } from './filling.js';
import { generateNumber } from './numbers.js';
import { momentOf } from '../names/values.js';
import { wordsOf } from '../names/words.js';
import { dateFor, dateFormOf, DAY_MS, numberFor, writeDate, type Calendar } from './periods.js';
import { pick, type Random } from './random.js';
import { claimsSoleRank, modestChoices } from './sole-rank.js';
import { generateString } from './strings.js';

export interface GenerateOptions extends Calendar {
  readonly random: Random;
  /** A request leaves out optional properties that have no example; a response shows them. */
  readonly purpose: 'request' | 'response';
  /** The parameter or property that the value is for. */
  readonly name?: string;
  /** How to fill an object that would be empty. `all` also fills one that would not. */
  readonly filling?: Filling;
  /** For a top-level property with no enum: the one that its name has elsewhere, as in the response. */
  readonly choicesFor?: (name: string) => readonly Value[] | undefined;
  /** Take numbers from a wide range, so that two values seldom meet. */
  readonly isWide?: boolean;
}

/** A part of a value that did not come from the contract. */
export interface MadeUp {
  readonly path: readonly PathSegment[];
  readonly value: Value;
  readonly shape: Shape;
  /** Its name decided it, as for the end of a period, so another would not do as well. */
  readonly isByName?: boolean;
}

export interface Generated {
  readonly value: Value;
  /** False where every part of it came from the contract. */
  readonly isMadeUp: boolean;
  /** Those parts of a request. An entry counts only while its value still stands at its path. */
  readonly madeUp: readonly MadeUp[];
}

const toText = (value: Value | undefined): string => (typeof value === 'string' ? value : '');

const ATTEMPTS = 24;
const OPTIONAL_DEPTH = 4;
const MOST_OPTIONAL_PARTS = 300;
const MOST_PARTS = 100_000;

/** Tries again with other choices until the value fits. A type that nothing fits gets the first attempt. */
export function generate(shape: Shape, options: GenerateOptions): Generated {
  let first: Generated | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const builder = new Builder(options, attempt > 0);
    const value = builder.make(shape, options.name);
    const { isMadeUp, madeUp } = builder;
    const generated = { value: value ?? null, isMadeUp: isMadeUp || valuesEqual(value, {}), madeUp };
    if (value !== undefined && (shape.fault !== undefined || fits(shape, value))) return generated;
    first ??= generated;
  }
  return first!;
}

/** Each method gives undefined where a recursive type leaves no finite value on the path taken. */
class Builder {
  isMadeUp = false;
  readonly madeUp: MadeUp[] = [];
  private readonly path: PathSegment[] = [];
  private parts = 0;
  private readonly open: unknown[] = [];
  private readonly random: Random;

  constructor(
    private readonly options: GenerateOptions,
    /** Choose at random, not the plainest option. */
    private varies: boolean,
  ) {
    this.random = options.random;
  }

  private partAt(segment: PathSegment, shape: Shape, name?: string): Value | undefined {
    this.path.push(segment);
    const value = this.part(shape, name);
    this.path.pop();
    return value;
  }

  private part(shape: Shape, name?: string): Value | undefined {
    if (this.varies && this.random(0, 1)) return this.make(shape, name);
    const written = [
      ...shape.examples.filter(({ syntax }) => syntax !== 'xml').map(({ value }) => value),
      shape.default,
    ];
    const fitting = written.find((value) => value !== undefined && fits(shape, value));
    return fitting === undefined ? this.make(shape, name) : fitting;
  }

  make(shape: Shape, name?: string): Value | undefined {
    if (++this.parts > MOST_PARTS) return undefined;
    const isRequest = this.options.purpose === 'request';
    const fitting = shape.enum?.filter((entry) => fits(shape, entry)) ?? [];
    const entries = isRequest ? modestChoices(name, fitting) : fitting;
    if (entries.length > 0) return this.varies ? pick(this.random, entries) : entries[0];
    if (shape.members) return this.firstOf(shape.members, (member) => this.part(member, name));
    if (shape.kind === 'object') return this.makeVariant(shape);
    if (shape.kind === 'array') return this.makeArray(shape, name);
    this.isMadeUp = true;
    const named = isRequest && name !== undefined ? this.byName(shape, name) : undefined;
    const value = named ?? this.makeScalar(shape, name);
    if (isRequest) this.madeUp.push({ path: [...this.path], value, shape, isByName: named !== undefined });
    return value;
  }

  /** What a server is likely to ask of a property of this name, beyond its type. */
  private byName(shape: Shape, name: string): Value | undefined {
    const form = dateFormOf(shape, name);
    const isNumber = shape.kind === 'integer' || shape.kind === 'number';
    const isFlag = shape.kind === 'boolean' || (isNumber && (shape.maximum === 1 || wordsOf(name)[0] === 'is'));
    if (isFlag && claimsSoleRank(name, true)) return [false, 0].find((value) => fits(shape, value));
    const likely = [
      ...modestChoices(name, (this.path.length === 1 && this.options.choicesFor?.(name)) || []),
      form ? dateFor(form, name, this.options) : isNumber ? numberFor(name, this.options) : undefined,
    ];
    return this.varies ? undefined : likely.find((value) => value !== undefined && fits(shape, value));
  }

  private makeScalar(shape: Shape, name?: string): Value {
    const { kind } = shape;
    if (kind === 'nil') return null;
    if (kind === 'boolean') return !this.varies || this.random(0, 1) === 1;
    if (kind === 'file') return generateFile(shape);
    if (kind === 'number' || kind === 'integer' || ((shape.minimum ?? shape.maximum) !== undefined && kind === 'any')) {
      return generateNumber(shape, this.random, this.varies || this.options.isWide ? 1000 : 8);
    }
    if (isDateKind(kind)) {
      return this.varies || this.options.isWide
        ? sampleDate(shape).replace(/2024(?=-)|(?<=:08:)09/, (text) =>
            String(this.random(10, 59)).padStart(text.length, '20'),
          )
        : sampleDate(shape);
    }
    const isBlank = kind === 'any' && !shape.patterns && shape.minLength === undefined;
    return isBlank && this.open.length === 0 && name === undefined && !this.varies
      ? {}
      : generateString(shape, this.random, name);
  }

  private firstOf(choices: readonly Shape[], make: (choice: Shape) => Value | undefined): Value | undefined {
    const ordered = [...choices].sort((a, b) => Number(a.kind === 'nil') - Number(b.kind === 'nil'));
    const start = this.varies ? this.random(0, ordered.length - 1) : 0;
    for (const choice of [...ordered.slice(start), ...ordered.slice(0, start)]) {
      const value = make(choice);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  private makeVariant(shape: Shape): Value | undefined {
    const { discriminator, variants } = shape;
    if (discriminator === undefined || !variants) return this.makeObject(shape);
    return this.firstOf(likeliestVariants(variants), (variant) => {
      const object = this.makeObject(variant, shape.properties);
      if (object) setOwn(object, discriminator, variant.discriminatorValue ?? null);
      return object;
    });
  }

  private hasRoom(): boolean {
    return this.open.length < OPTIONAL_DEPTH && this.parts < MOST_OPTIONAL_PARTS;
  }

  private wants({ shape }: Property): boolean {
    if (!this.hasRoom()) return false;
    if (this.varies) return this.random(0, 1) === 1;
    return this.options.purpose === 'response' || (shape.examples.length > 0 && !shape.readOnly);
  }

  private makeObject(shape: Shape, further: readonly Property[] = []): ValueObject | undefined {
    if (shape.properties && this.open.includes(shape.properties)) return undefined;
    const { minProperties = 0, maxProperties = Infinity, patternProperties = [] } = shape;
    const filling = this.hasRoom() && !this.varies ? this.options.filling : undefined;
    const declared = [...(shape.properties ?? []), ...further.filter(({ name }) => !propertyNamed(shape, name))];
    const object: ValueObject = {};
    let count = declared.filter(({ required }) => required).length;
    this.open.push(shape.properties);
    try {
      for (const property of declared) {
        const { name, required } = property;
        if (!required && count >= minProperties && (count >= maxProperties || !this.wants(property))) continue;
        const value = this.partAt(name, property.shape, name);
        if (value === undefined && required) return undefined;
        if (value !== undefined) setOwn(object, name, value);
        if (value !== undefined && !required) count++;
      }
      if (filling && (count === 0 || filling === 'all')) {
        const chosen = propertiesToFill(declared, this.path.length > 0 && filling === 'plain' ? 'one' : filling);
        for (const { name, shape: inner } of chosen.filter(({ name }) => !Object.hasOwn(object, name))) {
          const value = count < maxProperties ? this.partAt(name, inner, name) : undefined;
          if (value !== undefined) setOwn(object, name, value);
          if (value !== undefined) count++;
        }
      }
      const isOpen = declared.length === 0 && this.path.length > 0 && shape.additionalProperties !== false;
      const isMap = filling !== undefined && (patternProperties.length > 0 || isOpen);
      for (; count < Math.min(Math.max(minProperties, Number(isMap)), maxProperties, 1000); count++) {
        const [pattern] = patternProperties;
        const name = generateString({ ...shape, patterns: pattern?.name ? [pattern.name] : [] }, this.random);
        setOwn(object, name, (pattern ? this.partAt(name, pattern.shape) : name) ?? null);
      }
      if (this.options.purpose === 'request') this.mendPeriod(object);
      if (this.options.purpose === 'request') this.mendRange(object);
      return object;
    } finally {
      this.open.pop();
    }
  }

  /** Where one end of a period is an example, the made-up end moves to its proper side. */
  private mendPeriod(object: ValueObject): void {
    const dates = Object.keys(object).filter((name) => /^\d{4}-\d\d-\d\d/.test(toText(object[name])));
    const start = dates.find((name) => momentOf(name) === 'start');
    const end = dates.find((name) => (momentOf(name) ?? 'start') !== 'start');
    if (start === undefined || end === undefined) return;
    const [from, to] = [Date.parse(toText(object[start])), Date.parse(toText(object[end]))];
    if (!(from >= to)) return;
    for (const [name, time] of [[end, from + DAY_MS] as const, [start, to - DAY_MS] as const]) {
      const part = this.madeUp.findLast(({ path, value }) => path.at(-1) === name && value === object[name]);
      const form = part && dateFormOf(part.shape, name);
      if (!form) continue;
      setOwn(object, name, writeDate(form, time));
      return void this.madeUp.push({ ...part, value: object[name]! });
    }
  }

  /** The same for numbers, such as `startHour` and `endHour`. */
  private mendRange(object: ValueObject): void {
    const numbers = Object.keys(object).filter((name) => typeof object[name] === 'number');
    const [start, end] = ['start', 'end'].map((moment) => numbers.find((name) => momentOf(name) === moment));
    if (start === undefined || end === undefined || object[start]! < object[end]!) return;
    for (const [name, value] of [
      [end, Number(object[start]) + 1] as const,
      [start, Number(object[end]) - 1] as const,
    ]) {
      const part = this.madeUp.findLast((each) => each.path.at(-1) === name && each.value === object[name]);
      if (!part || !fits(part.shape, value)) continue;
      setOwn(object, name, value);
      return void this.madeUp.push({ ...part, value, isByName: true });
    }
  }

  private makeArray(shape: Shape, name?: string): Value[] | undefined {
    const { minItems = 0, maxItems = Infinity, uniqueItems } = shape;
    const itemShape = shape.items ?? createShape('string', shape.at);
    const isRecursive = this.open.includes(itemShape);
    const length = Math.min(
      maxItems,
      Math.max(minItems, this.hasRoom() && !isRecursive ? (shape.tuple?.length ?? 1) : 0),
    );
    if (isRecursive && length > 0) return undefined;
    const items: Value[] = [];
    const varied = this.varies;
    this.open.push(itemShape);
    for (let misses = 0; items.length < length && misses < 50 + 5 * length;) {
      const item = this.partAt(items.length, shape.tuple?.[items.length] ?? itemShape, name);
      if (item === undefined) break;
      if (uniqueItems && items.some((other) => valuesEqual(other, item))) [misses, this.varies] = [misses + 1, true];
      else items.push(item);
    }
    this.open.pop();
    this.varies = varied;
    return items.length < minItems ? undefined : items;
  }
}
