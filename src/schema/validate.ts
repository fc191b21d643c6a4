// Checks a value against a shape. RAML types are walked directly, not compiled to JSON Schema: that costs no
// start-up time, and keeps what Ajv cannot say, such as 64-bit ranges and "the first matching pattern wins".
import { toPointer, type PathSegment } from '../contract/pointer.js';
import { expandUnions, propertyNamed, typeLabel, type Shape } from '../contract/shape.js';
import { getOwn, isNumeric, isObject, valuesEqual, type Value, type ValueObject } from '../contract/value.js';
import { stringifyJson } from '../text/json.js';
import { countOf } from '../text/printable.js';
import { validateJsonSchema } from './json-schema-validator.js';
import { nearestAlternative, oneOf, withoutRepeats, type Mismatch } from './mismatch.js';
import { matchesPattern } from './patterns.js';
import { checkNumber, checkText, hasKind, type Refuse } from './scalar-rules.js';

/** Every way in which `value` breaks `shape`. */
export function validate(shape: Shape, value: Value): Mismatch[] {
  const validation = new Validation();
  validation.check(shape, value);
  return validation.found;
}

export function fits(shape: Shape, value: Value): boolean {
  return validate(shape, value).length === 0;
}

/** The types that an object's discriminator selects; none where it selects nothing. */
export function selectedVariants({ discriminator, variants = [] }: Shape, object: ValueObject): Shape[] {
  const tag = discriminator === undefined ? undefined : getOwn(object, discriminator);
  return tag === undefined ? [] : variants.filter((variant) => valuesEqual(variant.discriminatorValue, tag));
}

/** What the discriminator may be. A base type with no declared subtype has nothing to tell apart, and takes any. */
export function discriminatorValues({ variants }: Shape): Value[] | undefined {
  if (!variants || (variants.length === 1 && !variants[0]!.parents.some((parent) => parent.discriminator))) {
    return undefined;
  }
  return [...new Set(variants.map((variant) => variant.discriminatorValue ?? null))];
}

function sortedForm(value: Value): Value {
  if (Array.isArray(value)) return value.map(sortedForm);
  if (!isObject(value)) return value;
  const names = Object.keys(value).sort();
  return Object.fromEntries(names.map((name) => [name, sortedForm(value[name]!)]));
}

class Validation {
  found: Mismatch[] = [];
  private readonly path: PathSegment[] = [];
  /** Results for objects under unions; without them, recursive unions take exponential time. */
  private tried?: Map<object, Map<Shape, Mismatch[]>>;

  private readonly refuse: Refuse = (shape, rule, expected, actual) => {
    const at = shape.facetAt[rule] ?? shape.facetAt.type ?? shape.at;
    this.found.push({ pointer: toPointer(this.path), rule, expected, actual, at });
  };

  check(shape: Shape, value: Value): void {
    if (shape.jsonSchema) {
      const prefix = toPointer(this.path);
      for (const found of validateJsonSchema(shape.jsonSchema, value, shape.at)) {
        this.found.push({ ...found, pointer: prefix + found.pointer });
      }
      return;
    }
    if (!hasKind(shape, value)) return this.refuse(shape, 'type', shape.kind === 'nil' ? 'null' : shape.kind, value);
    if (shape.enum && !shape.enum.some((entry) => valuesEqual(entry, value))) {
      return this.refuse(shape, 'enum', oneOf(shape.enum), value);
    }
    if (shape.members) this.checkUnion(shape, shape.members, value);
    else if (typeof value === 'string') checkText(shape, value, this.refuse);
    else if (isNumeric(value)) checkNumber(shape, value, this.refuse);
    else if (Array.isArray(value)) this.checkArray(shape, value);
    else if (isObject(value)) this.checkObject(shape, value);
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
    if (!isObject(value) || this.path.length < 4) return run();
    const results =
      (this.tried ??= new Map<object, Map<Shape, Mismatch[]>>()).get(value) ?? new Map<Shape, Mismatch[]>();
    if (!results.has(member)) this.tried.set(value, results.set(member, run()));
    return results.get(member)!;
  }

  private adopt(mismatches: readonly Mismatch[]): void {
    for (const mismatch of mismatches) this.found.push(mismatch);
  }

  private checkUnion(union: Shape, members: readonly Shape[], value: Value): void {
    const attempts: Mismatch[][] = [];
    const isNested = members.some((member) => member.members);
    for (const member of isNested ? expandUnions(members, (inner) => !inner.enum && !inner.jsonSchema) : members) {
      if (!member.jsonSchema && !hasKind(member, value)) continue;
      const attempt = this.attemptMember(member, value);
      if (attempt.length === 0) return;
      attempts.push(attempt);
    }
    const nearest = nearestAlternative(attempts, toPointer(this.path));
    if (nearest) this.adopt(nearest);
    else this.refuse(union, 'type', members.map((member) => typeLabel(member)).join(' | '), value);
  }

  private checkArray(shape: Shape, items: Value[]): void {
    const { minItems = 0, maxItems = Infinity } = shape;
    if (items.length < minItems) this.refuse(shape, 'minItems', `at least ${countOf(minItems, 'item')}`, items);
    if (items.length > maxItems) this.refuse(shape, 'maxItems', `at most ${countOf(maxItems, 'item')}`, items);
    if (shape.uniqueItems && new Set(items.map((item) => stringifyJson(sortedForm(item)))).size < items.length) {
      this.refuse(shape, 'uniqueItems', 'no item twice', items);
    }
    if (shape.items) for (let index = 0; index < items.length; index++) this.checkAt(index, shape.items, items[index]!);
  }

  private checkObject(shape: Shape, object: ValueObject): void {
    const { discriminator, variants } = shape;
    if (discriminator === undefined || !variants || !Object.hasOwn(object, discriminator)) {
      return this.checkProperties(shape, object);
    }
    const selected = selectedVariants(shape, object);
    if (selected.length > 0) return this.checkVariants(shape, selected, object);
    const tags = discriminatorValues(shape);
    if (tags) {
      this.path.push(discriminator);
      this.refuse(shape, 'discriminator', oneOf(tags), object[discriminator]!);
      this.path.pop();
    }
    this.checkProperties(shape, object);
  }

  private checkVariants(shape: Shape, selected: readonly Shape[], object: ValueObject): void {
    const attempts = selected.map((variant) => this.attempt(() => this.checkProperties(variant, object)));
    const best = attempts.reduce((a, b) => (b.length < a.length ? b : a));
    const restrictsInline = shape.name === undefined && shape.properties !== shape.variants?.[0]?.properties;
    if (!restrictsInline) return this.adopt(best);
    const own = this.attempt(() => this.checkProperties({ ...shape, additionalProperties: true }, object));
    this.adopt(withoutRepeats([...best, ...own]));
  }

  private checkProperties(shape: Shape, object: ValueObject): void {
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
      if (propertyNamed(shape, name)) continue;
      const matching = patternProperties?.find((property) => matchesPattern(property.name, name));
      this.path.push(name);
      if (matching) this.check(matching.shape, object[name]!);
      else if (additionalProperties === false) {
        this.refuse(shape, 'additionalProperties', 'no such property', object[name]!);
      }
      this.path.pop();
    }
  }
}
