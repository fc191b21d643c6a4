import type { Effect, Operation } from '../../contract/model/contract.js';
import type { Collection, Slot } from './collections.js';
import type { Selector } from './declared.js';
import type { Verb } from '../names/verbs.js';

/** What one operation does to the API's resources. */
export interface Role {
  readonly operation: Operation;
  readonly effect: Effect;
  /** The collection that it lists, creates in or changes as a whole, or whose item it addresses. */
  readonly collection?: Collection;
  /** The items that its path passes through, outermost first. */
  readonly slots: readonly Slot[];
  /** Whether the path ends in the last of them. */
  readonly isAtItem: boolean;
  /** What the last segment of the path commands, if anything. */
  readonly verb?: Verb;
  /** Where the path does not say which items are meant: the inputs that do. */
  readonly selectors: readonly Selector[];
  /** The GET that shows what it changes, as that is now. */
  readonly reader?: Operation;
  /** For a setting: the write that can put back what `reader` showed. */
  readonly restorer?: Operation;
  /**
   * For a create: why the contract does not prove that it only makes an item. With `isEndedByList`, a list in the answer
   * of the collection's GET would prove it.
   */
  readonly doubt?: { readonly reason: string; readonly isEndedByList?: boolean };
}

/** Whether the effect leaves the target's data as it is. */
export const onlyAsks = (effect: Effect): boolean => effect === 'read' || effect === 'query';

/** Whether the effect is on one item that the request names. */
export const isOnItem = (effect: Effect): boolean => effect === 'update' || effect === 'action' || effect === 'delete';

/** Whether a server keeps what a request of this effect sends. */
export const storesInput = (effect: Effect): boolean => !onlyAsks(effect) && effect !== 'login' && effect !== 'logout';
