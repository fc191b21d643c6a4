// Decides whether an item that a write's answer names is new, and so the run's own. Only evidence counts.
import { isObject, textsIn, type Value, type ValueObject } from '../../base/data/value.js';
import type { Sent } from '../attempt.js';
import { SentRecord } from './sent-record.js';
import type { Mark } from './mark.js';
import type { Candidate } from '../items/candidates.js';
import type { Listing, Lookups } from '../items/lookups.js';
import { keyText, type ItemStore } from '../items/known-items.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import type { FoundItem } from '../../inference/records/keys.js';
import { recordsIn } from '../../inference/records/records.js';
import { creationTimeOf, mayShowCreationTime, wasCreatedEarlier } from '../../inference/records/times.js';
import type { Collection } from '../../inference/resources/collections.js';
import { declares, answerShape } from '../../inference/resources/declared.js';
import { type Item, itemInPath, type Id, lineageOf } from '../cases/ids.js';
import { type Answer, isGone } from '../items/answer.js';
import { readWhenReady } from '../items/jobs.js';
import { namedItems } from './free-names.js';
import { mayIdentify } from '../../inference/names/lifecycle.js';

export interface Finding {
  /** `existed` was there before the write. Of `unproved`, nobody knows. */
  readonly standing: 'own' | 'existed' | 'unproved';
  readonly record?: ValueObject;
  /** A read has shown that the new item is not at its address. */
  readonly isAbsent?: boolean;
  /** The id stands beside nothing that was sent, so it may be a job's. */
  readonly mayBeJob?: boolean;
}

interface Reading {
  readonly stored?: ValueObject;
  /** Undefined where there is no GET, or no answer to it. */
  readonly isThere?: boolean;
  /** It answered 404 at first, and then was there. */
  readonly appeared?: boolean;
}

export interface ProofContext {
  readonly lookups: Lookups;
  readonly store: ItemStore;
  readonly mark?: Mark;
  /** Under `--writes own`. Otherwise, with no list to look at, a record that holds what was sent is taken for new. */
  readonly isStrict: boolean;
}

const isSame = (a: Iterable<Value>, b: Iterable<Value>): boolean => keyText(a) === keyText(b);

const has = (listing: Listing | undefined, { keys }: FoundItem): boolean =>
  listing?.items.some((item) => isSame(item.keys, keys)) === true;

/** The evidence on one write. */
export class ProofOfNew {
  private readonly sent: SentRecord;
  /** The last item in the write's path. */
  private near?: Item;
  private readonly isCreate: boolean;
  private readonly readings = new Map<string, Promise<Reading>>();
  private after?: Promise<Listing | undefined>;

  constructor(
    private readonly context: ProofContext,
    private readonly write: Sent,
    private readonly answer: Answer,
    private readonly collection: Collection,
  ) {
    const {
      testCase: { role },
      ids,
    } = write;
    this.sent = new SentRecord(write, collection, context);
    this.near = itemInPath(role, ids);
    this.isCreate = role.effect === 'create';
  }

  /** `all` are the candidates of the same answer. */
  async about(candidate: Candidate, all: readonly Candidate[]): Promise<Finding> {
    if (this.wasThere(candidate)) return { standing: 'existed', record: candidate.record };
    const finding = await this.signsOfNew(candidate, all);
    if (finding.standing !== 'own') return finding;
    if (await this.isOld(candidate)) return { ...finding, standing: 'existed' };
    return (await this.isAnothersRecord(candidate)) ? { ...finding, standing: 'unproved', isAbsent: true } : finding;
  }

  /** For an item in another collection, which a 201 has pointed to: nothing speaks against its being new. */
  async isUnknownSoFar(candidate: Candidate, item: Item): Promise<boolean> {
    this.near = item;
    return !this.context.store.wasShown(item, this.write.sentAt) && !(await this.isOld(candidate));
  }

  /** The entries of the list that can only be the write's. Undefined where the list cannot tell. */
  async newEntries(): Promise<Candidate[] | undefined> {
    const { before } = this.write;
    const after = before && (await this.listAfter());
    const added = (after?.items ?? []).filter((item) => !has(before, item));
    const entries = added.filter(({ isGuess }) => !isGuess).map((item): Candidate => ({ ...item, from: 'list' }));
    const hasGrown = await this.listOnlyGrew();
    const ours: Candidate[] = [];
    // Somebody else may have added a row meanwhile, and a cut list may have moved.
    for (const entry of entries.filter((each) => this.sent.isOnlyMatch(each, entries) && !this.wasThere(each))) {
      const isNew = this.sent.bearsMark(entry.record) || (hasGrown && this.sent.holds(entry.record) !== false);
      if (isNew && !(await this.isOld(entry))) ours.push(entry);
    }
    const isUnchanged = hasGrown && after?.isWhole && added.length === 0;
    return ours.length > 0 || isUnchanged ? ours : undefined;
  }

