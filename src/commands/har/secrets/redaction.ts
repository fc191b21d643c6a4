// Replaces the secrets of a call with stand-ins of the same JSON type, so that examples still fit.
import { formatOf } from '../../../contract/model/media-type.js';
import { percentDecode } from '../../../contract/model/path-template.js';
import type { PathSegment } from '../../../base/data/pointer.js';
import { isObject, type Value, type ValueObject } from '../../../base/data/value.js';
import { REDACTED } from '../../../environment/secrets/secrets.js';
import { stringifyJson, tryParseJson } from '../../../base/text/json.js';
import { pathOf, type Call, type Content, type Hidden } from '../recording/call.js';
import type { KnownSecrets } from './known-secrets.js';
import { holdsSecret } from './secret-signs.js';
import { isPlainWord, looksRandom, WITH_SCHEME } from '../../../environment/secrets/looks.js';
import { isSecretName } from '../../../inference/names/secrets.js';
import { issuesTokens } from '../../../inference/names/recordings.js';

export const STAND_IN = 'REDACTED';

type Position = Pick<Hidden, 'part' | 'keys' | 'name'>;

/** A login may answer with nothing but the token. */
export function bareToken(call: Call): string | undefined {
  const value = call.answer?.value;
  return issuesTokens(pathOf(call)) && typeof value === 'string' && /^\S{8,}$/.test(value.trim()) ? value : undefined;
}

export class Redactor {
  private readonly identities = new Map<string, number>();
  private hidden: Hidden[] = [];

  constructor(private readonly known: KnownSecrets) {}

  redact(call: Call): Call {
    this.hidden = [];
    const files = call.body?.files;
    return {
      ...call,
      segments: call.segments.map((segment, index) => this.segment(segment, index)),
      query: this.data(call.query, { part: 'query', keys: [], name: '' }, false) as ValueObject,
      headers: Object.fromEntries(Object.entries(call.headers).map(([name, text]) => [name, this.header(name, text)])),
      body: call.body && { ...this.content(call.body, 'body', false), files },
      answer: call.answer && this.content(call.answer, 'answer', bareToken(call) !== undefined),
      // The query of a redirect is where codes and tickets travel.
      location: call.location && this.known.mask(call.location.replace(/[?#].*/s, '')),
      hidden: this.hidden,
    };
  }

  private note(position: Position, secret: string, isInText?: boolean): void {
    if (!this.identities.has(secret)) this.identities.set(secret, this.identities.size);
    this.hidden.push({ ...position, identity: this.identities.get(secret)!, isInText });
  }

  private segment(written: string, index: number): string {
    // Java servers put the session in the path: `/orders;jsessionid=…`.
    const segment = written.replace(/;([^=;]+)=[^;]*/g, (whole, name: string) => (isSecretName(name) ? '' : whole));
    const text = percentDecode(segment) ?? segment;
    if (isPlainWord(text) || this.known.mask(text) === text) return segment;
    this.note({ part: 'path', keys: [index], name: 'token' }, text);
    return STAND_IN;
  }

  /** The scheme, as in `Bearer`, stays. */
  private header(name: string, text: string): string {
    if (!isSecretName(name) && !looksRandom(text) && this.known.mask(text) === text) return text;
    const [, scheme = '', token = text] = WITH_SCHEME.exec(text) ?? [];
    this.note({ part: 'headers', keys: [name], name }, token);
    return scheme + STAND_IN;
  }

  private content(content: Content, part: Position['part'], isSecret: boolean): Content {
    const { value, mediaType } = content;
    if (value === undefined) return content;
    // Nothing tells where the secrets are in a page, or in a table that mentions some.
    const isOpaque =
      typeof value === 'string' &&
      formatOf(mediaType) !== 'json' &&
      (mediaType.includes('html') || (/csv|separated/.test(mediaType) && isSecretName(value.split('\n')[0]!)));
    return { ...content, value: isOpaque ? undefined : this.data(value, { part, keys: [], name: '' }, isSecret) };
  }

  private data(value: Value, position: Position, isSecret: boolean): Value {
    const inside = (key: PathSegment, name: string): Position => ({ ...position, keys: [...position.keys, key], name });
    if (Array.isArray(value)) {
      return value.map((item, index) => this.data(item, inside(index, position.name), isSecret));
    }
    if (isObject(value)) {
      const entries = Object.entries(value).map(([name, item]) => {
        const key = isPlainWord(name) ? name : this.known.mask(name);
        return [key, this.data(item, inside(key, key), isSecret || holdsSecret(value, name))] as const;
      });
      return Object.fromEntries(entries);
    }
    if (value === null || typeof value === 'boolean' || value === '') return value;
    if (typeof value === 'string') return this.text(value, position, isSecret);
    // JSON can write a number, such as 1e999, that it cannot write back.
    if (!isSecret && !this.known.isKnown(String(value))) return Math.abs(Number(value)) === Infinity ? 0.5 : value;
    this.note(position, String(value));
    return typeof value === 'bigint' || Number.isSafeInteger(value) ? 0 : 0.5;
  }

  private text(text: string, position: Position, isSecret: boolean): string {
    const masked = isSecret ? REDACTED : (this.embeddedJson(text) ?? this.known.mask(text));
    if (masked === text) return text;
    this.note(position, text, masked !== REDACTED);
    return masked === REDACTED ? STAND_IN : masked;
  }

  /** JSON inside a string, or sent as plain text. */
  private embeddedJson(text: string): string | undefined {
    const value = /^\s*[[{]/.test(text) ? tryParseJson(text) : undefined;
    if (value === undefined) return undefined;
    const inner = new Redactor(this.known);
    const redacted = stringifyJson(inner.data(value, { part: 'body', keys: [], name: '' }, false));
    return redacted === stringifyJson(value) ? undefined : redacted.replaceAll(STAND_IN, REDACTED);
  }
}
