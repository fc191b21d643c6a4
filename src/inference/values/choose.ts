import type { Example, Shape } from '../../contract/model/shape.js';
import type { Value } from '../../base/data/value.js';
import { fits } from '../../contract/schema/validate.js';
import { KIND_NAMES } from '../names/lifecycle.js';
import { SOLE_RANKS } from '../names/values.js';
import { hasWord } from '../names/words.js';
import { generate, type GenerateOptions, type MadeUp } from './generate.js';
import { modestChoices } from './sole-rank.js';
import { generateXml } from './xsd.js';

export type ContractSource = 'example' | 'default' | 'enum' | 'generated';

export interface Choice {
  readonly value: Value;
  readonly source: ContractSource;
  readonly example?: Example;
  readonly madeUp?: readonly MadeUp[];
}

export interface ChooseOptions extends GenerateOptions {
  /** Narrows the examples to choose from. */
  readonly accepts?: (example: Example) => boolean;
}

/** Its own examples, used as written; else those of its parents that still fit it. */
export function examplesOf(shape: Shape): readonly Example[] {
  if (shape.examples.length > 0) return shape.examples;
  return shape.parents.flatMap((parent) => parent.examples).filter(({ value }) => fits(shape, value));
}

/** The value for a type: its example, else its default, else the first entry of its enum, else a generated one. */
export function chooseValue(shape: Shape, options: ChooseOptions): Choice {
  const example = examplesOf(shape).find(options.accepts ?? (() => true));
  if (example) return { value: example.value, source: 'example', example };
  if (shape.default !== undefined) return { value: shape.default, source: 'default' };
  if (shape.enum?.length) {
    const { purpose, name = '' } = options;
    const fitting = shape.enum.filter((entry) => fits(shape, entry));
    // `?view=default` and `/branches/main` claim nothing.
    const mayClaim = purpose === 'request' && (hasWord(name, KIND_NAMES) || hasWord(name, SOLE_RANKS));
    return { value: (mayClaim ? modestChoices(name, fitting) : fitting)[0] ?? shape.enum[0]!, source: 'enum' };
  }
  const xml = shape.xmlSchema && generateXml(shape.xmlSchema, shape.at, options.random);
  if (xml !== undefined) return { value: xml, source: 'generated' };
  const { value, isMadeUp, madeUp } = generate(shape, options);
  return { value, source: isMadeUp ? 'generated' : 'example', madeUp };
}
