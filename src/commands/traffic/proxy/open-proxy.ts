// From the options to a proxy that listens.
import { loadProject } from '../../../environment/config/project.js';
import type { NetworkSettings } from '../../../environment/config/settings.js';
import { selectTarget, type Target, type TargetOptions } from '../../../environment/config/target.js';
import { LIMITS } from '../../../base/data/limits.js';
import { Routes } from '../../../environment/net/routes.js';
import type { ReportedTarget, Warning } from '../../../results/results.js';
import { networkOf, startBuiltInMock } from '../../../run/open-target.js';
import { Review, type ReviewOptions } from '../review.js';
import { ProxyServer } from './server.js';

export type ProxyOptions = ReviewOptions &
  Omit<TargetOptions, 'headers'> &
  NetworkSettings & { readonly port?: number };

export interface OpenProxy {
  /** What clients use in place of the target's URL. */
  readonly url: string;
  readonly target: ReportedTarget;
  /** Gives what the user should know of requests that were not forwarded. */
  readonly close: () => Promise<Warning[]>;
}

export async function prepareProxy(options: ProxyOptions): Promise<{ review: Review; target: Target }> {
  const project = loadProject(options);
  const target = selectTarget(project, options, options.variables);
  const { maxBody } = networkOf(target, options);
  const variables = { ...options.variables, ...target.addedVariables };
  const review = await Review.open({ ...options, maxBody, variables }, target.address?.path, project);
  review.secrets.addConfigured(target);
  return { review, target };
}

export async function openProxy(review: Review, target: Target, options: ProxyOptions): Promise<OpenProxy> {
  const { name, address } = target;
  const network = networkOf(target, options);
  const routes = new Routes(network, review.variables);
  const mock = address ? undefined : await startBuiltInMock(review, review.contracts);
  const origin = address?.origin ?? mock!.url;
  const destination = {
    origin,
    host: new URL(origin).host,
    route: routes.to(origin),
    maxBody: network.maxBody ?? LIMITS.responseBytes,
  };
  const server = await ProxyServer.start(destination, (seen) => review.judge.take(seen), options.port);
  return {
    url: server.origin + (address?.urlPath ?? ''),
    target: { name, url: origin + review.secrets.mask(address?.path ?? ''), isMock: mock !== undefined },
    close: async () => {
      await server.close();
      routes.close();
      await mock?.close();
      return Array.from(server.refusals, (message) => ({ message }));
    },
  };
}
