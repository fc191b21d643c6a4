// Decides whether an item that a write's answer names is the run's own. Only evidence counts.
import { holdsWhatWasSent } from '../items/compare.js';
import { isSuccessStatus } from '../../contract/model/operation.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { itemInPath, lineageOf, type Item } from '../cases/ids.js';
import { madeUpIn } from '../cases/inputs.js';
import type { Collection } from '../../inference/resources/collections.js';
import { declares } from '../../inference/resources/declared.js';
import { recordsIn, type FoundItem } from '../../inference/records/records.js';
import { isSecretName } from '../../inference/names/secrets.js';
import type { Sent } from '../attempt.js';
import { isGone, type Answer } from '../items/answer.js';
import { type Candidate } from '../items/candidates.js';
import { readWhenReady } from '../items/jobs.js';
import { keyText } from '../items/known-items.js';
import type { Listing, Lookups } from '../items/lookups.js';
import { namedItems } from './free-names.js';
import { recordSent } from '../../inference/records/envelopes.js';

export interface Finding {
  /** `existed` was there before the write. Of `unproved`, nobody knows. */
  readonly standing: 'own' | 'existed' | 'unproved';
  readonly record?: ValueObject;
  /** A read has shown that nothing is at its address. */
  readonly isAbsent?: boolean;
}

interface Reading {
  readonly stored?: ValueObject;
  /** Undefined where there is no GET, or no answer to it. */
  readonly isThere?: boolean;
  /** It answered 404 at first, and then was there. */
  readonly appeared?: boolean;
}

/** Shorter made-up text could be in anybody's record by chance. */
const SHORTEST_TELLING = 6;

function textsIn(value: Value | undefined): string[] {
  if (typeof value === 'string') return value.length > 0 ? [value] : [];
  return (Array.isArray(value) ? value : isObject(value) ? Object.values(value) : []).flatMap(textsIn);
}

const isSame = (a: Iterable<Value>, b: Iterable<Value>): boolean => keyText(a) === keyText(b);

const has = (listing: Listing | undefined, { keys }: FoundItem): boolean =>
  listing?.items.some((item) => isSame(item.keys, keys)) === true;

/** The evidence on one write. */
export class ProofOfNew {
  private readonly sent: ValueObject;
  /** The last item in the write's path. */
  private readonly near?: Item;
  private readonly isCreate: boolean;
  private after?: Promise<Listing | undefined>;

  constructor(
    private readonly lookups: Lookups,
    private readonly write: Sent,
    private readonly answer: Answer,
    private readonly collection: Collection,
    /** Under `--writes own`, the lack of a list is no sign that an item is new. */
    private readonly isStrict = true,
  ) {
    const { change, isValid } = write.testCase;
    // A server that lets an invalid value through seldom stores it as it came.
    const spoilt = change?.part === 'body' && !isValid ? change.path[0] : undefined;
    const fields = Object.entries(recordSent(write.request.body?.value, collection));
    this.sent = Object.fromEntries(fields.filter(([name]) => name !== spoilt));
    this.near = itemInPath(write.testCase.role, write.ids);
    this.isCreate = write.testCase.role.effect === 'create';
  }

  /** `all` are the candidates of the same answer. */
  async about(candidate: Candidate, all: readonly Candidate[]): Promise<Finding> {
    const { record, from, isGuess } = candidate;
    const { status } = this.answer;
    if (this.existed(candidate)) return { standing: 'existed', record };
    if (from === 'list') return { standing: (await this.isNewEntry(candidate, all)) ? 'own' : 'unproved', record };
    // These are only our idea of where the item is, so a read has to find it there.
    const needsRead = isGuess === true || (from === 'request' && !this.write.testCase.role.isAtItem) || status === 202;
    if (!needsRead && this.isProvedByAnswer(candidate)) return { standing: 'own', record };

    const reading = await this.read(candidate);
    const shown = { record: reading.stored ?? record };
    if (needsRead && reading.isThere === false) return { standing: 'unproved', isAbsent: status !== 202 };
    if (isGuess && this.collection.address && !reading.isThere) return { standing: 'unproved', isAbsent: true };
    if (await this.isProvedByRecord(candidate, reading)) return { standing: 'own', ...shown };
    return { standing: this.saysItExisted() ? 'existed' : 'unproved', ...shown };
  }

  /** The entries of the list that can only be the write's. Undefined where the list cannot tell. */
  async newEntries(): Promise<Candidate[] | undefined> {
    const { before } = this.write;
    const after = before && (await this.listAfter());
    const entries = (after?.items ?? [])
      .filter((item) => !has(before, item) && !item.isGuess)
      .map((item): Candidate => ({ ...item, from: 'list' }));
    // Somebody else may have added a row meanwhile, and a cut list may have moved.
    const ours = entries.filter((entry) =>
      before?.isWhole
        ? (this.holds(entry.record) ?? true) && this.isOnlyMatch(entry, entries)
        : this.holdsMadeUpText(entry.record) && this.isOnlyMatch(entry, entries),
    );
    const isUnchanged = before?.isWhole && after?.isWhole && after.items.every((item) => has(before, item));
    return ours.length > 0 || isUnchanged ? ours : undefined;
  }

