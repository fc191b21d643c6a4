// The operations that answer with a stream which the contract does not declare.
import { cached } from '../../base/data/cache.js';
import type { Operation } from '../../contract/model/contract.js';
import { bodyFor } from '../../contract/model/media-type.js';
import { responseFor } from '../../contract/model/operation.js';
import type { Exchange } from '../../environment/net/client.js';
import type { StreamForecast } from '../../environment/net/open-body.js';
import { namesStream, switchesStreamOn } from '../../inference/names/streams.js';

function checksRecords(operation: Operation, status: number, contentType: string): boolean {
  const bodies = responseFor(operation, status)?.bodies ?? [];
  return bodies.length === 0 || bodyFor(bodies, contentType) !== undefined;
}

/** The query parameters in `path` that ask for a stream. Without them, the same operation may answer as any other. */
function switchesIn(path: string): string {
  const query = [...new URLSearchParams(path.split('?')[1])];
  return query.flatMap(([name, value]) => (switchesStreamOn(name, value) ? name : [])).join();
}

export class Streams {
  /** For each operation, the switches of the requests that got a stream. */
  private readonly known = new Map<Operation, Set<string>>();
  private readonly inFlight = new Map<Operation, Set<Promise<Exchange>>>();
  private readonly firstCases = new Map<Operation, string>();

  /** The streams of one operation come back in the order of their requests, so each run blames the same case. */
  async watch(
    operation: Operation,
    path: string,
    send: (forecast: StreamForecast) => Promise<Exchange>,
  ): Promise<Exchange> {
    const pending = send({
      checksRecords: (status, contentType) => checksRecords(operation, status, contentType),
      isKnown: () => this.known.get(operation)?.has(switchesIn(path)) ?? false,
      isLikely: () => namesStream(operation.resource) || switchesIn(path) !== '',
    });
    const inFlight = cached(this.inFlight, operation, () => new Set());
    const earlier = [...inFlight];
    const inTurn = pending.then(async (exchange) => {
      if (!exchange.response.isCut) return exchange;
      cached(this.known, operation, () => new Set()).add(switchesIn(path));
      await Promise.allSettled(earlier);
      return exchange;
    });
    inFlight.add(inTurn);
    try {
      return await inTurn;
    } finally {
      inFlight.delete(inTurn);
    }
  }

  /** The case that fails for the operation's stream. With `candidate`, that one where there is none yet. */
  blamedCase(operation: Operation, candidate?: string): string | undefined {
    if (candidate !== undefined && !this.firstCases.has(operation)) this.firstCases.set(operation, candidate);
    return this.firstCases.get(operation);
  }
}
