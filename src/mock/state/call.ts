// One routed, valid request to the stateful mock.
import type { ReceivedRequest } from '../../contract/check/request.js';
import type { Value } from '../../base/data/value.js';
import type { Role } from '../../inference/resources/role.js';
import { headerText } from '../../contract/wire/http.js';
import type { MockResponse } from '../messages.js';
import type { PathItem } from './addresses.js';
import type { Reply } from './replies.js';

/** An answer, a refusal, or undefined for what the plain mock answers. */
export type Outcome = MockResponse | [status: number, detail: string] | undefined;

export interface Call {
  readonly role: Role;
  readonly request: ReceivedRequest;
  readonly path: string;
  readonly body: Value | undefined;
  readonly pathItems: readonly PathItem[];
  /** The plain answer with the first of these statuses that is declared, else the usual one. */
  readonly reply: (...statuses: number[]) => Reply;
}

export const originOf = ({ headers }: ReceivedRequest): string =>
  `http://${headerText(headers, 'host') ?? 'localhost'}`;