  /** After a 5xx: what is there under a name that was free, else what is new in the list. */
  async madeDespiteFault(): Promise<Candidate[] | undefined> {
    const [named, second] = this.write.newName?.state === 'free' ? namedItems(this.write, this.collection) : [];
    const candidate: Candidate | undefined = named && !second ? { ...named, from: 'request' } : undefined;
    const isThere = candidate && this.write.testCase.role.isAtItem ? (await this.read(candidate)).isThere : undefined;
    return isThere === undefined ? this.newEntries() : isThere ? [candidate!] : [];
  }

  private async signsOfNew(candidate: Candidate, all: readonly Candidate[]): Promise<Finding> {
    const { record, from, isGuess } = candidate;
    const { status } = this.answer;
    if (from === 'list') return { standing: (await this.isNewEntry(candidate, all)) ? 'own' : 'unproved', record };
    // These are only our idea of where the item is, so a read has to find it there.
    const isOnlyNamed = from === 'request' && !this.write.testCase.role.isAtItem;
    const needsRead = isGuess === true || isOnlyNamed || status === 202;
    if (!needsRead && !candidate.rival && this.isProvedByAnswer(candidate)) return { standing: 'own', record };

    const reading = await this.read(candidate);
    // The body of a 202 may have a job's id beside the name.
    const shown = { record: reading.stored ?? (status === 202 ? undefined : record) };
    if (needsRead && reading.isThere === false) return { standing: 'unproved', isAbsent: status !== 202 };
    if (isGuess && this.collection.address && !reading.isThere) return { standing: 'unproved', isAbsent: true };
    if (await this.isProvedByRecord(candidate, reading)) return { standing: 'own', ...shown };
    const isAnothers = this.sent.holds(reading.stored) === false;
    const mayBeJob = from === 'body' && this.sent.holds(shown.record) !== true;
    // Under `own`, a row that looks like ours is listed even where the status says that it existed.
    const saysItExisted = this.mayMeanExisting() && declares(this.write.testCase.operation, status);
    const hasExisted = saysItExisted && (isAnothers || !this.context.isStrict);
    return { standing: hasExisted ? 'existed' : 'unproved', isAbsent: isAnothers, mayBeJob, ...shown };
  }

  private isNamed({ keys }: Candidate): boolean {
    return namedItems(this.write, this.collection).some((named) => isSame(named.keys, keys));
  }

  private isUnderFreeName(candidate: Candidate): boolean {
    return this.isNamed(candidate) && this.write.newName?.state === 'free';
  }

  /** An earlier answer has shown it, or the request itself was about it. */
  private wasThere(candidate: Candidate): boolean {
    const { before, newName, ids, sentAt } = this.write;
    if (has(before, candidate)) return true;
    if (this.isNamed(candidate)) return newName?.state === 'taken';
    const item = this.context.lookups.itemFor(candidate, this.collection, this.near, 'found');
    const isIt = ({ link, value = null, item: known }: Id): boolean =>
      link.collection === this.collection &&
      (link.kind === 'subject' || known !== undefined) &&
      isSame([value], candidate.keys);
    const isAddressed = this.near?.collection === this.collection && isSame(this.near.keys.values(), candidate.keys);
    return isAddressed || ids.some(isIt) || this.context.store.wasShown(item, sentAt);
  }

  private async isOld(candidate: Candidate): Promise<boolean> {
    const isMarked = candidate.keys.some((key) => this.context.mark?.isOn(key));
    if (!this.context.isStrict || isMarked) return false;
    const { read } = this.collection;
    const isShown = candidate.record !== undefined && creationTimeOf(candidate.record) !== undefined;
    const needsRead = !isShown && read !== undefined && mayShowCreationTime(answerShape(read));
    const record = needsRead ? (await this.read(candidate)).stored : candidate.record;
    return (
      record !== undefined && wasCreatedEarlier(record, this.write.request.body?.value, this.answer.header('date'))
    );
  }

  /** Even a 201 may name an older row. Only a list can then show that the server has just replaced the marked text. */
  private async isAnothersRecord(candidate: Candidate): Promise<boolean> {
    const isOnlyLocated = candidate.record === undefined;
    const isComparable = this.sent.marked.length > 0 || isOnlyLocated;
    if (!this.context.isStrict || !isComparable || this.isUnderFreeName(candidate)) return false;
    const { record } = candidate;
    if (this.sent.bearsMark(record)) return false;
    // With no read to go by, it takes a sign that the server has found the row by one of the example's texts.
    const isFoundBy = ([name, sent]: [string, Value]): boolean =>
      mayIdentify(name, this.collection) && record?.[name] === sent;
    const shown =
      (await this.read(candidate)).stored ?? (Object.entries(this.sent.fields).some(isFoundBy) ? record : undefined);
    if (!shown || !(this.sent.lacksMark(shown) || (isOnlyLocated && this.sent.hasUnsentText(shown)))) return false;
    return !((await this.listOnlyGrew()) && has(await this.listAfter(), candidate));
  }

