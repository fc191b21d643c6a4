// The names of a record's properties: its keys, its owner and its times.
import { isIdWord, plain, wordList, wordsOf } from './words.js';

/** Beside one of these, a list is a part of the item. */
export const isBareId = (name: string): boolean => /^_?id$/i.test(name);

/** A server hands these out, even to an item that goes by its slug. */
export const isIssuedId = (name: string): boolean => isBareId(name) || /^uuid$/i.test(name);

/** An id that names no other kind of item, as `uuid` or `objectId`. */
export const isOwnId = (name: string): boolean =>
  (wordsOf(name).length === 1 && isIdWord(plain(name))) || /^(object|sys)id$/.test(plain(name));

/** What may address a record that has no id, the likeliest first. */
export const OTHER_KEYS = wordList('slug name key code username handle');

/** What numbers an item among its parent's, beside its id. */
export const COUNTERS = wordList('number index iid');

/** What addresses a person or an organisation. */
export const HANDLES = wordList('login username slug handle');

/** What a recorded path may repeat, spelled exactly, the likeliest first. It proves more than a guess, so it is wider. */
export const RECORDED_KEYS = wordList('id _id uuid slug username login handle sku number code name');

/** An object under such a name is about the record, and is not the record. */
export const isOwnerName = (name: string): boolean =>
  /(owner|author|user|parent|creator|by|account|customer|tenant|meta|links?)$/.test(plain(name));

/** The envelopes that can mean nothing else, spelled exactly. A type under `body` or `created` keeps that name. */
export const SURE_ENVELOPES = wordList('data result results item items record records content payload list rows');

/** A list under such a name is as likely a part of the record, as the lines of an order are. */
export const PART_LISTS = wordList('item items entries rows value values list content resources');

/** The envelopes that may have an id of their own, which is that of the request or of a job. */
export const ENVELOPES_WITH_ID = wordList('data result');

export const isCreationTime = (name: string): boolean =>
  /^(date)?(created|creation)(at|on|date|time)?$/.test(plain(name));

export const isChangeTime = (name: string): boolean =>
  /^(date)?(last)?(updated|modified)(at|on|date|time)?$/.test(plain(name));

/** Wider than `isCreationTime`, since here a guess only keeps the run from taking an item for its own. */
export const tellsCreation = (name: string): boolean =>
  /^(date|time|when|sys)?(created?|creation|inserted|added|joined|registered)(at|on|date|time|datetime|timestamp|ts|utc)?$/.test(
    plain(name),
  );