  /** After a 5xx: what is there under a name that was free, else what is new in the list. */
  async madeDespiteFault(): Promise<Candidate[] | undefined> {
    const [named, second] = this.write.names === 'free' ? namedItems(this.write.ids, this.collection) : [];
    const candidate: Candidate | undefined = named && !second ? { ...named, from: 'request' } : undefined;
    const isThere = candidate && this.write.testCase.role.isAtItem ? (await this.read(candidate)).isThere : undefined;
    return isThere === undefined ? this.newEntries() : isThere ? [candidate!] : [];
  }

  private isNamed({ keys }: Candidate): boolean {
    return namedItems(this.write.ids, this.collection).some((named) => isSame(named.keys, keys));
  }

  private existed(candidate: Candidate): boolean {
    const { before, names } = this.write;
    if (has(before, candidate)) return true;
    if (this.isNamed(candidate)) return names === 'taken';
    return this.near?.collection === this.collection && isSame(this.near.keys.values(), candidate.keys);
  }

  /** A 201 to a create, or any success under a name that was free just before. */
  private isProvedByAnswer(candidate: Candidate): boolean {
    const { status } = this.answer;
    if (this.isNamed(candidate) && this.write.names === 'free') return isSuccessStatus(status);
    // Some APIs answer with the item that the POST was sent to.
    const mayBeParent =
      candidate.from === 'body' &&
      this.holds(candidate.record) !== true &&
      lineageOf(this.near).some((item) => isSame(item.keys.values(), candidate.keys));
    return status === 201 && !mayBeParent && (this.isCreate || candidate.from === 'header');
  }

  private async isProvedByRecord(candidate: Candidate, { stored, appeared }: Reading): Promise<boolean> {
    const { status } = this.answer;
    const { before } = this.write;
    // The body of a 202 may be a job that quotes the request.
    const record = this.holds(stored) === undefined && status !== 202 ? candidate.record : stored;
    const holds = this.holds(record);
    if (holds === false) return false;
    if (appeared || this.isProvedByAnswer(candidate)) return true;
    if (holds && this.isCreate && isSuccessStatus(status) && !this.mayMeanExisting()) {
      // A create may hand out what it finds, and a list may hide that. So it must appear there, or be of our making.
      if ((!this.collection.list && !this.isStrict) || this.holdsMadeUpText(record)) return true;
    }
    // With nothing sent and no list, a 202 that points into the collection has nothing more to show.
    const isAccepted = status === 202 && candidate.from === 'header' && textsIn(this.sent).length === 0;
    if (isAccepted && this.isCreate && !this.collection.list) return true;
    const wasNotThere = before !== undefined && (before.isWhole || this.holdsMadeUpText(record));
    return wasNotThere && has(await this.listAfter(), candidate);
  }

  /** Beside a declared 201, a 200 or a 303 is how servers say that nothing had to be created. */
  private mayMeanExisting(): boolean {
    return declares(this.write.testCase.operation, 201) && (this.answer.status === 200 || this.answer.status >= 300);
  }

  private saysItExisted(): boolean {
    return this.mayMeanExisting() && declares(this.write.testCase.operation, this.answer.status);
  }

  /** A list in an answer may be the whole collection. */
  private async isNewEntry(entry: Candidate, all: readonly Candidate[]): Promise<boolean> {
    const isCreated = this.isCreate && this.answer.status === 201;
    if (entry.isGuess && this.collection.address) return false;
    if (this.write.before?.isWhole) return isCreated || has(await this.listAfter(), entry);
    if (this.holdsMadeUpText(entry.record)) return this.isCreate && this.isOnlyMatch(entry, all);
    // More entries than the request has things in it are not all new.
    const body = this.write.request.body?.value;
    const lengths = [body, ...(isObject(body) ? Object.values(body) : [])].map((part) =>
      Array.isArray(part) ? part.length : 1,
    );
    return isCreated && all.length <= Math.max(...lengths) && (!entry.record || this.isOnlyMatch(entry, all));
  }

  private holds(record: ValueObject | undefined): boolean | undefined {
    return record && holdsWhatWasSent(this.sent, record, isSecretName);
  }

  private holdsMadeUpText(record: ValueObject | undefined): boolean {
    const texts = new Set(textsIn(record));
    return madeUpIn(this.write.request.body).some(
      ({ value, isByName }) =>
        typeof value === 'string' && value.length >= SHORTEST_TELLING && !isByName && texts.has(value),
    );
  }

  /** It alone, of all entries, holds some text of the request. */
  private isOnlyMatch(entry: Candidate, all: readonly Candidate[]): boolean {
    const others = new Set(all.flatMap((other) => (other === entry ? [] : textsIn(other.record))));
    const texts = new Set(textsIn(entry.record));
    return textsIn(this.write.request.body?.value).some((text) => texts.has(text) && !others.has(text));
  }

  private listAfter(): Promise<Listing | undefined> {
    return (this.after ??= this.lookups.list(this.collection, this.near));
  }

  private async read(candidate: Candidate): Promise<Reading> {
    const { collection, lookups } = this;
    const item = lookups.itemFor(candidate, collection, this.near, 'found');
    const patience = this.answer.status === 202 ? lookups.patience : (): number => 0;
    const { answer, hadToWait } = await readWhenReady(() => lookups.read(collection.read, item), this.answer, patience);
    const isThere = answer && (isSuccessStatus(answer.status) || (isGone(answer) ? false : undefined));
    const records = isThere ? [...recordsIn(answer.value, collection, this.sent)].map(({ record }) => record) : [];
    const stored = records.find((record) => this.holds(record) !== undefined) ?? records[0];
    return { stored, isThere, appeared: isThere && hadToWait };
  }
}
