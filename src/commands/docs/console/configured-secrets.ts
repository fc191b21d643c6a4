import type { Target } from '../../../environment/config/target.js';
import type { Contract } from '../../../contract/model/contract.js';
import { REDACTED, Secrets } from '../../../environment/secrets/secrets.js';

/**
 * Masks what the config holds, and only that. A report also hides whatever stands under a secret's name, but here the
 * token that a login returns is the user's own, and the next request needs it.
 */
export class ConfiguredSecrets extends Secrets {
  /** Those too short or too common for `Secrets`. They are masked where they stand as a word of their own. */
  private readonly short: RegExp[] = [];

  constructor(target: Target, contracts: readonly Contract[]) {
    super(false, contracts);
    this.addConfigured(target);
  }

  override add(secret: unknown, into?: Set<string>): void {
    super.add(secret, into);
    const text = typeof secret === 'string' || typeof secret === 'number' ? String(secret) : '';
    if (text !== '' && this.mask(text) === text) {
      this.short.push(new RegExp(`(?<!\\w)${text.replace(/\W/g, '\\$&')}(?!\\w)`, 'g'));
    }
  }

  override addNamed(...parameters: Parameters<Secrets['addNamed']>): void {
    const [, origin] = parameters;
    if (origin === 'given') super.addNamed(...parameters);
  }

  override addRedirect(): void {}

  protected override maskUnknown(text: string): string {
    return text;
  }

  override maskDocument(text: string): string {
    return this.short.reduce((rest, word) => rest.replace(word, REDACTED), this.mask(text));
  }

  override hides(): boolean {
    return false;
  }
}
