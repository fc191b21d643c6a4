// One try at one case, from top to bottom: supply, prepare, pass the gate, send, check, learn.
import { messageOf } from '../base/data/problem.js';
import type { Exchange } from '../environment/net/client.js';
import type { OutgoingRequest } from '../environment/net/transport.js';
import type { Case } from './cases/case.js';
import { itemInPath, subjectOf, type Item } from './cases/ids.js';
import type { Collection } from '../inference/resources/collections.js';
import { onlyAsks } from '../inference/resources/role.js';
import { capturesIn } from './session/captures.js';
import { Drafter, type Draft } from './session/drafter.js';
import { toHeaderText } from '../contract/wire/parameters.js';
import { type Answered, type Attempt, type Sent } from './attempt.js';
import { Preparer, type Prepared } from './prepare.js';
import { answerOf } from './items/answer.js';
import { Cleanup } from './safety/cleanup.js';
import { Creations } from './safety/creations.js';
import { isOwnItem, ItemStore } from './items/known-items.js';
import { Leftovers } from './safety/leftovers.js';
import { Lookups } from './items/lookups.js';
import { Supply } from './items/supply.js';
import { ItemWatch } from './items/watch.js';
import type { OpenTarget } from './open-target.js';
import { Undo } from './safety/undo.js';
import { checkAnswer } from './verdicts/check-answer.js';
import { Gate } from './safety/gate.js';
import { confirmStillOwn } from './safety/still-own.js';
import type { Write } from './safety/write.js';
import type { Passed } from './session/session.js';
import { Pool } from './learning/pool.js';

export interface SenderOptions {
  readonly strict?: boolean;
  /** Gives a reason once nothing more may be sent. */
  readonly stopReason: () => string | undefined;
  /** Sends a create that only supplies an item. */
  readonly create: (testCase: Case, trail: readonly Collection[]) => Promise<unknown>;
  /** Told of a hook that failed where the case has a verdict all the same. */
  readonly onHookError: (testCase: Case, error: unknown) => void;
}

export class CaseSender {
  readonly store = new ItemStore();
  readonly pool: Pool;
  readonly leftovers: Leftovers;
  readonly cleanup: Cleanup;
  readonly supply: Supply;
  private readonly drafter: Drafter;
  readonly undo: Undo;
  private readonly gate: Gate;
  private readonly preparer: Preparer;
  private readonly creations: Creations;
  private readonly watch: ItemWatch;

  constructor(
    private readonly target: OpenTarget,
    private readonly options: SenderOptions,
  ) {
    const { store } = this;
    const { plan } = target;
    this.pool = new Pool((text) => target.secrets.mask(text) !== text || target.mark?.isOn(text) === true);
    this.drafter = new Drafter(target);
    // Only `--writes own` promises that a freed id is never written to.
    const confirmsOwn = target.policy.writes === 'own' && target.mark;
    this.gate = new Gate(target, async (write) =>
      confirmsOwn ? confirmStillOwn(write, lookups, confirmsOwn) : undefined,
    );
    const lookups: Lookups = new Lookups(
      target,
      this.drafter,
      store,
      this.gate,
      this.pool,
      () => options.stopReason() !== undefined,
    );
    this.leftovers = new Leftovers(target);
    this.cleanup = new Cleanup(plan, store, lookups, this.leftovers);
    this.preparer = new Preparer(target, this.drafter, store, lookups, this.gate);
    this.creations = new Creations(target, store, lookups, this.leftovers);
    this.undo = new Undo(target, lookups, this.creations, this.leftovers);
    this.watch = new ItemWatch(target, store, lookups, this.leftovers, plan.probes || options.strict === true);
    this.supply = new Supply(plan, store, lookups, options.create);
  }

