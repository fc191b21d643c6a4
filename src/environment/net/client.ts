// The patience that real networks need: a rate, retries, 429 and waiting for the target.
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { NetworkSettings } from '../config/settings.js';
import type { Variables } from '../config/target.js';
import { LIMITS } from '../../base/data/limits.js';
import { isIdempotentMethod, isSafeMethod } from '../../contract/model/operation.js';
import { headerText, retryAfterMs, type ReceivedHeaders } from '../../contract/wire/http.js';
import { interruption, NetworkError } from './network-error.js';
import type { StreamForecast } from './open-body.js';
import { Routes } from './routes.js';
import { Transport, type IncomingResponse, type OutgoingRequest } from './transport.js';

/** How long, in all, and how often one request waits because of 429. */
const MOST_THROTTLED_MS = 60_000;
const MOST_THROTTLES = 5;
const MOST_UNSENT = 5;
const POLL_MS = 200;

export interface Exchange {
  readonly request: OutgoingRequest;
  readonly response: IncomingResponse;
  /** Attempts beyond the first. */
  readonly retries: number;
}

export class Client {
  readonly routes: Routes;
  readonly timeout: number;
  readonly maxBody: number;
  /** Told of every exchange, whoever started it. */
  onExchange?: (exchange: Exchange) => void;
  private readonly transport: Transport;
  private waits?: AbortController;
  /** No request starts before this moment: the rate and a 429 both hold for the whole run. */
  private nextStart = 0;
  /** Waiting has not got a request past 429, so none waits until the target gives another answer. */
  private isThrottledForGood = false;
  private interruptions = 0;

  constructor(
    private readonly settings: NetworkSettings,
    variables: Variables,
  ) {
    this.routes = new Routes(settings, variables);
    this.timeout = settings.timeout ?? LIMITS.timeoutMs;
    this.maxBody = settings.maxBody ?? LIMITS.responseBytes;
    this.transport = new Transport(this.routes, { timeout: this.timeout, maxBody: this.maxBody });
  }

  async send(request: OutgoingRequest, waitsOut429 = true, forecast?: StreamForecast): Promise<Exchange> {
    const { response, retries } = await this.patiently(
      request.method,
      () => this.transport.send(request, request.timeout, forecast),
      waitsOut429,
    );
    const exchange = { request, response, retries };
    this.onExchange?.(exchange);
    return exchange;
  }

  /** Runs `attempt` at the run's rate, and again after a 429 or a passing `NetworkError`. */
  async patiently<Response extends { readonly status: number; readonly headers: object }>(
    method: string,
    attempt: () => Promise<Response>,
    waitsOut429: boolean,
  ): Promise<{ response: Response; retries: number }> {
    let [faults, unsent, throttles, throttledMs, mayBeStale] = [0, 0, 0, 0, true];
    const { interruptions } = this;
    for (let retries = 0; ; retries++) {
      if (this.interruptions > interruptions) throw interruption();
      if (this.nextStart > 0 || this.settings.rate) await this.takeTurn();
      try {
        const response = await attempt();
        if (response.status !== 429) this.isThrottledForGood = false;
        const isThrottled = response.status === 429 && waitsOut429 && !this.isThrottledForGood;
        const wait = isThrottled
          ? retryAfterMs(headerText(response.headers as ReceivedHeaders, 'retry-after'))
          : undefined;
        if (wait === undefined) return { response, retries };
        if (++throttles > MOST_THROTTLES || (throttledMs += wait) > MOST_THROTTLED_MS) {
          this.isThrottledForGood = retries > 0;
          return { response, retries };
        }
        this.nextStart = Math.max(this.nextStart, performance.now() + wait);
      } catch (error) {
        if (!(error instanceof NetworkError)) throw error;
        error.retries = retries;
        if (error.wasUnsent && unsent++ < MOST_UNSENT) continue;
        const isPassing = error.fault === 'connection' || error.fault === 'unreachable' || error.fault === 'timeout';
        if (!isPassing || !isIdempotentMethod(method)) throw error;
        if (error.wasStale && mayBeStale) mayBeStale = false;
        else if (faults++ < (this.settings.retries ?? 0)) await this.pause(Math.min(100 * 2 ** (faults - 1), 2000));
        else throw error;
      }
    }
  }

  /** Polls until the target answers as an application would; a gateway's 502, 503 and 504 do not count. */
  async waitFor(request: OutgoingRequest, seconds: number): Promise<void> {
    const deadline = performance.now() + seconds * 1000;
    for (;;) {
      let cause: string;
      try {
        const { status } = await this.transport.send(
          request,
          Math.ceil(Math.min(this.timeout, Math.max(deadline - performance.now(), POLL_MS))),
        );
        if (status < 502 || status > 504) return;
        cause = `it answers ${status}`;
      } catch (error) {
        if (!(error instanceof NetworkError) || error.fault === 'interrupted') throw error;
        if (error.fault === 'limit' || error.fault === 'encoding') return;
        cause = error.message;
      }
      if (performance.now() + POLL_MS > deadline) {
        throw new NetworkError('unreachable', `the target was not up within ${seconds} s (--wait-for): ${cause}`);
      }
      await this.pause(POLL_MS);
    }
  }

  /** Ends reads and waits. Writes go on, so that what they create can be cleaned up, unless `all` is set. */
  interrupt(all: boolean): void {
    this.interruptions++;
    this.waits?.abort();
    this.waits = undefined;
    this.nextStart = 0;
    this.transport.abort((method) => all || isSafeMethod(method));
  }

  close(): void {
    this.interrupt(true);
    this.routes.close();
  }

  private async takeTurn(): Promise<void> {
    while (performance.now() < this.nextStart) await this.pause(this.nextStart - performance.now());
    this.nextStart = this.settings.rate ? performance.now() + 1000 / this.settings.rate : 0;
  }

  private async pause(ms: number): Promise<void> {
    this.waits ??= new AbortController();
    const { signal } = this.waits;
    setMaxListeners(0, signal);
    await sleep(Math.ceil(ms), undefined, { signal }).catch(() => {
      throw interruption();
    });
  }
}
