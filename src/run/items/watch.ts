// Keeps the state of known items in step with the answers, and checks the answers against it.
import { isSuccessStatus } from '../../contract/model/operation.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import type { Case } from '../cases/case.js';
import { itemInPath, lineageOf, subjectOf, type Item } from '../cases/ids.js';
import { idOf, itemInBody } from '../../inference/records/records.js';
import { onlyAsks, type Role } from '../../inference/resources/role.js';
import type { Answered } from '../attempt.js';
import type { OpenTarget } from '../open-target.js';
import { changesIn } from './candidates.js';
import { isOwnItem, keyText, type ItemStore, type OwnItem } from './known-items.js';
import type { Leftovers } from '../safety/leftovers.js';
import type { Lookups } from './lookups.js';
import { addFindings, driftIn, otherIdIn } from './read-back.js';
import { recordSent } from '../../inference/records/envelopes.js';
import { COPY_WORDS } from '../../inference/names/lifecycle.js';
import { isHarmful } from '../../inference/names/verbs.js';
import { endsIn, lastWordOf } from '../../inference/names/words.js';
import { newAddressOf } from '../safety/renames.js';
import type { Write } from '../safety/write.js';

export class ItemWatch {
  /** The last item of each collection that a case deleted, for the probe that looks for it again. */
  private readonly deleted = new Map<Role['collection'], Item>();

  /** With `readsBack`, a write is followed by a read, and what differs fails it. */
  constructor(
    private readonly target: OpenTarget,
    private readonly store: ItemStore,
    private readonly lookups: Lookups,
    private readonly leftovers: Leftovers,
    private readonly readsBack: boolean,
  ) {}

  lastDeleted({ role }: Case): Item | undefined {
    return this.deleted.get(role.collection);
  }

  /** Whether a case has deleted the item at this address, which need not be the run's own. */
  wasDeleted(item: Item | undefined): boolean {
    const pathOf = (each: Item | undefined): string =>
      keyText(lineageOf(each).flatMap(({ keys }) => [...keys.values()]));
    const last = item && this.deleted.get(item.collection);
    return last !== undefined && (isOwnItem(item) ? item.state === 'deleted' : pathOf(last) === pathOf(item));
  }

  async note(attempt: Answered): Promise<void> {
    const { sent, answer } = attempt;
    const { role, operation } = sent.testCase;
    const isDone = isSuccessStatus(answer.status) || (answer.status < 400 && attempt.verdict.hasExpectedStatus);
    if (answer.status >= 500) this.noteUncertain(sent);
    if (!isDone || !this.target.abilities.keepsState) return;
    const subject = subjectOf(role, sent.ids);
    if (onlyAsks(role.effect)) this.lookups.noteShown(sent, answer);
    if (role.effect === 'read' && answer.isCanned) return;
    if (role.effect === 'read') {
      return subject && operation === subject.collection.read ? this.checkRead(attempt, subject) : undefined;
    }
    if (role.effect === 'query') return;
    // A write may change whatever it names, as an order lowers a product's stock.
    for (const item of sent.ids.flatMap((id) => lineageOf(id.item)).filter(isOwnItem)) item.written = undefined;
    const isDeletion = role.effect === 'delete' || role.effect === 'logout';
    this.noteUncertain(sent);
    if (isDeletion && subject) this.noteDeleted(attempt, subject);
    if (role.effect === 'bulk' || role.effect === 'unknown') this.noteSwept(role);
    if (isOwnItem(subject) && (role.effect === 'update' || role.effect === 'action')) {
      await this.noteChanged(attempt, subject);
    }
    if (role.effect === 'setting') return this.checkSetting(attempt);
    if (role.effect !== 'create' && role.effect !== 'update') return;
    const written =
      role.effect === 'create' ? this.store.owned.findLast(({ createdBy }) => createdBy === sent.testCase) : subject;
    if (isOwnItem(written) && written.written && sent.testCase.isValid && answer.status !== 202) {
      await this.checkWrite(attempt, written);
    }
  }

  /** A write that was accepted, or got no clear answer, may have ended the items that it names. */
  noteUncertain({ testCase: { role, operation }, ids }: Write): void {
    const { effect, verb, collection } = role;
    const subject = subjectOf(role, ids);
    const mayEnd = effect === 'delete' || isHarmful(verb) || (operation.method === 'DELETE' && effect !== 'action');
    if (effect === 'bulk' || effect === 'unknown') {
      const swept = this.store.owned.filter((item) => item.collection === (collection ?? item.collection));
      this.store.doubt(swept, mayEnd && effect === 'bulk' ? 'ended' : 'changed');
    } else if (effect === 'action') {
      this.store.doubt(
        ids.flatMap(({ link, item }) => (item && link.kind !== 'parent' ? item : [])),
        'changed',
      );
    }
    if (subject && mayEnd && effect !== 'read') this.store.doubt([subject], 'ended');
  }

