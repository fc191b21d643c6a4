// One try at one case, from top to bottom: bind, guard, send, check, learn.
import { checkResponse, type Verdict } from '../contract/check/response.js';
import { messageOf } from '../base/data/problem.js';
import { NetworkError } from '../environment/net/network-error.js';
import type { Exchange } from '../environment/net/client.js';
import type { OutgoingRequest } from '../environment/net/transport.js';
import { fillPath } from '../contract/wire/address.js';
import type { Case } from './cases/case.js';
import { holdOf } from './safety/holds.js';
import { itemInPath, type Item } from './cases/ids.js';
import { endsGivenCredentials, reasonToHold } from './safety/write-policy.js';
import type { Collection } from '../inference/resources/collections.js';
import { declares } from '../inference/resources/declared.js';
import { onlyAsks } from '../inference/resources/role.js';
import { capturesIn } from './session/captures.js';
import { Drafter, type Draft } from './session/drafter.js';
import { toHeaderText } from '../contract/wire/parameters.js';
import type { Answered, Attempt, Sent } from './attempt.js';
import { Binder, type Prepared } from './binder.js';
import { answerOf, LARGEST_SEARCHED, type Answer } from './items/answer.js';
import { Cleanup } from './safety/cleanup.js';
import { Creations } from './safety/creations.js';
import { isOwnItem, ItemStore } from './items/known-items.js';
import { Leftovers } from './safety/leftovers.js';
import { Lookups } from './items/lookups.js';
import { putBack } from './safety/settings.js';
import { Supply } from './items/supply.js';
import { ItemWatch, subjectOf } from './items/watch.js';
import type { OpenTarget } from './open-target.js';
import { wasRefused } from './learning/second-tries.js';

export interface ExchangeOptions {
  readonly strict?: boolean;
  /** Gives a reason once nothing more may be sent. */
  readonly stopReason: () => string | undefined;
  /** Told of a hook that failed where the case has a verdict all the same. */
  readonly onHookError: (testCase: Case, error: unknown) => void;
}

export class CaseExchanger {
  readonly store = new ItemStore();
  readonly leftovers: Leftovers;
  readonly cleanup: Cleanup;
  readonly supply: Supply;
  private readonly drafter: Drafter;
  private readonly lookups: Lookups;
  private readonly binder: Binder;
  private readonly creations: Creations;
  private readonly watch: ItemWatch;

  constructor(
    private readonly target: OpenTarget,
    private readonly options: ExchangeOptions,
  ) {
    const { store } = this;
    const { plan } = target;
    this.drafter = new Drafter(target);
    this.lookups = new Lookups(target, this.drafter, store, () => options.stopReason() !== undefined);
    this.leftovers = new Leftovers(target);
    this.cleanup = new Cleanup(plan, store, this.lookups, this.leftovers);
    this.binder = new Binder(target, this.drafter, store, this.lookups);
    this.creations = new Creations(target, store, this.lookups, this.leftovers);
    this.watch = new ItemWatch(target, store, this.lookups, this.leftovers, plan.probes || options.strict === true);
    this.supply = new Supply(
      plan,
      store,
      this.lookups,
      async (create, trail) => !wasRefused(await this.attempt(create, { trail })),
    );
  }

  /** Never rejects. `anchor` is an item to address in place of the usual one. */
  async attempt(
    planned: Case,
    { anchor, trail }: { anchor?: Item; trail?: readonly Collection[] } = {},
  ): Promise<Attempt> {
    const started = performance.now();
    let onTheWire: OutgoingRequest | undefined;
    try {
      const gone = planned.probe === 'gone' ? this.watch.lastDeleted(planned) : undefined;
      if (planned.probe === 'gone' && !gone) return { kind: 'unsent', reason: 'nothing is known to have been deleted' };

      if (!anchor && planned.links.length + planned.role.selectors.length > 0) {
        await this.supply.provideFor(planned, trail);
      }
      const prepared = await this.binder.prepare(planned, gone ?? anchor, (write) => this.reasonNotToSend(write));
      const reason = typeof prepared === 'string' ? prepared : this.options.stopReason();
      if (typeof prepared === 'string' || reason !== undefined) return { kind: 'unsent', reason: reason! };

      const sent = onlyAsks(planned.role.effect) ? prepared.write : await this.readyTarget(prepared.write);
      return await this.undoing(prepared, sent, async () => {
        const exchange = await this.send(sent.testCase, prepared.draft, (request) => (onTheWire = request));
        const [verdict, answer] = await this.check(sent, exchange);
        const attempt: Answered = { kind: 'answered', sent, exchange, answer, verdict };
        await this.learn(attempt);
        return attempt;
      });
    } catch (error) {
      return { kind: 'faulted', error, request: onTheWire, durationMs: performance.now() - started };
    }
  }

  private reasonNotToSend(write: Sent): string | undefined {
    const { abilities, plan, policy, target } = this.target;
    const { testCase, ids } = write;
    if (!abilities.keepsState || testCase.role.effect === 'read') return undefined;
    const hold = abilities.hasDataAtStake
      ? holdOf({ ...write, endsGivenCredentials: endsGivenCredentials(testCase, plan.cases, target) })
      : undefined;
    const isRepeat =
      testCase.role.effect === 'delete' && testCase.isValid && this.watch.wasDeleted(subjectOf(testCase.role, ids));
    return (
      reasonToHold(hold, policy, testCase.operation) ??
      (isRepeat ? 'an earlier case has already deleted this item' : undefined)
    );
  }

