// Learns what a write created. Each thing that it may have made ends as an item of the run's own, or as a leftover.
import type { Value } from '../../base/data/value.js';
import { itemInPath, type Item } from '../cases/ids.js';
import { writesAll } from './write-policy.js';
import type { Collection } from '../../inference/resources/collections.js';
import { declares } from '../../inference/resources/declared.js';
import type { Role } from '../../inference/resources/role.js';
import type { Sent } from '../attempt.js';
import type { OpenTarget } from '../open-target.js';
import type { Answer } from '../items/answer.js';
import { candidatesOf, type Candidate } from '../items/candidates.js';
import { itemInLocation, resultOfJob } from '../items/elsewhere.js';
import { awaitJob, failureOf } from '../items/jobs.js';
import { isLive, type ItemStore, type OwnItem } from '../items/known-items.js';
import type { Leftovers } from './leftovers.js';
import type { Listing, Lookups } from '../items/lookups.js';
import { ProofOfNew } from './new-items.js';
import { COPY_WORDS } from '../../inference/names/lifecycle.js';
import { endsIn } from '../../inference/names/words.js';
import { recordSent } from '../../inference/records/envelopes.js';
import type { Write } from './write.js';

/** A server may have stored the item before it gave one of these. */
const UNCERTAIN = new Set([500, 502, 504]);

/** The collection in which an operation may make items, though it need not be a create. */
function createsIn({ effect, collection, operation, verb }: Role): Collection | undefined {
  if (operation.method !== 'POST' && operation.method !== 'PUT') return undefined;
  const copies = endsIn(operation.template, COPY_WORDS) || declares(operation, 201);
  const isOpen = (effect === 'bulk' || effect === 'unknown') && verb !== 'delete' && verb !== 'wipe' && verb !== 'halt';
  return effect === 'create' || isOpen || (effect === 'action' && copies) ? collection : undefined;
}

function mayHaveCreated(
  { testCase: { role, operation }, ids }: Sent,
  { status }: Answer,
  candidates: readonly Candidate[],
): boolean {
  if (role.effect === 'create') return true;
  if (createsIn(role) && (candidates.length > 0 || operation.method === 'PUT')) return true;
  // An update's 201 is for the item which the run has already.
  const isOfOwn = role.effect === 'update' && itemInPath(role, ids)?.source === 'created';
  return status === 201 && !isOfOwn;
}

export class Creations {
  private readonly unchanged = new Map<Role, Listing | undefined>();

  constructor(
    private readonly target: OpenTarget,
    private readonly store: ItemStore,
    private readonly lookups: Lookups,
    private readonly leftovers: Leftovers,
  ) {}

  /** The list as it is before a write. Requests that should be refused share one look, until one of them is not. */
  async listBefore({ testCase: { role, isValid }, ids, newName }: Write): Promise<Listing | undefined> {
    const collection = createsIn(role);
    if (!collection?.list || !this.target.abilities.keepsState || (role.isAtItem && newName?.state === 'free')) {
      return undefined;
    }
    const listing =
      (isValid ? undefined : this.unchanged.get(role)) ?? (await this.lookups.list(collection, itemInPath(role, ids)));
    this.unchanged.set(role, listing);
    return listing;
  }

