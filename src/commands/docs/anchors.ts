import { claimName } from '../../base/text/free-name.js';

function slugOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_]+/gu, '-')
    .replace(/^-|-$/g, '');
}

/** Gives out the fragment names of one document: readable, unique, and the same while the contract is. */
export class Anchors {
  private readonly taken = new Set<string>();
  private readonly owners = new Map<object, string>();

  claim(words: string, owner?: object): string {
    const anchor = claimName(slugOf(words) || 'section', this.taken, '-');
    if (owner) this.owners.set(owner, anchor);
    return anchor;
  }

  of(owner: object): string | undefined {
    return this.owners.get(owner);
  }
}