  /** A 201 to a create, or any success under a name that was free just before. */
  private isProvedByAnswer(candidate: Candidate): boolean {
    const { status } = this.answer;
    if (this.isUnderFreeName(candidate)) return isSuccessStatus(status);
    // Some servers say 201 to any POST, also to one that changes the item in its path.
    if (this.isNamed(candidate) && this.write.testCase.role.isAtItem) return false;
    // Some answer with the item that the POST was sent to.
    const isInPath = lineageOf(this.near).some((item) => isSame(item.keys.values(), candidate.keys));
    const mayBeParent = candidate.from === 'body' && isInPath && this.sent.holds(candidate.record) !== true;
    return status === 201 && !mayBeParent && (this.isCreate || candidate.from === 'header');
  }

  private async isProvedByRecord(candidate: Candidate, { stored, appeared }: Reading): Promise<boolean> {
    const { status } = this.answer;
    // The body of a 202, or one that `Location` contradicts, may be a job that quotes the request.
    const isQuote = status === 202 || candidate.rival !== undefined;
    const record = this.sent.holds(stored) === undefined && !isQuote ? (candidate.record ?? stored) : stored;
    const holds = this.sent.holds(record);
    // A record that has both ids shows that they name one item.
    const isUndisputed =
      !candidate.rival || Object.values(stored ?? {}).some((value) => isSame([value], candidate.rival!));
    // Where the user has agreed to more than `own`, `Location` stands unless its record is plainly another.
    const isUnrefuted = !this.context.isStrict && candidate.from === 'header' && holds !== false;
    if (candidate.rival && (isUndisputed || isUnrefuted) && this.isProvedByAnswer(candidate)) return true;
    if (holds === false) return false;
    if (appeared || this.sent.bearsMark(record) || (isUndisputed && this.isProvedByAnswer(candidate))) return true;
    if (!this.context.isStrict && !this.collection.list && this.isCreate && isUndisputed) {
      const isAccepted = status === 202 && candidate.from === 'header' && textsIn(this.sent.fields).length === 0;
      if (isAccepted || (holds && isSuccessStatus(status) && !this.mayMeanExisting())) return true;
    }
    return (await this.listOnlyGrew()) && has(await this.listAfter(), candidate);
  }

  /** Beside a declared 201, a 200 or a 303 is how servers say that nothing had to be created. */
  private mayMeanExisting(): boolean {
    return declares(this.write.testCase.operation, 201) && (this.answer.status === 200 || this.answer.status >= 300);
  }

  /** A list in an answer may be the whole collection. */
  private async isNewEntry(entry: Candidate, all: readonly Candidate[]): Promise<boolean> {
    const isCreated = this.isCreate && this.answer.status === 201;
    if (entry.isGuess && this.collection.address) return false;
    if (this.sent.bearsMark(entry.record)) return this.sent.isOnlyMatch(entry, all);
    // More entries than the request has things in it are not all new.
    const body = this.write.request.body?.value;
    const parts = [body, ...(isObject(body) ? Object.values(body) : [])];
    const most = Math.max(...parts.map((part) => (Array.isArray(part) ? part.length : 1)));
    const unseen = all.filter((other) => !has(this.write.before, other) && this.sent.holds(other.record) !== false);
    if (
      unseen.includes(entry) &&
      unseen.length <= most &&
      (await this.listOnlyGrew()) &&
      has(await this.listAfter(), entry)
    ) {
      return true;
    }
    return isCreated && all.length <= most && (!entry.record || this.sent.isOnlyMatch(entry, all));
  }

  /** The list looked whole before the write, and has lost no entry since, as a full page would have. */
  private async listOnlyGrew(): Promise<boolean> {
    const { before } = this.write;
    const after = before?.isWhole ? await this.listAfter() : undefined;
    const keys = new Set(after?.items.map((item) => keyText(item.keys)));
    return after !== undefined && before!.items.every((item) => keys.has(keyText(item.keys)));
  }

  private listAfter(): Promise<Listing | undefined> {
    return (this.after ??= this.context.lookups.list(this.collection, this.near));
  }

  private read(candidate: Candidate): Promise<Reading> {
    const key = keyText(candidate.keys);
    return this.readings.get(key) ?? this.readings.set(key, this.readNow(candidate)).get(key)!;
  }

  private async readNow(candidate: Candidate): Promise<Reading> {
    const { collection } = this;
    const { lookups } = this.context;
    const item = lookups.itemFor(candidate, collection, this.near, 'found');
    const patience = this.answer.status === 202 ? lookups.patience : (): number => 0;
    const { answer, hadToWait } = await readWhenReady(() => lookups.read(collection.read, item), this.answer, patience);
    const isThere = answer && (isSuccessStatus(answer.status) || (isGone(answer) ? false : undefined));
    const records = isThere
      ? [...recordsIn(answer.value, collection, this.sent.fields)].map(({ record }) => record)
      : [];
    const stored = records.find((record) => this.sent.holds(record) !== undefined) ?? records[0];
    return { stored, isThere, appeared: isThere && hadToWait };
  }
}
