import { percentDecode, percentEncode } from '../contract/path-template.js';
import { escapeMarkup } from '../text/markup.js';
import { isSecretName } from './names.js';

export const REDACTED = '[redacted]';

/** Anything shorter would also mask ordinary words and numbers; such a secret is masked by its name alone. */
const SHORTEST = 4;
const SHORTEST_SEEN = 6;
/** Secrets seen in responses are kept up to this number, the oldest going first. */
const MOST_SEEN = 2000;
const LONGEST = 16_384;

/** The base64 that stands for `secret` wherever it lies in longer text: one form for each byte offset. */
function base64Forms(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const forms = [0, 1, 2].map((offset) => {
    const encoded = Buffer.concat([Buffer.alloc(offset), bytes]).toString('base64');
    return encoded.slice(Math.ceil((offset * 8) / 6), Math.floor(((offset + bytes.length) * 8) / 6));
  });
  const whole = [bytes.toString('base64'), bytes.toString('base64url'), ...forms];
  return whole
    .flatMap((form) => [form, form.replaceAll('+', '-').replaceAll('/', '_'), percentEncode(form)])
    .filter((form) => form.length >= 6);
}

function formsOf(secret: string): string[] {
  const [inUrl, inJson] = [percentEncode(secret), JSON.stringify(secret).slice(1, -1)];
  const inForm = new URLSearchParams({ '': secret }).toString().slice(1);
  const asAscii = inJson.replace(
    /[^\0-\x7f]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const lowerHex = inUrl.replace(/%[\dA-F]{2}/g, (code) => code.toLowerCase());
  return [
    ...new Set([
      secret,
      inUrl,
      lowerHex,
      inForm,
      inJson,
      asAscii,
      inJson.replaceAll('/', '\\/'),
      escapeMarkup(secret),
      ...base64Forms(secret),
    ]),
  ];
}

const NAMED_FIELDS = [
  /("([^"\\\n]{1,80})"\s*:\s*)("(?:[^"\\]|\\.)*"?|-?\d[\d.]*)/g,
  /((?<![\w.%-])([\w.%-]{1,80})=)("[^"]*"|[^&\s"';<]+)/g,
  /(<(?:[\w-]+:)?([\w.-]{1,80})(?:\s[^<>]*)?>)([^<]+)/g,
];

/** Knows the run's secrets and takes them out of text. */
export class Secrets {
  private readonly given = new Set<string>();
  private readonly seen = new Set<string>();
  private forms?: string[];

  constructor(readonly areShown = false) {}

  /** A secret of the user's. */
  add(secret: unknown, into = this.given): void {
    if (typeof secret !== 'string' && typeof secret !== 'number' && typeof secret !== 'bigint') return;
    const text = String(secret);
    const isUsable = text.length >= (into === this.seen ? SHORTEST_SEEN : SHORTEST) && text.length <= LONGEST;
    // An example password of "password" must not blank that word in every message.
    if (!isUsable || into.has(text) || /^(password|secret|token|string|true|false|null)$/i.test(text)) return;
    if (into.add(text).size > MOST_SEEN && into === this.seen) into.delete(into.values().next().value!);
    this.forms = undefined;
  }

  /** A header's value, and the secrets inside it: the token after its scheme, a Basic password, each cookie. */
  addHeader(name: string, value: string, into = this.given): void {
    if (/^(set-)?cookie$/i.test(name)) {
      const cookies = value.split(';').slice(0, /^set/i.test(name) ? 1 : undefined);
      for (const cookie of cookies) this.add(cookie.slice(cookie.indexOf('=') + 1).trim(), this.seen);
      return;
    }
    const [, scheme, token = value] = /^(\w+) +(\S+)$/.exec(value) ?? [];
    this.add(token, into);
    if (scheme?.toLowerCase() === 'basic')
      this.add(
        Buffer.from(token, 'base64')
          .toString()
          .replace(/^[^:]*:/, ''),
        into,
      );
  }

  /** Whatever stands under a secret's name in headers, parameters or a body. */
  addNamed(data: unknown, origin: 'given' | 'seen', name = '', isSecret = false): void {
    if (typeof data !== 'object' || data === null) {
      if (isSecret && typeof data === 'string') this.addHeader(name, data, this[origin]);
      else if (isSecret) this.add(data, this[origin]);
    } else if (Array.isArray(data)) for (const item of data) this.addNamed(item, origin, name, isSecret);
    else
      for (const [key, item] of Object.entries(data))
        this.addNamed(item, origin, key, isSecretName(key) || (isSecret && key === 'value'));
  }

  /** Masks by value. */
  readonly mask = (text: string): string => {
    if (this.areShown) return text;
    this.forms ??= [...this.given, ...this.seen].flatMap(formsOf).sort((a, b) => b.length - a.length);
    const masked = this.forms.reduce(
      (rest, form) => (rest.includes(form) ? rest.replaceAll(form, '\0\0') : rest),
      text,
    );
    return masked === text ? text : masked.replaceAll('\0\0', REDACTED);
  };

  /** Masks by value, and by name in JSON, XML, forms and URLs, whole or cut short. */
  maskDocument(text: string): string {
    if (this.areShown) return text;
    const hide = (whole: string, start: string, name: string, value: string): string => {
      if (!isSecretName(percentDecode(name) ?? name)) return whole;
      return start + (value.startsWith('"') || start.startsWith('"') ? `"${REDACTED}"` : REDACTED);
    };
    return NAMED_FIELDS.reduce((rest, field) => rest.replace(field, hide), this.mask(text));
  }

  hides(name: string): boolean {
    return !this.areShown && isSecretName(name);
  }

  maskHeaders(headers: Readonly<Record<string, string | readonly string[] | undefined>>): Record<string, string> {
    const masked = Object.entries(headers).map(
      ([name, value = '']) =>
        [name, this.hides(name) ? REDACTED : this.maskDocument([value].flat().join(', '))] as const,
    );
    return Object.fromEntries(masked);
  }
}
