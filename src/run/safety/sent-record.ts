// What a write has sent, against the records that a server shows afterwards.
import { getOwn, textsIn, type Value, type ValueObject } from '../../base/data/value.js';
import { toText } from '../../contract/wire/parameters.js';
import { mayIdentify } from '../../inference/names/lifecycle.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { slugOf } from '../../inference/names/words.js';
import { recordSent } from '../../inference/records/envelopes.js';
import type { Collection } from '../../inference/resources/collections.js';
import type { Candidate } from '../items/candidates.js';
import { holdsWhatWasSent } from '../items/compare.js';
import type { Mark } from './mark.js';
import type { Write } from './write.js';

export class SentRecord {
  readonly fields: ValueObject;
  /** The texts of the request that bear the mark, but for the ids of other items. */
  readonly marked: readonly string[];

  constructor(
    private readonly write: Write,
    private readonly collection: Collection,
    private readonly context: { readonly mark?: Mark; readonly isStrict: boolean },
  ) {
    const { testCase, request, ids } = write;
    const { change, isValid } = testCase;
    // A server that lets an invalid value through seldom stores it as it came.
    const spoilt = change?.part === 'body' && !isValid ? change.path[0] : undefined;
    const fields = Object.entries(recordSent(request.body?.value, collection));
    this.fields = Object.fromEntries(fields.filter(([name]) => name !== spoilt));
    const texts =
      context.mark?.textsIn([request.body?.value ?? null, ...request.query.map(({ value }) => value)]) ?? [];
    this.marked = texts.filter((text) => !ids.some(({ item, value }) => item && value === text));
  }

  /** Undefined where the two have nothing to compare. */
  holds(record: ValueObject | undefined): boolean | undefined {
    const isAnothers = record !== undefined && this.context.isStrict && this.lacksMark(record);
    return isAnothers ? false : record && holdsWhatWasSent(this.fields, record, isSecretName);
  }

  /** Where the mark was sent, the record has a text of its own, and not just ours cut short. */
  lacksMark(record: ValueObject): boolean {
    const isReplaced = ([name, sent]: [string, Value]): boolean => {
      const shown = getOwn(record, name);
      const isCompared = typeof sent === 'string' && this.marked.includes(sent) && !isSecretName(name);
      return isCompared && typeof shown === 'string' && !sent.startsWith(shown);
    };
    return Object.entries(this.fields).some(isReplaced) && this.context.mark?.textsIn(record).length === 0;
  }

  /** Where the valid request has a marked or identifying text, the record has one that neither it nor a probe sent. */
  hasUnsentText(record: ValueObject): boolean {
    const { mark } = this.context;
    const { request, change } = this.write.testCase;
    const probed = change && 'value' in change ? toText(change.value ?? '') : undefined;
    const telling = Object.entries(recordSent(request.body?.value, this.collection)).filter(
      ([name, planned]) =>
        (mark?.isOn(planned) === true || mayIdentify(name, this.collection)) &&
        textsIn(getOwn(record, name)).length > 0,
    );
    const isUnsent = ([name, planned]: [string, Value]): boolean => {
      const [sent, shown] = [toText(this.fields[name] ?? planned), toText(record[name]!)];
      return shown !== probed && !slugOf(sent).startsWith(slugOf(shown)) && !slugOf(shown).includes(slugOf(sent));
    };
    return telling.length > 0 && telling.every(isUnsent) && mark?.textsIn(record).length === 0;
  }

  bearsMark(record: ValueObject | undefined): boolean {
    const texts = textsIn(record).map(slugOf);
    return this.marked.some((sent) => texts.some((text) => text.includes(slugOf(sent))));
  }

  /** It alone, of all entries, holds some text of the request. */
  isOnlyMatch(entry: Candidate, all: readonly Candidate[]): boolean {
    const others = new Set(all.flatMap((other) => (other === entry ? [] : textsIn(other.record))));
    const texts = new Set(textsIn(entry.record));
    return textsIn(this.write.request.body?.value).some((text) => texts.has(text) && !others.has(text));
  }
}
