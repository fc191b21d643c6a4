// The values that the answers of this run have shown, by their names. It is bounded, and holds no secret.
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import { percentDecode } from '../../contract/model/path-template.js';
import { nounKeyOf } from '../../inference/names/nouns.js';
import { isBareId, OTHER_KEYS } from '../../inference/names/record-parts.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { isQuestion } from '../../inference/names/verbs.js';
import { wordsOf, isIdWord, isIdName, lastWordOf, plain, isEnvelope } from '../../inference/names/words.js';
import { isUsableId, itemOf, type Kind } from '../../inference/records/keys.js';

const MOST_NAMES = 5000;
const MOST_VALUES = 6;
const MOST_ENTRIES = 10;
const DEEPEST = 6;
const LONGEST_TEXT = 200;
/** A smaller answer is kept as it is, and searched only if a value is ever wanted. */
const LARGEST_KEPT = 16_384;
const MOST_KEPT = 2000;

export class Pool {
  /** It counts the answers, so a case that waits can tell whether another try is worth making. */
  size = 0;
  private readonly values = new Map<string, Value[]>();
  private readonly records = new Map<string, ValueObject[]>();
  private readonly unread: [template: string, body: Value][] = [];

  /** `isUnfit` tells a text that must not be sent on: a secret, or one that the run has made up. */
  constructor(private readonly isUnfit: (text: string) => boolean) {}

  /** `template` is the path of the operation that gave the answer. */
  add(template: string, body: Value, bytes: number): void {
    this.size++;
    if (bytes > LARGEST_KEPT || this.unread.length >= MOST_KEPT) this.read(body, '', nounOf(template), 0);
    else this.unread.push([template, body]);
  }

  /** For an input of this name. With `noun`, it picks an item of that kind, so a bare `id` of another will not do. */
  valuesFor(name: string, noun?: string): Value[] {
    this.readKept();
    const words = wordsOf(name);
    const isBare = words.length === 1 && (isIdWord(words[0]) || OTHER_KEYS.has(words[0]!));
    const kind = noun ?? (isIdName(name) && !isBare ? words.slice(0, -1).join('') : undefined);
    const ofKind = kind === undefined ? [] : [lastWordOf(name), '', 'id', ...OTHER_KEYS].map((key) => keyOf(kind, key));
    const keys = isBare && kind !== undefined ? ofKind : [plain(name), ...ofKind, keyOf(name, '')];
    const found = [...new Set(keys.flatMap((key) => this.values.get(key) ?? []))];
    return found.filter((value) => typeof value !== 'string' || !this.isUnfit(value));
  }

  /** The addresses of items of this kind, each from one record: the parts of `{owner}/{repo}` belong together. */
  addressesOf(kind: Kind): (readonly Value[])[] {
    this.readKept();
    return (this.records.get(nounKeyOf(kind.name)) ?? []).flatMap((record) => {
      const keys = itemOf({ record, path: [] }, kind)?.keys;
      return keys?.every((key) => typeof key !== 'string' || !this.isUnfit(key)) ? [keys] : [];
    });
  }

  private readKept(): void {
    for (const [template, body] of this.unread.splice(0)) this.read(body, '', nounOf(template), 0);
  }

  /** `name` is the property that `value` stands under, and `noun` that of the record around it. */
  private read(value: Value, name: string, noun: string, depth: number): void {
    if (value === null || depth > DEEPEST || (name !== '' && isSecretName(name))) return;
    const inner = name === '' || isEnvelope(name) ? noun : name;
    if (Array.isArray(value)) {
      for (const entry of value.slice(0, MOST_ENTRIES)) this.read(entry, name, noun, depth + 1);
    } else if (isObject(value)) {
      if (Object.keys(value).some(isBareId)) put(this.records, nounKeyOf(inner), value);
      for (const [key, part] of Object.entries(value).slice(0, 200)) this.read(part, key, inner, depth + 1);
    } else if (typeof value !== 'string' || (value.length <= LONGEST_TEXT && isUsableId(value))) {
      this.note(value, name, noun, inner);
    }
  }

  private note(value: Value, name: string, noun: string, inner: string): void {
    const words = wordsOf(name);
    const keys = [plain(name), keyOf(noun, plain(name)), keyOf(inner, '')];
    // `stationId` is the id of a station, wherever it stands.
    if (words.length > 1) keys.push(keyOf(words.slice(0, -1).join(''), words.at(-1)!));
    for (const key of keys) put(this.values, key, value);
    // So is the end of `/stations/7`.
    const [, kind, id] = (typeof value === 'string' && /\/([A-Za-z][\w-]*)\/([^/?#\s]+)\/?$/.exec(value)) || [];
    if (kind !== undefined && id !== undefined && isUsableId(id)) {
      put(this.values, keyOf(kind, 'id'), percentDecode(id) ?? id);
    }
  }
}

function put<Entry extends Value>(map: Map<string, Entry[]>, key: string, entry: Entry): void {
  const entries = map.get(key) ?? [];
  if (key === '' || entries.length >= MOST_VALUES || entries.includes(entry)) return;
  if (entries.length > 0 || map.size < MOST_NAMES) map.set(key, [...entries, entry]);
}

const keyOf = (noun: string, property: string): string => `${nounKeyOf(noun)} ${property}`;

const nounOf = (template: string): string =>
  template.split('/').findLast((segment) => /^[^{]+$/.test(segment) && !isQuestion(segment)) ?? '';