  /** Never rejects. `anchor` is an item to address in place of the usual one. */
  async attempt(
    planned: Case,
    { anchor, trail, isRetry }: { anchor?: Item; trail?: readonly Collection[]; isRetry?: boolean } = {},
  ): Promise<Attempt> {
    const started = performance.now();
    let onTheWire: OutgoingRequest | undefined;
    try {
      const item = planned.followsDelete ? this.watch.lastDeleted(planned) : anchor;
      if (planned.followsDelete && !item) return { kind: 'unsent', reason: 'nothing is known to have been deleted' };
      if (!item) await this.supply.provideFor(planned, trail);

      const prepared = await this.preparer.prepare(planned, item);
      if (typeof prepared === 'string') return { kind: 'unsent', reason: prepared };
      const reason = this.reasonNotToSend(prepared.write);
      if (reason !== undefined) return { kind: 'unsent', reason };

      const sent = await this.readyTarget(prepared.write);
      const passed = await this.gate.pass(sent, this.withPreference(prepared), (request) => (onTheWire = request));
      if (typeof passed === 'string') {
        // Another item may stand in for one that the gate has just found to be lost.
        const isLost = sent.ids.some((id) => isOwnItem(id.item) && id.item.lost !== undefined);
        return isLost && !item && !isRetry
          ? await this.attempt(planned, { trail, isRetry: true })
          : { kind: 'unsent', reason: passed };
      }

      return await this.undo.around(prepared, sent, async () => {
        const exchange = await this.send(sent, passed);
        const attempt = await this.check(sent, exchange);
        await this.learnItems(attempt);
        await this.captureAndHook(attempt);
        return attempt;
      });
    } catch (error) {
      return { kind: 'faulted', error, request: onTheWire, durationMs: performance.now() - started };
    }
  }

  private reasonNotToSend(write: Write): string | undefined {
    const { role, isValid } = write.testCase;
    const isRepeat = role.effect === 'delete' && isValid && this.watch.wasDeleted(subjectOf(role, write.ids));
    const repeated = isRepeat ? 'an earlier case has already deleted this item' : undefined;
    return this.gate.reasonToHold(write) ?? repeated ?? this.options.stopReason();
  }

  /** Takes out of a DELETE's way what depends on its item, and looks at the list that a create will add to. */
  private async readyTarget(write: Write): Promise<Sent> {
    const { role, isValid } = write.testCase;
    const subject = role.effect === 'delete' && isValid ? subjectOf(role, write.ids) : undefined;
    if (isOwnItem(subject) && this.target.abilities.keepsState) await this.cleanup.removeDependentsOf(subject);
    const before = await this.creations.listBefore(write);
    return { ...write, before, lacksList: before === undefined, sentAt: this.store.clock };
  }

  /** Learned ids and `values` would keep the built-in mock from recognising a named example by itself. */
  private withPreference({ draft, write }: Prepared): Draft {
    const { operation, expect, exampleName } = write.testCase;
    if (exampleName !== undefined && typeof expect === 'object' && this.target.abilities.picksExamples(operation)) {
      draft.request.headers.Prefer = toHeaderText(`example="${exampleName}"`);
    }
    return draft;
  }

  private async send(sent: Sent, passed: Passed): Promise<Exchange> {
    try {
      return await this.target.session.send(passed);
    } catch (error) {
      this.watch.noteUncertain(sent);
      throw error;
    }
  }

  private async check(sent: Sent, exchange: Exchange): Promise<Answered> {
    try {
      return await checkAnswer(sent, exchange, this.target, this.options.strict);
    } catch (error) {
      // A body past our limits has no verdict, and may still be that of a new item.
      if (!onlyAsks(sent.testCase.role.effect)) await this.creations.learn(sent, answerOf(exchange), new Map());
      throw error;
    }
  }

  private async learnItems(attempt: Answered): Promise<void> {
    const { sent, exchange, answer, verdict } = attempt;
    const { operation, role, isMain, isValid } = sent.testCase;
    if (!onlyAsks(role.effect)) {
      const captured = capturesIn(operation, exchange.response, answer.value);
      const actual = await this.creations.learn(sent, answer, captured);
      const job = {
        part: 'header',
        name: 'Location',
        pointer: '',
        rule: 'job',
        expected: 'a job that succeeds',
      } as const;
      if (actual !== undefined && isValid) verdict.violations.push({ ...job, actual, at: operation.at });
    } else if (isMain && operation === role.collection?.list) {
      this.supply.noteListing(role.collection, answer, itemInPath(role, sent.ids));
    }
    await this.watch.note(attempt);
  }

  private async captureAndHook({ sent: { testCase }, exchange, answer, verdict }: Answered): Promise<void> {
    const { operation, isValid, probe } = testCase;
    if (!verdict.hasExpectedStatus || !isValid || probe || !operation.runner) return;
    verdict.notes.push(...this.drafter.capture(operation, exchange, answer.value));
    try {
      await this.drafter.runAfterHook(testCase, exchange);
    } catch (error) {
      if (verdict.violations.length === 0) throw error;
      // The broken body is the likely reason why the hook failed, and the server must answer for it.
      verdict.notes.push(this.target.secrets.maskDocument(messageOf(error)));
      this.options.onHookError(testCase, error);
    }
  }
}
