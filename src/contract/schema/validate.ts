// Checks a value against a shape. RAML types are walked directly, not compiled to JSON Schema: that costs no
// start-up time, and keeps what Ajv cannot say, such as 64-bit ranges and "the first matching pattern wins".
import { cached } from '../../base/data/cache.js';
import { toPointer, type PathSegment } from '../../base/data/pointer.js';
import { choicesOf, propertyNamed, typeLabel, type JsonSchema, type Property, type Shape } from '../model/shape.js';
import { isNumeric, isObject, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import { countOf } from '../../base/text/printable.js';
import { fitsJsonSchema, validateJsonSchema } from './json-schema-validator.js';
import { MOST_MISMATCHES, nearestAlternative, oneOf, withinLimit, withoutRepeats, type Mismatch } from './mismatch.js';
import { testPattern } from './patterns/patterns.js';
import { SlowPatternError } from './patterns/timed.js';
import { checkNumber, checkText, hasKind, type Refuse } from './scalar-rules.js';
import { areUnique } from './unique.js';
import { additionsOf, discriminatorValues, hasUnknownTag, isOutranked, readingsOf, type Reading } from './variants.js';

const ALONE: readonly Shape[] = [];

/** The verdict: every way in which `value` breaks `shape`, up to a limit. */
export function validate(shape: Shape, value: Value): Mismatch[] {
  return withinLimit(new Validation(true).run(shape, value), shape.at);
}

/** For choosing values. Of a part of a JSON Schema, which gives no verdict, this is an estimate. */
export function fits(shape: Shape, value: Value): boolean {
  return new Validation(false).run(shape, value).length === 0;
}

class Validation {
  private found: Mismatch[] = [];
  /** The walk ends once it has found more than this. */
  private readonly enough: number;
  private readonly path: PathSegment[] = [];
  /** Results for objects and lists under unions; without them, recursive unions take exponential time. */
  private tried?: Map<object, Map<Shape, Mismatch[]>>;

  constructor(private readonly isVerdict: boolean) {
    this.enough = isVerdict ? MOST_MISMATCHES : 0;
  }

  run(shape: Shape, value: Value): Mismatch[] {
    const { found } = this;
    try {
      this.check(shape, value);
    } catch (error) {
      if (!(error instanceof SlowPatternError)) throw error;
      const expected = `text that /${error.pattern}/ can judge within the time limit; simplify the pattern`;
      found.push({ pointer: toPointer(this.path), rule: 'limit', expected, at: shape.at });
    }
    return found;
  }

  private readonly refuse: Refuse = (shape, rule, expected, actual) => {
    const at = shape.facetAt[rule] ?? shape.facetAt.type ?? shape.at;
    this.found.push({ pointer: toPointer(this.path), rule, expected, actual, at });
  };

  private check(shape: Shape, value: Value): void {
    if (!shape.variants && !shape.alsoFits) return this.checkOwn(shape, value, ALONE);
    if (isObject(value)) return this.checkReadings(readingsOf(shape, value), value);
    this.checkOwn(shape, value, ALONE);
    for (const other of shape.alsoFits ?? ALONE) this.check(other, value);
  }

  /** The shape's own facets. What `companions` declare is no additional property. */
  private checkOwn(shape: Shape, value: Value, companions: readonly Shape[]): void {
    if (shape.jsonSchema) return this.checkSchema(shape, shape.jsonSchema, value);
    if (shape.isSketch && this.isVerdict) throw new Error('a sketch of a JSON Schema cannot give a verdict');
    if (!hasKind(shape, value)) return this.refuse(shape, 'type', shape.kind === 'nil' ? 'null' : shape.kind, value);
    if (shape.enum && !shape.enum.some((entry) => valuesEqual(entry, value))) {
      return this.refuse(shape, 'enum', oneOf(shape.enum), value);
    }
    if (shape.members) this.checkUnion(shape, shape.members, value);
    else if (typeof value === 'string') checkText(shape, value, this.refuse);
    else if (isNumeric(value)) checkNumber(shape, value, this.refuse);
    else if (Array.isArray(value)) this.checkArray(shape, value);
    else if (isObject(value)) this.checkProperties(shape, value, companions);
  }

  private checkSchema(shape: Shape, schema: JsonSchema, value: Value): void {
    if (!this.isVerdict) {
      if (!fitsJsonSchema(schema, value, shape.at)) this.refuse(shape, 'schema', 'a match for the schema', value);
      return;
    }
    const prefix = toPointer(this.path);
    for (const found of validateJsonSchema(schema, value, shape.at)) {
      this.found.push({ ...found, pointer: prefix + found.pointer });
    }
  }

  private checkAt(segment: PathSegment, shape: Shape, value: Value): void {
    this.path.push(segment);
    this.check(shape, value);
    this.path.pop();
  }

  /** What `run` finds, kept apart from the findings so far. */
  private attempt(run: () => void): Mismatch[] {
    const outer = this.found;
    const inner: Mismatch[] = (this.found = []);
    run();
    this.found = outer;
    return inner;
  }

  private attemptMember(member: Shape, value: Value): Mismatch[] {
    const run = (): Mismatch[] => this.attempt(() => this.check(member, value));
    if (typeof value !== 'object' || value === null || this.path.length < 4) return run();
    this.tried ??= new Map();
    const results = cached(this.tried, value, () => new Map<Shape, Mismatch[]>());
    return cached(results, member, run);
  }

  private adopt(mismatches: readonly Mismatch[]): void {
    for (const mismatch of mismatches) this.found.push(mismatch);
  }

  private checkUnion(union: Shape, members: readonly Shape[], value: Value): void {
    const attempts: Mismatch[][] = [];
    const isNested = members.some((member) => member.members);
    const choices = isNested ? choicesOf(union) : members;
    for (const member of choices) {
      if (!member.jsonSchema && !hasKind(member, value)) continue;
      if (member.variants && isObject(value) && isOutranked(member, choices, value)) continue;
      const attempt = this.attemptMember(member, value);
      if (attempt.length === 0) return;
      attempts.push(attempt);
    }
    const nearest = nearestAlternative(attempts, toPointer(this.path));
    if (nearest) this.adopt(nearest);
    else this.refuse(union, 'type', [...new Set(members.map((member) => typeLabel(member)))].join(' | '), value);
  }

  private checkArray(shape: Shape, items: Value[]): void {
    const { minItems = 0, maxItems = Infinity } = shape;
    if (items.length < minItems) this.refuse(shape, 'minItems', `at least ${countOf(minItems, 'item')}`, items);
    if (items.length > maxItems) this.refuse(shape, 'maxItems', `at most ${countOf(maxItems, 'item')}`, items);
    if (shape.uniqueItems && !areUnique(items)) this.refuse(shape, 'uniqueItems', 'no item twice', items);
    for (let index = 0; shape.items && index < items.length && this.found.length <= this.enough; index++) {
      this.checkAt(index, shape.items, items[index]!);
    }
  }

  private checkReadings(readings: readonly Reading[], object: ValueObject): void {
    const attempts = readings.map(({ shapes, selecting }) =>
      this.attempt(() => {
        const companions = shapes.filter((shape) => !shape.jsonSchema && !shape.members);
        for (const shape of shapes) {
          const additions = selecting.includes(shape) && additionsOf(shape);
          if (additions) this.checkOwn(additions, object, companions);
          else if (additions === false) this.checkTagged(shape, object, companions);
        }
      }),
    );
    const best = attempts.reduce((a, b) => (b.length < a.length ? b : a));
    this.adopt(best.length > 1 ? withoutRepeats(best) : best);
  }

  private checkTagged(shape: Shape, object: ValueObject, companions: readonly Shape[]): void {
    if (!shape.members && !shape.jsonSchema && hasUnknownTag(shape, object)) {
      this.path.push(shape.discriminator!);
      this.refuse(shape, 'discriminator', oneOf(discriminatorValues(shape)!), object[shape.discriminator!]!);
      this.path.pop();
    }
    this.checkOwn(shape, object, companions);
  }

  private checkProperties(shape: Shape, object: ValueObject, companions: readonly Shape[]): void {
    for (const { name, required, shape: inner, at } of shape.properties ?? []) {
      if (Object.hasOwn(object, name)) this.checkAt(name, inner, object[name]!);
      else if (required) {
        this.found.push({ pointer: toPointer([...this.path, name]), rule: 'required', expected: typeLabel(inner), at });
      }
    }
    const { patternProperties, additionalProperties, minProperties = 0, maxProperties = Infinity } = shape;
    if (!patternProperties && additionalProperties !== false && !minProperties && maxProperties === Infinity) return;

    const names = Object.keys(object);
    const counted = (count: number): string => countOf(count, 'property', 'properties');
    if (names.length < minProperties) this.refuse(shape, 'minProperties', `at least ${counted(minProperties)}`, object);
    if (names.length > maxProperties) this.refuse(shape, 'maxProperties', `at most ${counted(maxProperties)}`, object);
    for (const name of names) {
      if (this.found.length > this.enough) return;
      if (propertyNamed(shape, name) ?? companions.some((other) => propertyNamed(other, name))) continue;
      const matchIn = (owner: Shape): Property | undefined =>
        owner.patternProperties?.find((property) => testPattern(property.name, name));
      this.path.push(name);
      const matching = matchIn(shape);
      if (matching) this.check(matching.shape, object[name]!);
      else if (additionalProperties === false && !companions.some(matchIn)) {
        this.refuse(shape, 'additionalProperties', 'no such property', object[name]!);
      }
      this.path.pop();
    }
  }
}
