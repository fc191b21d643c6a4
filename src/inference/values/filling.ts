// Which optional properties a request gets, where it would otherwise be empty.
import { alternativesOf, type Property, type Shape } from '../../contract/model/shape.js';
import { DELICATE_WORDS } from '../names/values.js';
import { hasWord, isIdName, isServerSetName } from '../names/words.js';

/** `one` changes as little as it can. `plain` is every text and number, and `all` adds lists, objects and flags. */
export type Filling = 'one' | 'plain' | 'all';

function rankOf({ shape }: Property): number {
  const { kind, enum: entries }: Shape = alternativesOf(shape).find((each) => each.kind !== 'nil') ?? shape;
  if (kind === 'object' || kind === 'array' || kind === 'any') return 3;
  return kind === 'boolean' ? 2 : kind === 'string' && !entries ? 0 : 1;
}

export function propertiesToFill(properties: readonly Property[], filling: Filling): Property[] {
  const isHarmless = (name: string): boolean =>
    !isIdName(name) && !isServerSetName(name) && !hasWord(name, DELICATE_WORDS);
  const open = properties.filter(({ name, required, shape }) => !required && !shape.readOnly && isHarmless(name));
  const plain = filling === 'one' ? [] : open.filter((property) => filling === 'all' || rankOf(property) < 2);
  return plain.length > 0 ? plain : open.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, 1);
}
