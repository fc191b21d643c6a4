import { cached } from '../../base/data/cache.js';
import { unescapeOnce } from './escapes.js';

/** No secret that is searched for is shorter. */
export const PREFIX_LENGTH = 4;
const SHORTEST_BASE64 = 5;
/** Such as a URL inside a URL inside JSON. */
const MOST_LAYERS = 3;

export type Range = readonly [start: number, end: number];

/** A form sends a space as `+`. */
const fold = (text: string): string => text.replaceAll('+', ' ');

/** The base64 that stands for `bytes` alone, and wherever they lie in longer text: one form for each byte offset. */
function base64Forms(bytes: Buffer): string[] {
  const inside = [0, 1, 2].map((offset) => {
    const encoded = Buffer.concat([Buffer.alloc(offset), bytes]).toString('base64');
    return encoded.slice(Math.ceil((offset * 8) / 6), Math.floor(((offset + bytes.length) * 8) / 6));
  });
  return [bytes.toString('base64'), bytes.toString('base64url'), ...inside]
    .flatMap((form) => [form, form.replaceAll('+', '-').replaceAll('/', '_')])
    .filter((form) => form.length >= SHORTEST_BASE64);
}

function formsOf(secret: string): Set<string> {
  const bytes = Buffer.from(secret);
  // A header shows UTF-8 one character a byte. What looks like an escape in the secret is undone with the real ones.
  const forms = [secret, bytes.toString('latin1'), unescapeOnce(secret).text, ...base64Forms(bytes)];
  return new Set(forms.filter((form) => form.length >= PREFIX_LENGTH).map(fold));
}

/** Finds secrets in text, in a time that does not grow with their number. */
export class SecretFinder {
  private readonly formsByPrefix = new Map<string, string[]>();

  add(secret: string): void {
    for (const form of formsOf(secret)) cached(this.formsByPrefix, form.slice(0, PREFIX_LENGTH), () => []).push(form);
  }

  /** Undoes one `add`. */
  remove(secret: string): void {
    for (const form of formsOf(secret)) {
      const prefix = form.slice(0, PREFIX_LENGTH);
      const forms = this.formsByPrefix.get(prefix)!;
      forms.splice(forms.indexOf(form), 1);
      if (forms.length === 0) this.formsByPrefix.delete(prefix);
    }
  }

  /** The ranges may overlap, and are in no order. */
  find(text: string, layers = MOST_LAYERS): Range[] {
    if (this.formsByPrefix.size === 0) return [];
    const ranges: Range[] = [];
    const folded = fold(text);
    for (let start = 0; start + PREFIX_LENGTH <= folded.length; start++) {
      const forms = this.formsByPrefix.get(folded.slice(start, start + PREFIX_LENGTH));
      for (const form of forms ?? []) if (folded.startsWith(form, start)) ranges.push([start, start + form.length]);
    }
    const inner = layers > 0 ? unescapeOnce(text) : undefined;
    if (!inner || inner.text === text) return ranges;
    const nested = this.find(inner.text, layers - 1);
    return [...ranges, ...nested.map(([start, end]): Range => [inner.origin(start), inner.origin(end)])];
  }
}
