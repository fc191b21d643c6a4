// The secrets of a whole recording, so that each is also found where nothing names it.
import { cached } from '../../../base/data/cache.js';
import { percentDecode } from '../../../contract/model/path-template.js';
import { isNumeric, isObject, type Value } from '../../../base/data/value.js';
import { maskFields } from '../../../environment/secrets/fields.js';
import { basicPasswordOf, isPlainWord, looksRandom, WITH_SCHEME } from '../../../environment/secrets/looks.js';
import { isInnerSecretName, isSecretName } from '../../../inference/names/secrets.js';
import { REDACTED, Secrets } from '../../../environment/secrets/secrets.js';
import { tryParseJson } from '../../../base/text/json.js';
import { parseFields } from '../../../contract/wire/parameters.js';
import { mayHoldPlainSecret } from '../../../inference/names/recordings.js';
import type { Entry, Pair } from '../recording/archive.js';
import { fieldsAsValue } from '../recording/content.js';
import { holdsSecret, isSecretSegment, NAMED_IN_TEXT } from './secret-signs.js';

const XML_FIELD = /(<(?:[\w-]+:)?([\w.-]{1,80})(?:\s[^<>]*)?>)([^<]+)/g;

export class KnownSecrets {
  private readonly secrets = new Secrets();
  private readonly masked = new Map<string, string>();

  /** Also for entries that are left out: a page's URL or cookie may come back in an API call. */
  learnEntry({ url, request, response }: Entry): void {
    this.learnUrl(url);
    for (const { headers, cookies } of [request, response]) {
      for (const header of headers) this.learnHeader(header);
      for (const cookie of cookies) this.learnCookie(cookie);
    }
  }

  /** Below a secret's name, as in `session: { user, expires }`, only what looks like a secret is searched for elsewhere. */
  learnData(value: Value | undefined, name = '', place: 'open' | 'named' | 'below' = 'open'): void {
    if (Array.isArray(value)) for (const item of value) this.learnData(item, name, place);
    else if (isObject(value)) {
      for (const [key, item] of Object.entries(value)) {
        const isNamed = holdsSecret(value, key) || (place === 'named' && isInnerSecretName(key));
        this.learnData(item, key, isNamed ? 'named' : place === 'open' ? place : 'below');
      }
    } else if (typeof value === 'string' || isNumeric(value)) {
      const text = String(value);
      if (place === 'named' || (place === 'below' && looksRandom(text))) this.learn(name, text);
      else if (typeof value === 'string') this.learnText(value);
    }
  }

  /** A short number, or a word that is not a password, would be found in much that is no secret. */
  learn(name: string, text: string): void {
    const isCommon = /^\d{0,5}$/.test(text) || (isPlainWord(text) && !mayHoldPlainSecret(name));
    // Many APIs call an id a key.
    const isId = name === 'key' && !looksRandom(text);
    if (isCommon || isId) return;
    const [, scheme, token = text] = WITH_SCHEME.exec(text) ?? [];
    this.secrets.add(token);
    if (scheme?.toLowerCase() === 'basic ') this.learn('password', basicPasswordOf(token));
  }

  isKnown(text: string): boolean {
    return this.secrets.maskKnown(text) === REDACTED;
  }

  /** Masks by value, by look, and by name in the URLs, XML and code that text may hold. Call it once all is learned. */
  mask(text: string): string {
    const hide = (whole: string, start: string, name: string): string =>
      isSecretName(name) ? start + REDACTED : whole;
    return cached(this.masked, text, () => {
      const masked = NAMED_IN_TEXT.reduce((rest, field) => rest.replace(field, hide), this.secrets.mask(text));
      return maskFields(masked, isSecretName);
    });
  }

  private learnText(text: string): void {
    if (/^\s*[[{]/.test(text)) this.learnData(tryParseJson(text));
    else if (/^(https?:\/)?\/\S*$/.test(text)) this.learnUrl(text);
    for (const field of /[:<]/.test(text) ? [...NAMED_IN_TEXT, XML_FIELD] : []) {
      for (const [, , name, value] of text.matchAll(field)) if (isSecretName(name!)) this.learn(name!, value!.trim());
    }
  }

  private learnUrl(written: string): void {
    if (!URL.canParse(written, 'http://localhost')) return;
    const { password, pathname, search, hash } = new URL(written, 'http://localhost');
    this.learn('password', percentDecode(password) ?? password);
    for (const fields of [search, hash.replace(/^#(.*\?)?/, '')]) this.learnData(fieldsAsValue(parseFields(fields)));
    const segments = pathname.split('/');
    segments.forEach((segment, index) => {
      if (isSecretSegment(segments[index - 1] ?? '', segment)) this.learn('', percentDecode(segment) ?? segment);
      for (const [, name, value] of segment.matchAll(/;([^=;]+)=([^;]+)/g)) this.learnCookie([name!, value!]);
    });
  }

  private learnHeader([name, value]: Pair): void {
    if (/^(set-)?cookie$/i.test(name)) {
      // Firefox joins several Set-Cookie headers with line breaks.
      const pairs = /^set/i.test(name) ? value.split('\n').map((line) => line.split(';')[0]!) : value.split(';');
      for (const pair of pairs) {
        this.learnCookie([pair.split('=')[0]!.trim(), pair.slice(pair.indexOf('=') + 1).trim()]);
      }
    } else if (isSecretName(name)) for (const form of [value, value.replace(/^\w+ /, '')]) this.learn(name, form);
    else if (/^(referer|location)$/i.test(name)) this.learnUrl(value);
  }

  /** `lang=en-US` and `theme=dark` would mask ordinary data. */
  private learnCookie([name, written]: Pair): void {
    const value = written.replace(/^"(.*)"$/, '$1');
    if (!isSecretName(name) && (value.length < 8 || isPlainWord(value))) return;
    for (const form of [value, percentDecode(value) ?? value]) this.learn(name, form);
  }
}
