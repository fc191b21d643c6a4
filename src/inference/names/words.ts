// Names as words. Every guess about what a name means starts here.

/** A server's answers can bring any number of names. */
const MOST_REMEMBERED = 20_000;

/** A contract repeats its names thousands of times. */
export function remembering<Result>(read: (name: string) => Result): (name: string) => Result {
  const results = new Map<string, Result>();
  return (name) => {
    if (results.has(name)) return results.get(name)!;
    const result = read(name);
    if (results.size < MOST_REMEMBERED) results.set(name, result);
    return result;
  };
}

/** `authorIDs`, `author_ids` and `Author-Ids` all give `author` and `ids`. */
export const wordsOf = remembering((name): readonly string[] =>
  name
    .replace(/IDs\b/g, 'Ids')
    .replaceAll('OAuth', 'Oauth')
    .replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean),
);

/** A name without its letter case and punctuation. */
export const plain = remembering((name) => wordsOf(name).join(''));

export const lastWordOf = (name: string): string => wordsOf(name).at(-1) ?? '';

/** `billingAddressId` gives `billingaddressid`, `addressid` and `id`. */
export const endingsOf = (name: string): string[] => wordsOf(name).map((_, at, words) => words.slice(at).join(''));

export type WordList = ReadonlySet<string>;

/** From lower-case words with white space between them. */
export const wordList = (text: string): WordList => new Set(text.trim().split(/\s+/));

/** The whole name: `perpage` in the list stands for `per_page` and `perPage`. */
export const isOneOf = (name: string, list: WordList): boolean => list.has(plain(name));

export const beginsWith = (name: string, list: WordList): boolean => list.has(wordsOf(name)[0] ?? '');

export const endsIn = (name: string, list: WordList): boolean => list.has(lastWordOf(name));

/** Its last words, however many: `zipcode` stands for `billingZipCode`. */
export const endsInPhrase = (name: string, list: WordList): boolean => endingsOf(name).some((each) => list.has(each));

export const hasWord = (name: string, list: WordList): boolean => wordsOf(name).some((word) => list.has(word));

/** Anywhere, also inside a word or across two: `apikey` is found in `X-Api-Key` and in `myapikeys`. */
export const contains = (name: string, list: WordList): boolean => [...list].some((part) => plain(name).includes(part));

const IDS = wordList('id ids uid uids uuid uuids guid guids pk pks');
const ENVELOPES = wordList(`d data result results item items payload body record records resource resources response
  content entity created value values rows entries list embedded`);
const VERSIONS = wordList(`version lockversion rowversion resourceversion recordversion expectedversion currentversion
  rev revision etag`);
const OWN_LINKS = wordList('self links href');
/** Too many to list: `created`, `updatedAt`, `dateLastModified`. */
const AUDIT_STAMP = /^(date)?(last)?(created|creation|updated|modified|deleted)(at|on|by|date|time)?$/;
const PASSWORDS = wordList('password passwd passphrase');
const SHORT_PASSWORDS = wordList('pass pwd');

export const isIdWord = (word = ''): boolean => IDS.has(word);

/** Whether the name is that of an id, or of a list of ids. */
export const isIdName = (name: string): boolean => endsIn(name, IDS);

/** The properties in which APIs wrap a record or a list. */
export const isEnvelope = (name: string): boolean => isOneOf(name, ENVELOPES);

/** The properties that tell one state of an item from the next. */
export const isVersionName = (name: string): boolean => isOneOf(name, VERSIONS);

/** The properties that a server fills in by itself, whatever a request says. */
export const isServerSetName = (name: string): boolean =>
  isVersionName(name) || isOneOf(name, OWN_LINKS) || AUDIT_STAMP.test(plain(name));

export const isPasswordName = (name: string): boolean => contains(name, PASSWORDS) || hasWord(name, SHORT_PASSWORDS);

/** The address that servers commonly make of a title. */
export const slugOf = (text: string): string =>
  text
    .toLowerCase()
    .match(/[\p{L}\d]+/gu)
    ?.join('-') ?? text;
