import type { Expectation } from '../check/response.js';
import type { Operation } from '../contract/contract.js';
import type { PathSegment } from '../contract/pointer.js';
import type { Example } from '../contract/shape.js';
import type { Value } from '../contract/value.js';
import type { ContractSource } from '../values/choose.js';
import type { Payload } from '../wire/body.js';

/** `created` and `listed` are ids learned in the run; `probe` is a probe's one change. */
export type ValueSource = ContractSource | 'values' | 'captured' | 'created' | 'listed' | '(uriParameters)' | 'probe';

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

export type ProbeKind = 'invalid' | 'boundary' | 'no-credentials' | 'wrong-credentials' | 'gone';

/** In the order in which they run. `logout` deletes what a login made, so nothing can follow it. */
export const STEPS = ['login', 'create', 'read', 'update', 'delete', 'logout'] as const;
export type Step = (typeof STEPS)[number];

export interface Case {
  /** Unique, readable and the same in every run. */
  readonly id: string;
  readonly operation: Operation;
  readonly step: Step;
  readonly request: PlannedRequest;
  readonly expect: Expectation;
  /** The operation's first valid case: it supplies ids, and probes start from it. */
  readonly isMain: boolean;
  /** Whether the contract says that the server should accept it. */
  readonly isValid: boolean;
  readonly exampleName?: string;
  readonly probe?: ProbeKind;
  readonly change?: Change;
  /** Why it is not sent. */
  readonly skip?: string;
}
