// Ids for new items. They look like the contract's own, and none is given out twice.
import type { Parameter } from '../../contract/model/contract.js';
import { createShape, type Shape } from '../../contract/model/shape.js';
import { isNumeric, type Value } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom, DEFAULT_SEED, pick, type Random } from '../../inference/values/random.js';
import { asTypeWants, toText } from '../../contract/wire/parameters.js';
import type { ItemKind } from './item-kind.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const ATTEMPTS = 200;

/** For `cus_NffrFeUfNV2Hib` or a long hexadecimal id: the same prefix, length and alphabet. */
function opaqueLike(like: Value | undefined, random: Random): string[] {
  const [, prefix = '', rest] =
    (typeof like === 'string' && /^([a-z]+[-_])?((?=.*\d)[a-zA-Z\d]{6,})$/.exec(like)) || [];
  if (rest === undefined || /^\D*\d{1,14}$/.test(rest)) return [];
  const letters = /^[\da-f]+$/.test(rest) ? 'abcdef' : 'abcdefghijklmnopqrstuvwxyz';
  const alphabet = `0123456789${/[a-z]/.test(rest) ? letters : ''}${/[A-Z]/.test(rest) ? letters.toUpperCase() : ''}`;
  return [prefix + Array.from(rest, () => pick(random, alphabet)).join('')];
}

export class NewKeys {
  private count = 0;

  /** For the property `name`, which `parameter` of the address may stand for. `known` are its values in the first data. */
  constructor(
    private readonly kind: ItemKind,
    private readonly name: string | undefined,
    private readonly parameter: Parameter | undefined,
    private readonly known: readonly Value[],
  ) {}

  /** Undefined where its type has no value left. */
  next(isTaken: (key: Value) => boolean): Value | undefined {
    const { name, parameter, known } = this;
    const [own, ...others] = [...this.kind.shapesOf(name), ...(parameter ? [parameter.shape] : [])];
    for (let attempt = 0; attempt < ATTEMPTS + known.length; attempt++) {
      const key = this.candidates(own, known, name ?? parameter?.name, ++this.count)
        .map((each) => asTypeWants(own, each))
        .filter((each) => [own, ...others].every((shape) => !shape || fits(shape, asTypeWants(shape, each))))
        .find((each) => this.fitsWholeItem(name, each));
      if (key !== undefined && !isTaken(key) && !known.some((each) => toText(each) === toText(key))) return key;
    }
    return undefined;
  }

  /** A JSON Schema may ask more of a property than its shape shows. */
  private fitsWholeItem(name: string | undefined, key: Value): boolean {
    return this.kind.views.every(({ shape, sample }) => {
      if (name === undefined || !shape.jsonSchema || !Object.hasOwn(sample, name) || !fits(shape, sample)) return true;
      return [key, toText(key)].some((each) => fits(shape, { ...sample, [name]: each }));
    });
  }

  private candidates(
    shape: Shape | undefined,
    known: readonly Value[],
    name: string | undefined,
    count: number,
  ): Value[] {
    const { key, address, list } = this.kind.collection;
    const madeUp = (from: Shape, called = name): Value =>
      generate(from, {
        random: createRandom(DEFAULT_SEED, `${key} ${count}`),
        purpose: 'response',
        name: called,
        isWide: true,
      }).value;
    const at = (shape ?? address?.parameters[0] ?? list ?? this.kind.collection.creates[0])!.at;
    const sample = this.kind.sampleOf(name);
    const isUuid = (value: Value | undefined): boolean => typeof value === 'string' && UUID.test(value);
    const like = known[0] ?? shape?.examples[0]?.value ?? (isUuid(sample) ? sample : shape?.minimum);
    const [, prefix = '', digits = ''] = /^(\D*)(\d{1,14})$/.exec(toText(like ?? '')) ?? [];
    const highest = Math.max(
      Number(digits),
      ...known.map((each) => Number(toText(each).slice(prefix.length))).filter(Number.isSafeInteger),
    );
    const counted = prefix + String(highest + count).padStart(digits.length, '0');
    const isText = like === undefined ? shape?.kind === 'string' : !isNumeric(like);
    return [
      ...(isUuid(like) ? [madeUp(createShape('string', at), 'uuid')] : []),
      ...opaqueLike(like, createRandom(DEFAULT_SEED, `${key} ${count}`)),
      isText ? counted : Number(counted),
      count,
      ...[shape, ...(address?.parameters.map((each) => each.shape) ?? [])].flatMap((each) =>
        each ? [madeUp(each)] : [],
      ),
      ...(shape?.enum ?? []).slice(count % (shape?.enum?.length ?? 1)),
    ];
  }
}
