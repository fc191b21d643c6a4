// From what a refusal says about one input to the values that might satisfy it, the likeliest first.
import { isNumeric, valuesEqual, type Value } from '../../base/data/value.js';
import { alternativesOf, createShape, type Shape } from '../../contract/model/shape.js';
import { compilePattern } from '../../contract/schema/patterns/patterns.js';
import { fits } from '../../contract/schema/validate.js';
import { asTypeWants } from '../../contract/wire/parameters.js';
import { mayIdentify } from '../../inference/names/lifecycle.js';
import type { Facets, Objection } from '../../inference/refusals/objection.js';
import type { Link } from '../../inference/resources/links.js';
import type { Model } from '../../inference/resources/model.js';
import { onlyAsks } from '../../inference/resources/role.js';
import { generate } from '../../inference/values/generate.js';
import type { Random } from '../../inference/values/random.js';
import { claimsSoleRank } from '../../inference/values/sole-rank.js';
import type { Case } from '../cases/case.js';
import { isSameSpot, inputAt } from '../cases/inputs.js';
import { generationFor } from '../cases/requests.js';
import { withEdits, isFixed, nameAt, declarationOf } from './inputs.js';
import type { Pool } from './pool.js';
import type { Edit } from './try.js';

const MOST_OF_A_KIND = 3;

export interface RepairContext {
  readonly pool: Pool;
  readonly model: Model;
  readonly random: Random;
  readonly today?: number;
}

type Choice = Pick<Edit, 'value' | 'shape'>;

/** A value that nothing may vary, such as one from a list of allowed values. */
export const exactly = (value: Value, shape: Shape): Choice => ({ value, shape: { ...shape, enum: [value] } });

/** A server's pattern could ask for a text of any size. */
function isBoundedPattern(pattern: string): boolean {
  const repeats = [...pattern.matchAll(/\{(\d+)/g)].reduce(
    (product, [, count]) => product * Math.max(Number(count), 1),
    1,
  );
  return repeats <= 100_000 && compilePattern(pattern) !== undefined;
}

/** The declared type with the server's facets over it. Where the server wants another kind, that alone. */
function narrowed(declared: Shape, { type, pattern, ...facets }: Facets): Shape {
  const single = alternativesOf(declared).find(({ kind }) => kind !== 'nil' && kind === (type ?? kind));
  const isNumber = (facets.minimum ?? facets.maximum) !== undefined;
  const base =
    single && single.kind !== 'any' ? single : createShape(type ?? (isNumber ? 'integer' : 'string'), declared.at);
  const patterns =
    pattern !== undefined && isBoundedPattern(pattern) ? [...(base.patterns ?? []), pattern] : base.patterns;
  const allowed = facets.enum?.map((value) => asTypeWants(base, value));
  return {
    ...base,
    ...facets,
    patterns,
    enum: allowed ?? base.enum,
    jsonSchema: undefined,
    examples: [],
    default: undefined,
  };
}

/**
 * A value from somebody else's record must not pick the item that a write changes, nor identify that record: a server
 * may update by it.
 */
export function takesPooled({ role }: Case, name: string, link: Link | undefined): boolean {
  if (onlyAsks(role.effect)) return true;
  const isFreeReference = link?.kind === 'reference' && role.effect === 'create';
  return link ? isFreeReference : !mayIdentify(name, role.collection ?? { name: '' });
}

/** A write must not take a flag such as `default` from another item. */
export const takesNoRank = ({ role }: Case, name: string, value: Value | undefined): boolean =>
  onlyAsks(role.effect) || value === undefined || !claimsSoleRank(name, value);

/** The link that a missing input would be, with the kind of value that makes it one. */
function linkOfMissing(testCase: Case, place: Objection, model: Model): [Link | undefined, 'string' | 'integer'] {
  const [asText, asNumber] = ['a', 1].map((value) =>
    withEdits(testCase, [{ ...place, value }], model).links.find((link) => isSameSpot(link, place)),
  );
  return !asText && asNumber ? [asNumber, 'integer'] : [asText, 'string'];
}

export function repairsFor(testCase: Case, objection: Objection, context: RepairContext): Edit[] {
  const { part, path, fault, facets } = objection;
  const { role, request, links } = testCase;
  const [name, current] = [nameAt(objection), inputAt(request, objection)?.value];
  const sentKind = isNumeric(current) ? 'integer' : 'string';
  const sentLink = links.find((each) => isSameSpot(each, objection));
  const [link, kind = sentKind] =
    current === undefined ? linkOfMissing(testCase, objection, context.model) : [sentLink];
  const isAddress = part === 'uri' || (link !== undefined && link.kind !== 'reference');
  // A refusal's text never becomes the address of a write. Only the form of a new name may be learned.
  const mayReform = link?.kind === 'name' && part !== 'uri' && !facets.enum;
  if (isFixed(testCase, objection) || (isAddress && !onlyAsks(role.effect) && !mayReform)) return [];

  const { shape: declared, isRequired, at } = declarationOf(testCase, objection);
  const given = declared ?? createShape(kind, at);
  const shape = narrowed(given, facets);
  const madeUp = (type: Shape, isWide: boolean): Choice => {
    const options = { ...generationFor(role, context.today), random: context.random, name, isWide };
    return { value: generate(type, { ...options, filling: 'one', purpose: 'request' }).value, shape: type };
  };
  const pooled = (takesPooled(testCase, name, link) ? context.pool.valuesFor(name, link?.collection?.name) : [])
    .map((value) => asTypeWants(shape, value))
    .filter((value) => fits(shape, value) && !valuesEqual(value, current))
    .map((value) => exactly(value, shape));
  const members = (shape.enum ?? [])
    .filter((value) => !valuesEqual(value, current))
    .map((value) => exactly(value, shape));
  // What the contract allows comes before what it does not.
  const allowed = members.toSorted((a, b) => Number(fits(given, b.value!)) - Number(fits(given, a.value!)));
  const otherKinds = (given.members ?? [])
    .filter((member) => !fits(member, current ?? null))
    .map((member) => madeUp(member, false));
  const leftOut: Choice[] = isRequired || current === undefined ? [] : [{}];
  const hasFacets = Object.keys(facets).length > 0;
  const byFacets = shape.enum ? allowed : hasFacets ? [madeUp(shape, false)] : [];
  const flipped = typeof current === 'boolean' ? [exactly(!current, shape)] : [];

  const choices: Record<Objection['fault'], Choice[][]> = {
    // A reference that is made up names nothing, unless the run has an item to put in its place.
    missing: link ? [byFacets, pooled, [madeUp(shape, false)]] : [byFacets, [madeUp(shape, false)], pooled],
    unwanted: [current === undefined ? [] : [{}]],
    taken: [allowed, [0, 1, 2].map(() => madeUp(shape, true))],
    // A read without the filter that its case is about would check nothing.
    dangling: [onlyAsks(role.effect) ? [] : leftOut, pooled, otherKinds],
    invalid: [byFacets, pooled, flipped, leftOut, otherKinds],
  };
  return choices[fault]
    .flatMap((kind) => kind.slice(0, MOST_OF_A_KIND))
    .filter(({ value }) => !valuesEqual(value, current) && takesNoRank(testCase, name, value))
    .map((choice) => ({ part, path, objection, ...choice }));
}
