// One further try at a refused case, as data.
import type { Value } from '../../base/data/value.js';
import type { Shape } from '../../contract/model/shape.js';
import type { InputPlace, Objection } from '../../inference/refusals/objection.js';
import type { Answered } from '../attempt.js';
import type { Case } from '../cases/case.js';
import type { Item } from '../cases/ids.js';

/** One input set anew or, with no value, left out. */
export interface Edit extends InputPlace {
  readonly value?: Value;
  /** Its type with what the server has asked for, so that another value can be made like it. */
  readonly shape?: Shape;
  /** What the refusal said about it. An edit without one is a blind try. */
  readonly objection?: Objection;
}

export interface Try {
  readonly testCase: Case;
  /** The item to address in place of the usual one. */
  readonly anchor?: Item;
  /** All that this try and those before it have changed in the planned request. */
  readonly edits: readonly Edit[];
}

/** A try and its refusal, from which the sources go on. */
export interface Refused extends Try {
  readonly attempt: Answered;
}
