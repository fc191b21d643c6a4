// Masks by value. A recording can hold thousands of secrets, so each text is searched only for those that it may contain.
import { Secrets } from '../../secrets/secrets.js';

const MARK_LENGTH = 4;
const MARK = /[A-Za-z\d]{4}/;

interface Indexed {
  readonly length: number;
  readonly mask: (text: string) => string;
}

/** Letters and digits that survive escaping: some of the secret's own, and some of its base64 at each byte offset. */
function marksOf(secret: string): (string | undefined)[] {
  const bytes = Buffer.from(secret);
  const inBase64 = [0, 1, 2].map((start) =>
    bytes.toString('base64', start, bytes.length - ((bytes.length - start) % 3)),
  );
  return [secret, ...inBase64].map((form) => MARK.exec(form)?.[0]);
}

export class SecretIndex {
  private readonly known = new Set<string>();
  private readonly byMark = new Map<string, Indexed[]>();
  private readonly unmarked: Indexed[] = [];

  add(secret: string): void {
    if (secret.length < MARK_LENGTH || this.known.has(secret)) return;
    this.known.add(secret);
    const alone = new Secrets();
    alone.add(secret);
    const indexed = { length: secret.length, mask: alone.mask };
    for (const mark of new Set(marksOf(secret))) {
      if (mark === undefined) this.unmarked.push(indexed);
      else if (this.byMark.has(mark)) this.byMark.get(mark)!.push(indexed);
      else this.byMark.set(mark, [indexed]);
    }
  }

  mask(text: string): string {
    const candidates = new Set(this.unmarked);
    for (let start = 0; this.byMark.size > 0 && start + MARK_LENGTH <= text.length; start++) {
      this.byMark.get(text.slice(start, start + MARK_LENGTH))?.forEach((indexed) => candidates.add(indexed));
    }
    // The longest first, so that one secret inside another leaves nothing of it.
    return [...candidates].sort((a, b) => b.length - a.length).reduce((rest, { mask }) => mask(rest), text);
  }
}