  /** Takes out of a DELETE's way what depends on its item, and looks at the list that a create will add to. */
  private async readyTarget(write: Sent): Promise<Sent> {
    const { role, isValid } = write.testCase;
    const subject = role.effect === 'delete' && isValid ? subjectOf(role, write.ids) : undefined;
    if (isOwnItem(subject) && this.target.abilities.keepsState) await this.cleanup.removeDependentsOf(subject);
    return { ...write, before: await this.creations.listBefore(write) };
  }

  /** Runs `exchange` so that, however it ends, a setting is put back and nothing created goes unrecorded. */
  private async undoing(
    { draft, oldValue }: Prepared,
    sent: Sent,
    exchange: () => Promise<Answered>,
  ): Promise<Answered> {
    const { testCase, ids } = sent;
    const { role, operation, id: createdBy } = testCase;
    if (role.effect !== 'create' && role.effect !== 'setting') return exchange();
    const { origin, session, plan } = this.target;
    const url = origin + session.basePathOf(operation, draft.planned) + fillPath(operation.template, draft.planned.uri);
    const pending =
      role.effect === 'create' ? 'no answer had come, so it may or may not exist' : 'it had not put this setting back';
    const done = this.leftovers.meanwhile({ url, createdBy, reason: pending });
    let mayHaveChanged = true;
    try {
      const attempt = await exchange();
      mayHaveChanged = !wasRefused(attempt) || attempt.answer.status >= 500;
      const { status, isCanned } = attempt.answer;
      if (
        role.effect === 'setting' &&
        role.restorer &&
        !sent.isRestorable &&
        status < 300 &&
        !isCanned &&
        this.target.abilities.keepsState
      ) {
        this.leftovers.add({
          url,
          createdBy,
          reason: 'a setting that was not put back: its GET did not show all the old values',
        });
      }
      return attempt;
    } catch (error) {
      const isLost = error instanceof NetworkError && error.fault !== 'unreachable' && error.fault !== 'tls';
      mayHaveChanged = isLost || !(error instanceof NetworkError);
      if (isLost) await this.creations.noteUnanswered(sent, url);
      throw error;
    } finally {
      const fault =
        oldValue !== undefined && mayHaveChanged
          ? await putBack(testCase, oldValue, itemInPath(role, ids), plan, this.lookups)
          : undefined;
      if (fault !== undefined) {
        this.leftovers.add({ url, createdBy, reason: `a setting that was not put back: ${fault}` });
      }
      done();
    }
  }

  private send(testCase: Case, draft: Draft, onSend: (request: OutgoingRequest) => unknown): Promise<Exchange> {
    const { operation, expect, isValid, probe, change, exampleName } = testCase;
    // Learned ids and `values` would keep the built-in mock from recognising a named example by itself.
    if (exampleName !== undefined && typeof expect === 'object' && this.target.abilities.picksExamples(operation)) {
      draft.request.headers.Prefer = toHeaderText(`example="${exampleName}"`);
    }
    return this.target.session.send({ operation, expect, isValid, probe, change, onSend, ...draft });
  }

  private async check(sent: Sent, exchange: Exchange): Promise<[Verdict, Answer]> {
    const { operation, probe, role } = sent.testCase;
    const { response } = exchange;
    // A finished job points to its result.
    const isSeeOther = role.effect === 'read' && response.status === 303 && declares(operation, 303);
    const expect = isSeeOther && sent.testCase.expect === 'success' ? [303] : sent.testCase.expect;
    const statusOnly = probe !== undefined && this.target.abilities.isOwnRefusal(response);
    const verdict = await checkResponse(operation, response, { expect, strict: this.options.strict, statusOnly }).catch(
      async (error: unknown) => {
        // A body past our limits has no verdict, and may still be that of a new item.
        if (!onlyAsks(role.effect)) await this.creations.learn(sent, answerOf(exchange), new Map());
        throw error;
      },
    );
    const answer = answerOf(exchange, verdict.value);
    const mayHoldSecrets =
      response.body.length <= LARGEST_SEARCHED && this.target.secrets.mayBeIn(response.body.toString());
    if (mayHoldSecrets) this.target.secrets.addNamed(answer.value, 'seen');
    if (role.effect === 'login' && response.status < 400) this.target.secrets.addGranted(answer.value ?? answer.text);
    verdict.notes.push(...(this.target.session.bridge?.takeNotes() ?? []));
    return [verdict, answer];
  }

  private async learn(attempt: Answered): Promise<void> {
    const { sent, exchange, answer, verdict } = attempt;
    const { testCase, ids } = sent;
    const { operation, role, isMain, isValid, probe } = testCase;
    const { collection } = role;
    if (!onlyAsks(role.effect)) {
      await this.creations.learn(sent, answer, capturesIn(operation, exchange.response, answer.value), (actual) => {
        const expected = 'a job that succeeds';
        if (isValid) {
          verdict.violations.push({
            part: 'header',
            name: 'Location',
            pointer: '',
            rule: 'job',
            expected,
            actual,
            at: operation.at,
          });
        }
      });
    } else if (isMain && operation === collection?.list) {
      this.supply.noteListing(collection, answer, itemInPath(role, ids));
    }
    await this.watch.note(attempt);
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