  /**
   * What a write did counts even where the contract forbids it: an invalid request that was accepted also created
   * something. Returns the state of a job that was to create the item and has failed.
   */
  async learn(sent: Sent, answer: Answer, captured: ReadonlyMap<string, Value | undefined>): Promise<Value | void> {
    const { role, id: createdBy } = sent.testCase;
    const { status } = answer;
    if (UNCERTAIN.has(status)) await this.noteUnanswered(sent, answer.url, answer);
    if (status >= 400) return;
    this.unchanged.delete(role);
    if (role.effect === 'login') return this.learnSession(sent, answer, captured);
    const collection = createsIn(role);
    const near = itemInPath(role, sent.ids);
    const isStored = this.target.abilities.keepsState && !answer.isCanned;
    let candidates = collection ? candidatesOf(sent, answer, collection, captured, isStored) : [];
    if (!isStored) {
      // Nothing is at stake, so the first id that the answer gives will do.
      if (role.effect === 'create' && candidates[0]) {
        this.adopt(this.lookups.itemFor(candidates[0], collection!, near, 'created'), sent, answer);
      }
      return;
    }

    const isPlaced = candidates.some(({ from }) => from !== 'body' && from !== 'list');
    const elsewhere = isPlaced
      ? undefined
      : itemInLocation(answer, sent, this.target.plan.model, this.lookups, this.store);
    // A collection with items of its own points elsewhere only to a job or the like.
    const livesElsewhere = elsewhere?.collection !== collection && (role.effect !== 'create' || !collection?.address);
    if (elsewhere && status === 201 && livesElsewhere) {
      const candidate: Candidate = { keys: [...elsewhere.keys.values()], from: 'header' };
      if (await this.proof(sent, answer, elsewhere.collection).isUnknownSoFar(candidate, elsewhere)) {
        return this.adopt(elsewhere, sent, answer);
      }
    }
    if (elsewhere && status === 202) {
      this.store.addFound(elsewhere);
      const { lookups } = this;
      const read = (): Promise<Answer | undefined> => lookups.read(elsewhere.collection.read, elsewhere);
      const job = role.effect === 'create' ? await awaitJob(read, answer, lookups.patience) : undefined;
      const failure = failureOf(job);
      if (failure !== undefined) return failure;
      if (role.effect === 'create') candidates = resultOfJob(job, answer, collection!);
    }
    const isSettled = collection !== undefined && (await this.settle(sent, answer, collection, candidates));
    if (isSettled || !mayHaveCreated(sent, answer, candidates)) return;
    const reason = collection?.remove
      ? candidates.some(({ from }) => from !== 'list')
        ? 'the id in the answer is not that of a new item'
        : 'its id is neither in Location nor in the body'
      : 'the contract has no DELETE for it';
    this.leftovers.add(
      { url: answer.url, createdBy, reason },
      collection?.remove && role.effect === 'create' ? undefined : near,
    );
  }

  /** A logout may name its session. Only one that a 201 has made is ended by the clean-up as well. */
  private learnSession(sent: Sent, answer: Answer, captured: ReadonlyMap<string, Value | undefined>): void {
    const { role } = sent.testCase;
    const [session] = role.collection?.address ? candidatesOf(sent, answer, role.collection, captured, true) : [];
    if (!session || session.isGuess || session.from === 'list' || !sent.testCase.isMain) return;
    const item = this.lookups.itemFor(session, role.collection!, itemInPath(role, sent.ids), 'created');
    this.adopt(item, sent, answer, answer.status !== 201 || !role.collection!.remove);
  }

  /** A create that got no answer, or a fault for one, may still have made its item. */
  async noteUnanswered(sent: Sent, url: string, answer?: Answer): Promise<void> {
    const { role, id: createdBy } = sent.testCase;
    const { collection } = role;
    if (role.effect !== 'create' || !collection || !this.target.abilities.keepsState || answer?.isCanned) return;
    const near = itemInPath(role, sent.ids);
    const entries = answer && (await this.proof(sent, answer, collection).madeDespiteFault());
    for (const entry of entries ?? []) {
      this.adopt(this.lookups.itemFor(entry, collection, near, 'created'), sent, answer!);
    }
    const reason = `${answer ? `the answer was ${answer.status}` : 'no answer came'}, so it may or may not exist`;
    if (!entries) this.leftovers.add({ url, createdBy, reason }, collection.remove ? undefined : near);
  }

