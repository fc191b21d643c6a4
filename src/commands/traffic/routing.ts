// Tells which operation an exchange belongs to, and what the others are.
import type { Contract, Operation } from '../../contract/model/contract.js';
import { keyWithBase, responseFor } from '../../contract/model/operation.js';
import { percentDecode } from '../../contract/model/path-template.js';
import { looksLikeId } from '../har/contract/identifiers.js';
import { isAsset, isPage, type EntrySummary } from '../har/recording/selection.js';
import { bestMatches } from '../../mock/candidates.js';
import { Router, type RouteMatch } from '../../mock/router.js';
import { basePathsUnder, splitPath } from '../../contract/wire/address.js';
import { looksRandom } from '../../environment/secrets/looks.js';
import { headerText } from '../../contract/wire/http.js';
import type { Observed } from './observed.js';

const MOST_SEGMENTS = 12;

function summaryOf({ method, origin, path, purpose, response }: Observed): EntrySummary {
  const contentType = (response && headerText(response.headers, 'content-type')) ?? '';
  return { method, url: origin + path, purpose, status: response?.status ?? 0, response: { contentType } };
}

const isNavigation = ({ purpose }: Observed): boolean => /^(document|i?frame)$/.test(purpose);

/** A front end often has pages at the paths of its API. An error there, or a page that the contract allows, is judged. */
function isOtherPage(seen: Observed, { operation }: RouteMatch): boolean {
  const { status = 0 } = seen.response ?? {};
  if (!isNavigation(seen) || status >= 400 || !isPage(summaryOf(seen))) return false;
  const bodies = responseFor(operation, status)?.bodies;
  return !bodies || (status < 300 && !bodies.some(({ mediaType }) => /html|\*/.test(mediaType)));
}

export const hostOf = (url: string): string => /\/\/([^/]*)/.exec(url)?.[1]?.toLowerCase() ?? '';

export class TrafficRouter {
  readonly operations: readonly Operation[];
  /** From an operation under the target's base path to the contract's own. */
  private readonly declared = new Map<Operation, Operation>();
  private readonly byHost = new Map<string, Set<Operation>>();
  private readonly router: Router;
  private readonly basePaths: readonly string[];
  private readonly bases: readonly RegExp[];

  /** `basePath` replaces the path of `baseUri`. */
  constructor(
    private readonly contracts: readonly Contract[],
    basePath?: string,
  ) {
    this.operations = contracts.flatMap(({ operations }) => operations);
    const baseOf = basePathsUnder(basePath, this.operations);
    for (const operation of this.operations) {
      const moved = basePath === undefined ? operation : { ...operation, basePath: baseOf(operation, []) };
      this.declared.set(moved, operation);
    }
    for (const { baseUri = '', operations } of contracts) {
      this.byHost.set(hostOf(baseUri), new Set([...(this.byHost.get(hostOf(baseUri)) ?? []), ...operations]));
    }
    this.router = new Router([...this.declared.keys()]);
    this.basePaths = [...new Set(Array.from(this.declared.keys(), (operation) => operation.basePath))];
    this.bases = this.basePaths.map((base) => {
      const literals = base.split(/\{[^}]*\}/).map((text) => text.replace(/[^\w/]/g, '\\$&'));
      return new RegExp(`^${literals.join('[^/]*')}(/|$)`);
    });
  }

  /** As the ids of a run's cases start. */
  nameOf(operation: Operation): string {
    return this.contracts.length > 1 ? keyWithBase(operation) : operation.key;
  }

  /** The best match, then those that differ from it only in the names of their parameters. HEAD falls back on GET. */
  match(seen: Observed, method = seen.method): RouteMatch[] {
    const [path, query] = splitPath(seen.path);
    // Services on several hosts may have the same paths.
    const own = this.byHost.size > 1 ? this.byHost.get(hostOf(seen.origin)) : undefined;
    const matches = bestMatches(
      this.router
        .match(path)
        .filter(({ operation }) => operation.method === method && (own?.has(this.declared.get(operation)!) ?? true)),
      query,
    ).map(({ operation, uri }) => ({ operation: this.declared.get(operation)!, uri }));
    if (matches.length === 0 && method === 'HEAD') {
      // A server need not offer the HEAD that its contract does not.
      const status = seen.response?.status ?? 0;
      return this.match(seen, 'GET').filter(
        ({ operation }) => ![404, 405, 501].includes(status) || responseFor(operation, status),
      );
    }
    return matches.filter((match) => !isOtherPage(seen, match));
  }

  isUnderBasePath(path: string): boolean {
    return this.bases.some((base) => base.test(path));
  }

  /** For an exchange with no operation. Below a base path of its own, everything belongs to the API. */
  isOfWebSite(seen: Observed): boolean {
    const [path] = splitPath(seen.path);
    if (!isNavigation(seen) && !this.basePaths.includes('') && this.isUnderBasePath(path)) return false;
    const summary = summaryOf(seen);
    // The error page of a framework answers a call to an endpoint that is not there.
    return (
      URL.canParse(summary.url) &&
      (isAsset(summary) || (isPage(summary) && (summary.status < 400 || isNavigation(seen))))
    );
  }

  /** The path with its ids as parameters, under the contract's own names as far as the contract goes. */
  shapeOf(path: string): string {
    // A parameter such as `;jsessionid=` is no part of the shape.
    const segments = path
      .replace(/;[^/]*=[^/]*/g, '')
      .split('/')
      .slice(0, MOST_SEGMENTS + 1);
    const isId = (text: string): boolean => looksLikeId(text) || looksRandom(text);
    const shaped = segments.map((segment) =>
      isId(percentDecode(segment) ?? segment) ? '{id}' : segment.slice(0, 100),
    );
    for (let count = segments.length; count > 1; count--) {
      const [known] = this.router.match(segments.slice(0, count).join('/'));
      if (known) {
        return [
          known.operation.basePath + known.operation.resource.replace(/\/?(\?.*)?$/, ''),
          ...shaped.slice(count),
        ].join('/');
      }
    }
    return shaped.join('/');
  }

  /** The base path under which this exchange would have an operation. */
  basePathFitting(seen: Observed): string | undefined {
    const segments = splitPath(seen.path)[0]
      .split('/')
      .slice(0, MOST_SEGMENTS + 1);
    for (let count = 1; count < segments.length; count++) {
      const rest = `/${segments.slice(count).join('/')}`;
      const fits = (base: string): boolean =>
        this.router.match(base + rest).some(({ operation }) => operation.method === seen.method);
      if (this.basePaths.some(fits)) return segments.slice(0, count).join('/') || '/';
    }
    return undefined;
  }
}

export function isPreflight({ method, purpose, request, response }: Observed): boolean {
  return (
    method === 'OPTIONS' &&
    (purpose === 'preflight' ||
      request.headers['access-control-request-method'] !== undefined ||
      (request.headers.origin !== undefined && response?.headers['access-control-allow-methods'] !== undefined))
  );
}
