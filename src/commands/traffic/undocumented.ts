// The calls that no operation of the contract describes, by the shape of their paths.
import { cached } from '../../base/data/cache.js';
import { splitPath } from '../../contract/wire/address.js';
import { KNOWN_FAILURE, type Baseline } from '../../results/baseline.js';
import type { CaseResult, UndocumentedEndpoint } from '../../results/results.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import type { Evidence } from './evidence.js';
import type { Observed } from './observed.js';
import type { TrafficRouter } from './routing.js';

/** Names in paths, such as slugs, cannot all be told from fixed words, and must not fill the memory. */
const MOST_SHAPES = 500;
const KEYS = { plain: 'undocumented', masked: 'undocumented' };

interface Endpoint extends UndocumentedEndpoint {
  exchanges: number;
  readonly statuses: number[];
  /** Set where it fails. */
  readonly shown?: Partial<CaseResult>;
}

export const isUndocumentedId = (id: string): boolean => id.endsWith(' (undocumented)');

export class Undocumented {
  /** The base path under which one of them would have an operation. */
  fittingBasePath?: string;
  private readonly endpoints = new Map<string, Endpoint>();

  constructor(
    private readonly router: TrafficRouter,
    private readonly evidence: Evidence,
    private readonly options: { readonly strict?: boolean; readonly secrets: Secrets; readonly baseline?: Baseline },
  ) {}

  note(seen: Observed): void {
    const { method, response } = seen;
    const [sent] = splitPath(seen.path);
    const isUnderBasePath = this.router.isUnderBasePath(sent);
    const shape = this.options.secrets.mask(this.router.shapeOf(sent));
    const hasRoom = this.endpoints.size < MOST_SHAPES || this.endpoints.has(`${method} ${shape}`);
    const path = hasRoom ? shape : isUnderBasePath ? 'other paths' : 'other paths outside the base path';
    const endpoint = cached(this.endpoints, `${method} ${path}`, () => {
      const shown = this.options.strict && isUnderBasePath ? this.evidence.show(seen) : undefined;
      this.fittingBasePath ??= this.router.basePathFitting(seen);
      return { method, path, exchanges: 0, statuses: [], isUnderBasePath, shown };
    });
    endpoint.exchanges++;
    if (response && !endpoint.statuses.includes(response.status)) endpoint.statuses.push(response.status);
  }

  list(): UndocumentedEndpoint[] {
    return this.sorted().map(({ method, path, exchanges, statuses, isUnderBasePath }) => {
      return { method, path, exchanges, statuses: statuses.toSorted((a, b) => a - b), isUnderBasePath };
    });
  }

  /** Under `strict`. */
  failures(): CaseResult[] {
    return this.sorted().flatMap(({ method, path, exchanges, statuses, shown }): CaseResult[] => {
      if (!shown) return [];
      const id = `${method} ${path} (undocumented)`;
      const known = this.options.baseline?.judge(id, [KEYS])(KEYS) || undefined;
      const isServed = statuses.some((status) => status !== 404 && status !== 405);
      const why = isServed ? 'but the server has one' : 'and neither has the server';
      return [
        {
          id,
          method,
          resource: path,
          outcome: known ? 'skipped' : 'failed',
          known,
          status: statuses[0],
          durationMs: 0,
          exchanges,
          blame: isServed ? 'server' : 'client',
          reason: known ? KNOWN_FAILURE : `the contract has no such operation, ${why}`,
          violations: [],
          warnings: [],
          ...shown,
        },
      ];
    });
  }

  private sorted(): Endpoint[] {
    return [...this.endpoints.values()].sort((a, b) => (`${a.path} ${a.method}` < `${b.path} ${b.method}` ? -1 : 1));
  }
}