  /** Returns whether all that the write created is now accounted for. */
  private async settle(
    sent: Sent,
    answer: Answer,
    collection: Collection,
    candidates: readonly Candidate[],
  ): Promise<boolean> {
    const { role, operation, id: createdBy } = sent.testCase;
    const isCreate = role.effect === 'create';
    const near = itemInPath(role, sent.ids);
    const isStrict = !writesAll(this.target.policy, operation);
    const proof = this.proof(sent, answer, collection);
    if (candidates[0] && answer.status !== 202) await this.lookups.findKeyProperty(candidates[0], collection, near);
    const isKnown = (item: Item): boolean => {
      const own = this.store.ownAs(item);
      return isLive(own) && own!.doubt === undefined;
    };
    const unproved: { item: Item; isReadable: boolean; url?: string }[] = [];
    let existing = 0;
    for (const candidate of candidates) {
      if (isKnown(this.lookups.itemFor(candidate, collection, near, 'found'))) continue;
      const finding = await proof.about(candidate, candidates);
      const { standing, record, isAbsent } = finding;
      if (standing === 'existed') existing++;
      const item = this.lookups.itemFor({ ...candidate, record }, collection, near, 'found');
      // A capture is the user's word for where a create's id is.
      const isVouched = standing === 'unproved' && candidate.from === 'capture' && !isStrict;
      const mayBeJob = answer.status === 202 && candidate.from !== 'header';
      // Whoever cleans up by the report must not be sent to somebody else's row.
      const url = finding.mayBeJob ? undefined : item.url;
      if (standing === 'own' || isVouched) this.adopt(item, sent, answer);
      else if (standing === 'unproved') unproved.push({ item, url, isReadable: isCreate && !isAbsent && !mayBeJob });
      else if (isCreate && !mayBeJob) this.store.addFound(item);
      // Of two ids that contradict each other, only one is the new item's.
      if (standing === 'own' && candidate.rival) return true;
    }
    if (candidates.length > existing && unproved.length === 0) return true;

    // An id that was there before may be that of a job, beside a new item.
    const entries = (await proof.newEntries())?.map((entry) => this.lookups.itemFor(entry, collection, near, 'found'));
    for (const item of entries ?? []) if (!isKnown(item)) this.adopt(item, sent, answer);
    const claimsNothing = answer.status !== 201 && answer.status !== 202 && (!isCreate || existing > 0);
    if (entries?.length || (claimsNothing && (entries ?? (existing > 0 && !sent.before)))) return true;

    const [first, second] = unproved;
    if (!first?.isReadable) return false;
    this.store.addFound(first.item);
    if (second || !collection.remove) return false;
    this.leftovers.add({
      url: first.url ?? answer.url,
      createdBy,
      reason: 'nothing proves that this run created it',
    });
    return true;
  }

  private proof(sent: Sent, answer: Answer, collection: Collection): ProofOfNew {
    const { lookups, store, target } = this;
    const isStrict = !writesAll(target.policy, sent.testCase.operation);
    return new ProofOfNew({ lookups, store, mark: target.mark, isStrict }, sent, answer, collection);
  }

  private adopt(item: Item, { testCase, request, ids, before }: Sent, answer: Answer, mayStay = false): void {
    const { isValid, probe, isMain, role } = testCase;
    const body = request.body?.value;
    const isAsSent =
      role.effect === 'create' && role.collection === item.collection && !(Array.isArray(body) && body.length > 1);
    const written = isAsSent ? recordSent(body, item.collection) : undefined;
    const isListed = (text: string): boolean =>
      before?.items.some(({ record = {} }) => Object.values(record).includes(text)) === true;
    const own: OwnItem = {
      ...item,
      source: 'created',
      createdBy: testCase,
      isShared: answer.status < 400 && isValid && !probe && (isMain || !this.store.own(item.collection)),
      mayStay,
      state: 'fresh',
      sharedTexts: new Set(
        Object.values(item.record ?? {}).filter((value) => typeof value === 'string' && isListed(value)),
      ),
      refersTo: new Set(ids.flatMap((each) => each.item ?? [])),
      createdWith: ids,
      written,
      sent: written ?? {},
      etag: answer.header('etag'),
    };
    // The server has given the id of an item that went unnoticed to this one.
    const older = this.target.abilities.keepsState && !answer.isCanned ? this.store.ownAs(own) : undefined;
    if (older) this.leftovers.noteDeleted(older);
    this.store.addOwn(own);
    if (!mayStay) this.leftovers.noteOwn(own);
  }
}