  /** Such a write may have changed or deleted any item of its collection or, with none, any item at all. */
  private noteSwept({ collection }: Role): void {
    for (const item of this.store.owned.filter((each) => each.collection === (collection ?? each.collection))) {
      Object.assign(item, { wasActedOn: true, written: undefined });
    }
  }

  private noteDeleted({ sent, answer }: Answered, subject: Item): void {
    // 202 promises only that it will be deleted.
    if (answer.status !== 202) this.deleted.set(subject.collection, subject);
    else this.deleted.delete(subject.collection);
    this.store.forget(subject);
    const own = isOwnItem(subject) ? subject : this.store.ownAs(subject);
    if (own && sent.testCase.role.collection === own.collection) this.leftovers.noteDeleted(own);
  }

  private async noteChanged(attempt: Answered, item: OwnItem): Promise<void> {
    const {
      sent: { testCase, request, ids, newName },
      answer,
    } = attempt;
    const { effect, verb, isAtItem, slots } = testCase.role;
    const isOfWholeItem = isAtItem || slots.at(-1)?.collection !== item.collection;
    const shown = itemInBody(answer.value, item.collection);
    // The answer to an action may be a child that only refers to the item, and has an id of its own.
    const idIn = (record: ValueObject | undefined): string =>
      keyText([(record && idOf(record, item.collection)) ?? null]);
    const isItself = isOfWholeItem || shown?.record?.id === undefined || idIn(shown.record) === idIn(item.record);
    if (shown?.record && isItself && keyText(shown.keys) === keyText(item.keys.values())) item.record = shown.record;
    if (isOfWholeItem || shown) item.etag = answer.header('etag') ?? item.etag;
    for (const id of ids) if (id.item && id.item !== item) item.refersTo.add(id.item);
    const body: Value | undefined = request.body?.value;
    if (effect === 'update' && isOfWholeItem) item.written = changesIn(body, item.collection);
    const part = isObject(body) ? body : { [lastWordOf(testCase.operation.template)]: body ?? null };
    item.sent = { ...item.sent, ...(item.written ?? part) };
    const moved = newName || item.written ? await newAddressOf(item, attempt, this.lookups) : undefined;
    const isCopy = endsIn(testCase.operation.template, COPY_WORDS);
    if (moved && !isCopy && !this.store.wasShown(moved, attempt.sent.sentAt)) {
      this.store.move(item, moved);
      this.leftovers.noteOwn(item);
    }
    if (effect === 'update') return;
    item.wasActedOn = true;
    if (verb === 'end' || verb === 'wipe' || verb === 'delete') item.state = 'spent';
  }

  private checkRead({ sent: { testCase }, answer, verdict }: Answered, item: Item): void {
    if (!testCase.isValid || !['created', 'found', 'listed', 'values'].includes(item.source)) return;
    const otherId = otherIdIn(answer, item, testCase.operation);
    // The user's value may be a second name for the item, such as an alias.
    addFindings(verdict, otherId, item.source !== 'values' || this.readsBack);
    if (!isOwnItem(item) || otherId.length > 0 || !testCase.isMain) return;
    item.etag = answer.header('etag') ?? item.etag;
    item.record = { ...item.record, ...itemInBody(answer.value, item.collection)?.record };
    const { changed = [], missing = [] } = item.written ? driftIn(answer, item.written, item, testCase.operation) : {};
    addFindings(verdict, [...changed, ...missing], false);
  }

  private async checkSetting({ sent: { testCase, request, ids }, answer, verdict }: Answered): Promise<void> {
    const { role, isValid, operation } = testCase;
    if (!this.readsBack || !isValid || role.restorer !== operation || answer.isCanned || answer.status === 202) return;
    const setting = { collection: { name: '' }, keys: new Map() };
    const stored = await this.lookups.read(role.reader, itemInPath(role, ids));
    addFindings(
      verdict,
      driftIn(stored, recordSent(request.body?.value, setting.collection), setting, role.reader!).changed,
      true,
    );
  }

  private async checkWrite({ sent: { testCase }, answer, verdict }: Answered, item: OwnItem): Promise<void> {
    const { read } = item.collection;
    const written = item.written!;
    if (Object.keys(written).length === 0 || answer.isCanned) return;
    const told = verdict.violations.length + verdict.drift.length;
    addFindings(verdict, driftIn(answer, written, item, testCase.operation).changed, this.readsBack);
    if (this.readsBack && read) {
      const stored = await this.lookups.read(read, item);
      const isAnother = stored !== undefined && (stored.isCanned || otherIdIn(stored, item, read).length > 0);
      const { changed, missing } = driftIn(isAnother ? undefined : stored, written, item, read);
      addFindings(verdict, changed, true);
      addFindings(verdict, missing, false);
    }
    if (this.readsBack || verdict.violations.length + verdict.drift.length > told) item.written = undefined;
  }
}
