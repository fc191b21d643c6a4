// The exchanges of one operation and status, as one case. It keeps counts and a few samples, however long the traffic is.
import type { Violation } from '../../contract/check/violation.js';
import { keysOf, KNOWN_FAILURE, type Baseline, type Keys } from '../../results/baseline.js';
import { MOST_VIOLATIONS } from '../../run/verdicts/recorder.js';
import type { CaseResult, Warning } from '../../results/results.js';
import type { Secrets } from '../../environment/secrets/secrets.js';

const MOST_SAMPLES = 10;
const MOST_KEYS = 1000;
const MOST_WARNINGS = 10;

export type Heading = Pick<CaseResult, 'id' | 'method' | 'resource' | 'status' | 'at' | 'blame'>;
/** Gives the listed violations as they are reported, with the exchange that shows them. */
export type Show = (violations: readonly Violation[]) => Pick<CaseResult, 'violations'> & Partial<CaseResult>;

interface Sample {
  readonly shown: ReturnType<Show>;
  readonly isKnown: boolean;
  exchanges: number;
}

export class Finding {
  /** Those that were checked, whether they passed or not. */
  exchanges = 0;
  /** Set under `verbose`, from the first exchange. */
  evidence?: Partial<CaseResult>;
  private totalMs = 0;
  private readonly samples: Sample[] = [];
  private readonly sampleByKey = new Map<string, { keys: Keys; sample: Sample }>();
  private readonly warnings = new Map<string, Warning>();

  constructor(
    private readonly heading: Heading,
    private readonly secrets: Secrets,
    private readonly baseline?: Baseline,
  ) {}

  count(durationMs: number): void {
    this.exchanges++;
    this.totalMs += durationMs;
  }

  warn(key: string, word: () => Warning): void {
    if (this.warnings.size < MOST_WARNINGS && !this.warnings.has(key)) this.warnings.set(key, word());
  }

  /** An exchange is kept as a sample only where it goes wrong in a new way. Gives the case of such a sample. */
  fail(violations: readonly Violation[], show: Show): CaseResult | undefined {
    const fresh = new Map<string, Violation>();
    const repeated = new Set<Sample>();
    for (const found of violations) {
      const key = keysOf(found, String).plain;
      const sample = this.sampleByKey.get(key)?.sample;
      if (sample) repeated.add(sample);
      else if (!fresh.has(key)) fresh.set(key, found);
    }
    const keyed = Array.from(fresh.values(), (found) => {
      const keys = keysOf(found, this.secrets.mask);
      return {
        found,
        keys,
        known: (found.rule !== 'limit' && this.baseline?.lists(this.heading.id, keys)) || undefined,
      };
    }).sort((a, b) => Number(a.known ?? 0) - Number(b.known ?? 0));

    const isKnown = keyed.every(({ known }) => known);
    const alike =
      this.samples.length < MOST_SAMPLES ? undefined : this.samples.findLast((each) => each.isKnown === isKnown);
    const sample = keyed.length === 0 ? undefined : (alike ?? this.addSample(keyed, isKnown, show));
    for (const { keys } of keyed.slice(0, Math.max(0, MOST_KEYS - this.sampleByKey.size))) {
      this.sampleByKey.set(keys.plain, { keys, sample: sample! });
    }
    for (const each of sample ? repeated.add(sample) : repeated) each.exchanges++;
    return sample && !alike ? this.caseOf(sample, this.samples.length - 1) : undefined;
  }

  /** One case that passed, or one for each sample. */
  results(): CaseResult[] {
    const keys = Array.from(this.sampleByKey.values(), (each) => each.keys);
    this.baseline?.judge(this.heading.id, keys);
    if (this.samples.length > 0) return this.samples.map((sample, index) => this.caseOf(sample, index));
    // A request that keeps the contract is no case of its own.
    return this.heading.blame === 'client' ? [] : [{ ...this.blank(), blame: undefined, ...this.evidence }];
  }

  private addSample(keyed: readonly { found: Violation; known?: true }[], isKnown: boolean, show: Show): Sample {
    const shown = show(keyed.slice(0, MOST_VIOLATIONS).map(({ found }) => found));
    const violations = shown.violations.map((each, index) => ({ ...each, known: keyed[index]!.known }));
    const moreViolations = keyed.length - violations.length || undefined;
    this.samples.push({ shown: { ...shown, violations, moreViolations }, isKnown, exchanges: 0 });
    return this.samples.at(-1)!;
  }

  private blank(): CaseResult {
    return {
      ...this.heading,
      outcome: 'passed',
      durationMs: Math.round(this.totalMs / (this.exchanges || 1)),
      exchanges: this.exchanges,
      violations: [],
      warnings: [...this.warnings.values()],
    };
  }

  private caseOf({ shown, isKnown, exchanges }: Sample, index: number): CaseResult {
    return {
      ...this.blank(),
      ...(index > 0 && { id: `${this.heading.id} (${index + 1})`, warnings: [] }),
      outcome: isKnown ? 'skipped' : 'failed',
      known: isKnown || undefined,
      reason: isKnown ? KNOWN_FAILURE : undefined,
      exchanges,
      ...shown,
    };
  }
}
