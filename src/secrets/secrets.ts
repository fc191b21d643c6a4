import { maskFields, REDACTED } from './fields.js';
import { PREFIX_LENGTH, SecretFinder } from './finder.js';
import { holdsSecret } from './names.js';

export { REDACTED };

/** Anything shorter would also mask ordinary words and numbers; such a secret is masked by its name alone. */
const SHORTEST = PREFIX_LENGTH;
const SHORTEST_SEEN = 6;
/** Secrets seen in responses are kept up to this number, those seen longest ago going first. */
const MOST_SEEN = 2000;
const LONGEST = 16_384;

/** Knows the run's secrets and takes them out of text. */
export class Secrets {
  private readonly given = new Set<string>();
  private readonly seen = new Set<string>();
  private readonly finder = new SecretFinder();

  constructor(readonly areShown = false) {}

  /** A secret of the user's. */
  add(secret: unknown, into = this.given): void {
    if (typeof secret !== 'string' && typeof secret !== 'number' && typeof secret !== 'bigint') return;
    const text = String(secret);
    const isUsable = text.length >= (into === this.seen ? SHORTEST_SEEN : SHORTEST) && text.length <= LONGEST;
    // An example password of "password" must not blank that word in every message.
    if (!isUsable || /^(password|secret|token|string|true|false|null)$/i.test(text)) return;
    // The copy frees the body that a slice of it would keep alive.
    const kept = structuredClone(text);
    if (!into.delete(kept)) this.finder.add(kept);
    if (into.add(kept).size <= MOST_SEEN || into !== this.seen) return;
    const oldest = into.values().next().value!;
    into.delete(oldest);
    this.finder.remove(oldest);
  }

  /** A header's value, and the secrets inside it: the token after its scheme, a Basic password, each cookie. */
  addHeader(name: string, value: string, into = this.given): void {
    if (/^(set-)?cookie$/i.test(name)) {
      const cookies = value.split(';').slice(0, /^set/i.test(name) ? 1 : undefined);
      for (const cookie of cookies) this.add(cookie.slice(cookie.indexOf('=') + 1).trim(), this.seen);
      return;
    }
    const hasScheme = /authorization$/i.test(name) || /^(bearer|basic|token|jwt) /i.test(value);
    const [, scheme, token = value] = (hasScheme && /^([\w-]+) +(.+)$/.exec(value)) || [];
    this.add(token, into);
    if (scheme?.toLowerCase() === 'basic') {
      this.add(
        Buffer.from(token, 'base64')
          .toString()
          .replace(/^[^:]*:/, ''),
        into,
      );
    }
  }

  /** Whatever stands under a secret's name in headers, parameters or a body. */
  addNamed(data: unknown, origin: 'given' | 'seen', name = '', isSecret = false): void {
    if (typeof data !== 'object' || data === null) {
      if (isSecret && typeof data === 'string') this.addHeader(name, data, this[origin]);
      else if (isSecret) this.add(data, this[origin]);
    } else if (Array.isArray(data)) for (const item of data) this.addNamed(item, origin, name, isSecret);
    else for (const [key, item] of Object.entries(data)) this.addNamed(item, origin, key, holdsSecret(key, isSecret));
  }

  /** Masks by value. */
  readonly mask = (text: string): string => {
    if (this.areShown) return text;
    let [masked, copied] = ['', 0];
    for (const [start, end] of this.finder.find(text).sort(([a], [b]) => a - b)) {
      if (start >= copied) masked += text.slice(copied, start) + REDACTED;
      copied = Math.max(copied, end);
    }
    return masked + text.slice(copied);
  };

  /** Masks by value and by name. */
  maskDocument(text: string): string {
    return this.areShown ? text : maskFields(this.mask(text));
  }

  hides(name: string, isInsideSecret = false): boolean {
    return !this.areShown && holdsSecret(name, isInsideSecret);
  }

  maskHeaders(headers: Readonly<Record<string, string | readonly string[] | undefined>>): Record<string, string> {
    const masked = Object.entries(headers).map(
      ([name, value = '']) =>
        [name, this.hides(name) ? REDACTED : this.maskDocument([value].flat().join(', '))] as const,
    );
    return Object.fromEntries(masked);
  }
}
