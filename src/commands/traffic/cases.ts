// The cases that traffic has given so far.
import { cached } from '../../base/data/cache.js';
import type { Operation } from '../../contract/model/contract.js';
import type { Baseline } from '../../results/baseline.js';
import type { CaseResult } from '../../results/results.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import { Finding, type Heading } from './finding.js';

export class TrafficCases {
  private readonly findings = new Map<string, Finding>();
  private readonly counted = new Map<string, { readonly first: CaseResult; exchanges: number }>();

  constructor(
    private readonly secrets: Secrets,
    private readonly baseline?: Baseline,
  ) {}

  finding(id: string, heading: () => Omit<Heading, 'id'>): Finding {
    return cached(this.findings, id, () => new Finding({ id, ...heading() }, this.secrets, this.baseline));
  }

  /** For a case with no violations, whose first exchange stands for all. Gives the case when it is new. */
  count(id: string, describe: () => Omit<CaseResult, 'id' | 'violations'>): CaseResult | undefined {
    const known = this.counted.get(id);
    if (known) return void known.exchanges++;
    const first = { id, violations: [], ...describe() };
    this.counted.set(id, { first, exchanges: 1 });
    return first;
  }

  /** In the order of the contract, whatever that of the traffic was. */
  results(operations: readonly Operation[]): CaseResult[] {
    const places = new Map(operations.map(({ method, resource }, index) => [`${method} ${resource}`, index]));
    const placeOf = ({ method, resource }: CaseResult): number => places.get(`${method} ${resource}`) ?? places.size;
    return [
      ...[...this.findings.values()].flatMap((finding) => finding.results()),
      ...Array.from(this.counted.values(), ({ first, exchanges }) => ({ ...first, exchanges })),
    ].sort((a, b) => placeOf(a) - placeOf(b) || (a.id < b.id ? -1 : 1));
  }
}
