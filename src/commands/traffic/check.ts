// Judges HAR recordings.
import path from 'node:path';
import { loadProject } from '../../environment/config/project.js';
import { selectTarget, type TargetOptions } from '../../environment/config/target.js';
import { displayPath } from '../../base/system/files.js';
import { chooseHosts } from './hosts.js';
import { isCredentialHeader } from './observed.js';
import { readExchanges } from './recorded.js';
import { Review, type Ending, type ReviewOptions } from './review.js';

export type CheckOptions = ReviewOptions & Pick<TargetOptions, 'env' | 'url' | 'basePath'>;

const SANITISED = 'holds no Authorization and no cookies, as Chrome leaves them out; a missing one was not counted';

/** NODE_ENV plays no part: a recording was made wherever it was made. */
export async function openCheck(options: CheckOptions): Promise<{ review: Review; origin?: string }> {
  const { env, url, basePath, variables } = options;
  const project = loadProject(options);
  const address = (env ?? url) === undefined ? undefined : selectTarget(project, options, variables).address;
  const base = address?.path ?? (basePath === undefined ? undefined : `/${basePath}`.replace(/\/+(?=\/|$)/g, ''));
  return { review: await Review.open(options, base, project), origin: address?.origin };
}

/** With no `origin`, the API's host is told from each recording. */
export async function checkRecordings(
  files: readonly string[],
  { judge, contracts, project }: Review,
  origin?: string,
): Promise<Ending> {
  const [origins, warnings] = [new Set<string>(), [] as string[]];
  const asksForCredentials = judge.router.operations.some(({ headers, responses }) =>
    [...headers, ...responses.flatMap((response) => response.headers)].some(
      ({ name, required }) => required && isCredentialHeader(name),
    ),
  );
  for (const written of files) {
    const file = path.resolve(project.cwd, written);
    const name = displayPath(file, project.cwd);
    const exchanges = readExchanges(file, name);
    const hosts =
      origin === undefined
        ? chooseHosts(exchanges, contracts, judge.router, name)
        : { origins: new Set([origin]), warnings: [] };
    warnings.push(...hosts.warnings);
    if (exchanges[0]?.isSanitised && asksForCredentials) warnings.push(`${name} ${SANITISED}`);
    if (origin !== undefined && exchanges.length > 0 && !exchanges.some((seen) => seen.origin === origin)) {
      warnings.push(
        `${name} has no call to ${origin}, only to ${[...new Set(exchanges.map((seen) => seen.origin))].slice(0, 5).join(', ')}`,
      );
    }
    // An early exchange may show a secret that only a later one names.
    for (const seen of exchanges) judge.evidence.learn(seen);
    for (const seen of exchanges) {
      if (hosts.origins.has(seen.origin)) await judge.take(seen);
      else judge.ignore();
    }
    for (const each of hosts.origins) origins.add(each);
  }
  return {
    target: { url: [...origins].slice(0, 5).join(', ') || files.join(', '), isMock: false },
    warnings: warnings.map((message) => ({ message })),
  };
}
