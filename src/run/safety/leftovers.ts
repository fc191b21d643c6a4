// Keeps account of what a run has put on its target, until that is gone again or listed in the report.
import { lineageOf, type Item } from '../cases/ids.js';
import type { Leftover } from '../../results/results.js';
import type { OpenTarget } from '../open-target.js';
import { Journal } from './journal.js';
import { isOwnItem, type OwnItem } from '../items/known-items.js';

export class Leftovers {
  private readonly journal?: Journal;
  private readonly inherited: readonly Leftover[];
  private readonly entries: { leftover: Leftover; under?: Item }[] = [];
  private readonly closers = new Map<OwnItem, () => void>();

  constructor(private readonly target: OpenTarget) {
    const { abilities, origin, secrets, variables } = target;
    const url = origin + secrets.mask(target.target.address?.path ?? '');
    this.journal = abilities.hasDataAtStake ? new Journal(url, variables) : undefined;
    this.inherited = this.journal?.leftByOthers() ?? [];
  }

  get journalFault(): string | undefined {
    return this.journal?.fault;
  }

  /** Puts on disk what would be left if the run were killed now. Returns a function that takes it back. */
  meanwhile(leftover: Leftover): () => void {
    return this.journal?.open(this.masked(leftover)) ?? ((): void => undefined);
  }

  noteOwn(item: OwnItem): void {
    const { url = '', createdBy } = item;
    this.closers.get(item)?.();
    this.closers.set(item, this.meanwhile({ url, createdBy: createdBy.id, reason: 'it had not deleted this yet' }));
  }

  noteDeleted(item: OwnItem): void {
    item.state = 'deleted';
    this.closers.get(item)?.();
  }

  /** It goes with `under`, if that is an item of the run's own which gets deleted. */
  add(leftover: Leftover, under?: Item): void {
    if (!this.journal) return;
    this.entries.push({ leftover, under });
    if (!lineageOf(under).some(isOwnItem)) this.meanwhile(leftover);
  }

  /** Ends the journal: from here on, the report is the record. */
  finish(): Leftover[] {
    const remaining = this.entries
      .filter(({ under }) => !lineageOf(under).some((item) => isOwnItem(item) && item.state === 'deleted'))
      .map(({ leftover }) => this.masked(leftover));
    this.journal?.close();
    // Two entries that read the same stand for two things left.
    return [...this.inherited, ...remaining];
  }

  private masked({ url, createdBy, reason }: Leftover): Leftover {
    const { secrets } = this.target;
    return { url: secrets.mask(url), createdBy, reason: secrets.maskDocument(reason) };
  }
}
