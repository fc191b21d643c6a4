// What a name says about the value that belongs under it.
import { endsIn, endsInPhrase, hasWord, lastWordOf, plain, remembering, wordList, wordsOf } from './words.js';

/** A made-up value for one of these would name something, select something or lock somebody out. */
export const DELICATE_WORDS = wordList('password passwd secret token key filter filters where query from parent');

/** Of all the items of a list, only one can be this. */
export const SOLE_RANKS = wordList('default primary main current preferred principal master');

/** The formats of text, by how a name ends. */
const FORMATS = Object.entries({
  email: wordList('email emails emailaddress emailaddresses'),
  uri: wordList('url urls uri uris href hrefs website websites homepage homepages'),
  uuid: wordList('uuid uuids guid guids'),
  phone: wordList(`phone phones phonenumber phonenumbers phoneno telephonenumber cellphonenumber mobile mobiles
    mobilenumber mobilenumbers mobileno fax faxnumber faxno tel telnumber telno msisdn msisdns`),
  password: wordList('password passwd'),
  country: wordList('country countrycode countryiso'),
  currency: wordList('currency currencycode currencyiso'),
  language: wordList('language languagecode lang langcode'),
  locale: wordList('locale'),
  'time-zone': wordList('timezone'),
  postcode: wordList('zip zipcode postcode postalcode'),
  colour: wordList('color colour'),
  decimal: wordList('price amount'),
  ipv4: wordList('ip ipaddress'),
  hostname: wordList('hostname domain'),
});
/** These count at the end of a longer word too, as in `avatarurl`, where `ip` in `ship` does not. */
const SUFFIXES = wordList(
  'email emails url urls uri uris href website homepage uuid guid phone phones password passwd',
);

export const formatNamed = remembering((name): string | undefined => {
  if (plain(name) === 'location') return 'uri';
  const suffix = [...SUFFIXES].find((each) => lastWordOf(name).endsWith(each));
  return FORMATS.find(([, endings]) => endsInPhrase(suffix ?? name, endings))?.[0];
});

const EXPIRIES = wordList('exp due deadline');
const ENDS = wordList('end ends ending until till to stop finish out checkout close closes before max return');
const STARTS = wordList(`start starts starting from since begin begins in checkin open opens after min schedule
  scheduled departure`);
const TIMESTAMPS = wordList('timestamp datetime expires expiry deadline');
/** A number under such a name is a year, or seconds since 1970. */
export const NUMERIC_TIMES = wordList('year at exp expiry expiration timestamp');

export type Moment = 'start' | 'end' | 'expiry';

export function momentOf(name: string): Moment | undefined {
  const words = wordsOf(name);
  if (words[0] === 'not') return words[1] === 'before' ? 'start' : words[1] === 'after' ? 'expiry' : undefined;
  if (hasWord(name, EXPIRIES) || words.some((word) => word.startsWith('expir'))) return 'expiry';
  return hasWord(name, ENDS) ? 'end' : hasWord(name, STARTS) ? 'start' : undefined;
}

export function dateFormatNamed(name: string): 'date' | 'date-time' | undefined {
  if (endsIn(name, TIMESTAMPS) || (lastWordOf(name) === 'at' && wordsOf(name).length > 1)) return 'date-time';
  return lastWordOf(name) === 'date' ? 'date' : undefined;
}

export const isBirthDateName = (name: string): boolean => plain(name).includes('birth') || plain(name) === 'dob';

/** In an error body: the properties that say why, and parts of the names that are no field of the request. */
export const MESSAGE_NAMES = wordList('message msg detail errordescription');
export const MESSAGE_PARTS = wordList('message msg detail error reason title');

export const isUuid = (text: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
