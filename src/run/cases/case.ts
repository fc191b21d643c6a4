import type { Expectation } from '../../contract/check/response.js';
import type { Operation } from '../../contract/model/contract.js';
import type { PathSegment } from '../../base/data/pointer.js';
import type { Example } from '../../contract/model/shape.js';
import type { Value } from '../../base/data/value.js';
import type { Link } from '../../inference/resources/links.js';
import type { Role } from '../../inference/resources/role.js';
import type { ContractSource } from '../../inference/values/choose.js';
import type { MadeUp } from '../../inference/values/generate.js';
import type { Payload } from '../../contract/wire/encode-body.js';
import type { ProbeKind } from '../../results/probe-kinds.js';

/**
 * Ids are learned in three ways: `created` is an item of the run's own, `found` one that an answer named without proof
 * that the run made it, and `listed` one from a list. `probe` is a probe's one change.
 */
export type ValueSource =
  ContractSource | 'values' | 'captured' | 'created' | 'found' | 'listed' | '(uriParameters)' | 'probe';

export interface Input {
  /** Empty for a `queryString` that is one piece of text. */
  readonly name: string;
  readonly value: Value;
  readonly source: ValueSource;
  readonly example?: Example;
  /** The point of the case, such as a wrong password: nothing replaces it. */
  readonly isPinned?: boolean;
  /** A security scheme's example, sent only where there are no real credentials. */
  readonly isStandIn?: boolean;
}

export interface BodyInput extends Payload {
  readonly source: ValueSource;
  readonly example?: Example;
  readonly isPinned?: boolean;
  readonly madeUp?: readonly MadeUp[];
  /** The names that `values` or a capture set, at any depth. */
  readonly given?: ReadonlyMap<string, ValueSource>;
}

/** The values of a request, before anything is learned in the run. */
export interface PlannedRequest {
  /** Those of the base path too. */
  readonly uri: readonly Input[];
  readonly query: readonly Input[];
  readonly headers: readonly Input[];
  readonly body?: BodyInput;
}

export type InputPart = 'uri' | 'query' | 'headers';

/** Sets one value or, with none, removes it. */
export type Change =
  | { readonly part: InputPart; readonly name: string; readonly value?: Value }
  | { readonly part: 'body'; readonly path: readonly PathSegment[]; readonly value?: Value }
  | { readonly part: 'syntax' };

/**
 * In the order in which they run. `global` holds the writes that reach beyond one item, which could spoil any other
 * case. `logout` deletes what a login made, so nothing can follow it.
 */
export const STEPS = ['login', 'create', 'read', 'update', 'action', 'delete', 'global', 'logout'] as const;
export type Step = (typeof STEPS)[number];

export interface Case {
  /** Unique, readable and the same in every run. */
  readonly id: string;
  readonly operation: Operation;
  readonly role: Role;
  readonly step: Step;
  readonly request: PlannedRequest;
  /** Those of `request`. */
  readonly links: readonly Link[];
  readonly expect: Expectation;
  /** The operation's first valid case: it supplies ids, and probes start from it. */
  readonly isMain: boolean;
  /** Whether the contract says that the server should accept it. */
  readonly isValid: boolean;
  readonly exampleName?: string;
  readonly probe?: ProbeKind;
  readonly change?: Change;
  /** A probe goes out with none, or with wrong ones. With a `change`, that alone spoils them. */
  readonly credentials?: 'none' | 'wrong';
  /** A probe of the item that the case before it has deleted. */
  readonly followsDelete?: true;
  /** No filter chose it: it is there because a chosen case needs it. */
  readonly isSupport?: boolean;
  /** On a further try: the links that were only guessed keep the contract's values. */
  readonly withoutGuesses?: boolean;
  /** Why it is not sent. */
  readonly skip?: string;
}
