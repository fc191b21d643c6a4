// What a run knows of the items on its target: their ids for later requests, and which of them it must delete.
import { isSafeMethod, isSuccessStatus } from '../contract/operation.js';
import type { Value } from '../contract/value.js';
import type { Exchange } from '../net/client.js';
import { NetworkError } from '../net/network-error.js';
import type { OutgoingRequest } from '../net/transport.js';
import type { Case, PlannedRequest } from '../plan/case.js';
import type { Plan } from '../plan/plan.js';
import { placeOf } from '../plan/resource-tree.js';
import { headerText } from '../wire/http.js';
import { capturesIn } from '../session/captures.js';
import { addressTo, itemAddressed, type Item } from './item.js';
import { Ledger } from './ledger.js';
import { Lifecycle, type Answer } from './lifecycle.js';
import { idInLocation } from './location.js';
import { unsafeWrite } from './skips.js';

const withoutQuery = ({ origin, path }: OutgoingRequest): string => origin + path.split('?')[0];

export class Items {
  readonly ledger: Ledger;
  private readonly lifecycle: Lifecycle;
  /** The last item that a DELETE removed, by the key of its place. */
  private readonly deleted = new Map<string, Item>();

  constructor(
    plan: Plan,
    private readonly isMock: boolean,
  ) {
    this.lifecycle = new Lifecycle(plan.tree, isMock);
    this.ledger = new Ledger(plan);
  }

  address({ operation, probe }: Case, request: PlannedRequest): PlannedRequest {
    const deleted = probe === 'gone' ? this.deleted.get(placeOf(operation).key) : undefined;
    return deleted ? addressTo(deleted, operation, request, true) : this.lifecycle.bind(operation, request);
  }

  reasonNotToSend(testCase: Case, request: PlannedRequest): string | undefined {
    const { operation, isValid, probe } = testCase;
    const { key, item } = placeOf(operation);
    if (probe === 'gone' && !this.deleted.has(key)) return 'nothing is known to have been deleted';
    if (this.isMock || isSafeMethod(operation.method)) return undefined;
    const failed = this.lifecycle.failedCreateFor(operation, request);
    if (failed !== undefined) return `blocked: ${failed} did not create the item`;
    const isRepeat = operation.method === 'DELETE' && isValid && item && this.ledger.wasDeleted(operation, request);
    return isRepeat ? 'an earlier case has already deleted this item' : unsafeWrite(testCase, request);
  }

  /** What a write did counts even where the contract forbids it: an invalid request that was accepted also created something. */
  noteAnswer(
    testCase: Case,
    planned: PlannedRequest,
    { request, response }: Exchange,
    { value, isExpected }: { value?: Value; isExpected: boolean },
  ): void {
    const { operation, isValid, isMain } = testCase;
    const { method } = operation;
    const { status, headers } = response;
    const location = headerText(headers, 'location');
    const pointsAtItem =
      method === 'POST' &&
      status === 303 &&
      location !== undefined &&
      idInLocation(location, withoutQuery(request)) !== undefined;
    if (!isSuccessStatus(status) && !(isExpected && isValid) && !pointsAtItem) {
      return this.lifecycle.noteFailedCreate(testCase);
    }
    if (method === 'GET' && isMain) this.lifecycle.learnListed(testCase, planned, value);
    if (method === 'DELETE') {
      this.ledger.noteDeleted(operation, planned);
      // 202 promises only that it will be deleted.
      if (status !== 202) this.deleted.set(placeOf(operation).key, itemAddressed(operation, planned));
    }
    if (method !== 'POST' && method !== 'PUT') return;
    const answer: Answer = {
      status,
      value,
      captured: capturesIn(operation, response, value),
      location,
      url: withoutQuery(request),
    };
    const item = method === 'POST' ? this.lifecycle.learnCreated(testCase, planned, answer) : undefined;
    if (!this.isMock) this.ledger.noteWrite(testCase, planned, answer, item);
  }

  /** `sent` is absent where the request never left. */
  noteNoAnswer(testCase: Case, planned: PlannedRequest, sent: OutgoingRequest | undefined, error: unknown): void {
    this.lifecycle.noteFailedCreate(testCase);
    const mayHaveArrived = error instanceof NetworkError && error.fault !== 'unreachable' && error.fault !== 'tls';
    if (sent && mayHaveArrived && !this.isMock) this.ledger.noteUnanswered(testCase, planned, withoutQuery(sent));
  }
}
