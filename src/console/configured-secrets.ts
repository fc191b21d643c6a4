import type { Target } from '../config/target.js';
import type { Contract } from '../contract/contract.js';
import { credentialSlots } from '../docs/example-request.js';
import { isSecretName } from '../secrets/names.js';
import { REDACTED, Secrets } from '../secrets/secrets.js';

/**
 * Masks what the config holds, and only that. A report also hides whatever stands under a secret's name, but here the
 * token that a login returns is the user's own, and the next request needs it.
 */
export class ConfiguredSecrets extends Secrets {
  /** Those too short or too common for `Secrets`. They are masked where they stand as a word of their own. */
  private readonly words: RegExp[] = [];

  constructor(target: Target, contracts: readonly Contract[]) {
    super();
    this.addNamed([target.headers, target.values, target.auth], 'given');
    for (const [name, value] of target.variables) if (isSecretName(name)) this.add(value);
    // A scheme may take its key under any name.
    const slots = contracts.flatMap(({ securitySchemes }) => securitySchemes.flatMap(credentialSlots));
    const names = new Set(slots.map(({ name }) => name.toLowerCase()));
    const maps = [target.headers, target.values, ...Object.values(target.values)];
    for (const [name, value] of maps.flatMap((map) => (typeof map === 'object' ? Object.entries(map ?? {}) : []))) {
      if (names.has(name.toLowerCase())) this.addNamed(value, 'given', name, true);
    }
  }

  override add(secret: unknown, into?: Set<string>): void {
    super.add(secret, into);
    const text = typeof secret === 'string' || typeof secret === 'number' ? String(secret) : '';
    if (text !== '' && this.mask(text) === text) {
      this.words.push(new RegExp(`(?<!\\w)${text.replace(/\W/g, '\\$&')}(?!\\w)`, 'g'));
    }
  }

  override addNamed(data: unknown, origin: 'given' | 'seen', name?: string, isSecret?: boolean): void {
    if (origin === 'given') super.addNamed(data, origin, name, isSecret);
  }

  override maskDocument(text: string): string {
    return this.words.reduce((rest, word) => rest.replace(word, REDACTED), this.mask(text));
  }

  override hides(): boolean {
    return false;
  }
}
