import { encodeLiteral, percentDecode } from '../../contract/model/path-template.js';
import type { Position } from '../../base/data/position.js';
import { SetupError } from '../../base/data/problem.js';
import { getOwn, type ValueObject } from '../../base/data/value.js';
import { didYouMean } from '../../base/text/suggest.js';
import { isHeaderName, setHeader } from '../../contract/wire/http.js';
import { toHeaderText } from '../../contract/wire/parameters.js';
import { resolveFrom, type Project } from './project.js';
import type { AuthSettings, EnvironmentSettings, NetworkSettings, Writes } from './settings.js';
import { VariableReader, type Variables } from './variables.js';

export type { Variables };

export const MOCK_ENVIRONMENT = 'mock';

export interface Address {
  readonly origin: string;
  /** Replaces the path of `baseUri`. */
  readonly path?: string;
  /** The part of that which the URL itself has. */
  readonly urlPath: string;
}

/** Where requests go, and what the chosen environment adds to them. */
export interface Target {
  /** The name of the environment; absent for a bare URL. */
  readonly name?: string;
  /** Absent for the built-in mock. */
  readonly address?: Address;
  readonly headers: Readonly<Record<string, string>>;
  readonly values: ValueObject;
  readonly auth: Readonly<Record<string, AuthSettings>>;
  readonly network: NetworkSettings;
  readonly writes?: Writes;
  readonly allow: readonly string[];
  readonly exclude: readonly string[];
  /** The environment variables that went into it, or that its files set. */
  readonly variables: ReadonlyMap<string, string>;
  /** What `envFiles` add to the variables of the process. */
  readonly addedVariables: Readonly<Record<string, string>>;
  readonly envFiles: readonly string[];
}

export interface TargetOptions {
  readonly url?: string;
  /** In place of the path of `baseUri`, after any path of the URL. `/` stands for none. */
  readonly basePath?: string;
  readonly env?: string;
  /** Test frameworks set NODE_ENV to `test`, which then chooses an environment only if one has that name. */
  readonly isUnderTest?: boolean;
  readonly headers?: Readonly<Record<string, string>>;
}

function parseUrl(written: string, at: Position | undefined): URL {
  const url = /^https?:\/\/[^/]/i.test(written.trim()) && URL.canParse(written) ? new URL(written) : undefined;
  const shown = written.replace(/[^/]*@/, '');
  if (!url) {
    throw new SetupError(`the target "${shown}" is not a URL; write it as http://host:port or https://host`, at);
  }
  if (url.search || url.hash) {
    throw new SetupError('a target URL takes no query or fragment; set parameters under "values"', at);
  }
  return url;
}

function pathOf({ pathname }: URL, basePath: string | undefined): string | undefined {
  const own = pathname.replace(/\/+$/, '');
  return basePath === undefined ? own || undefined : own + encodeLiteral(`/${basePath}`).replace(/\/+(?=\/|$)/g, '');
}

/** NODE_ENV counts only where there are environments to choose from, and not beside --url: its credentials are for its own host. */
function environmentName(
  { settings, locate }: Project,
  options: TargetOptions,
  variables: Variables,
): string | undefined {
  const names = Object.keys(settings.runner ?? {});
  const fromVariable = options.url === undefined && names.length > 0 ? variables.NODE_ENV?.trim() : undefined;
  const isFrameworks = options.isUnderTest && fromVariable === 'test' && !names.includes('test');
  const name = options.env ?? ((!isFrameworks && fromVariable) || undefined);
  if (name === undefined || name === MOCK_ENVIRONMENT || names.includes(name)) return name;
  const known = [...new Set([...names, MOCK_ENVIRONMENT])];
  const origin = options.env === undefined ? 'NODE_ENV' : '--env';
  throw new SetupError(
    `${origin} names the unknown environment "${name}"; there are ${known.join(', ')}${didYouMean(name, known)}`,
    locate('runner'),
  );
}

export function selectTarget(project: Project, options: TargetOptions, variables: Variables): Target {
  const { settings, locate, root } = project;
  const name = environmentName(project, options, variables);
  const written = (name === undefined ? undefined : getOwn(settings.runner ?? {}, name)) ?? {};
  const entry = { ...(typeof written === 'string' ? { url: written } : written) };
  if (options.url !== undefined || name === MOCK_ENVIRONMENT) delete entry.url;
  const keys = ['runner', name ?? ''];
  const reader = new VariableReader(project, variables, entry.envFile);
  delete entry.envFile;
  const {
    url,
    basePath: ownBasePath,
    headers: ownHeaders,
    values,
    auth = {},
    writes,
    allow = [],
    exclude = [],
    ...network
  } = reader.fill(entry as ValueObject, keys) as EnvironmentSettings;
  for (const file of ['ca', 'cert', 'key'] as const) {
    if (network[file]) network[file] = resolveFrom(root, network[file]);
  }

  const chosen = options.url ?? url;
  if (chosen === undefined && name !== undefined && name !== MOCK_ENVIRONMENT) {
    throw new SetupError(`the environment "${name}" has no url`, locate(...keys));
  }
  const parsed =
    chosen === undefined ? undefined : parseUrl(chosen, options.url === undefined ? locate(...keys) : undefined);
  const headers: Record<string, string> = {};
  if (parsed?.username) headers.Authorization = authorizationIn(parsed);
  for (const [header, value] of Object.entries({ ...ownHeaders, ...options.headers })) {
    if (!isHeaderName(header)) {
      throw new SetupError(
        `"${header}" is not a header name`,
        ownHeaders?.[header] === undefined ? undefined : locate(...keys, header),
      );
    }
    setHeader(headers, header, toHeaderText(value));
  }
  return {
    name: parsed ? name : MOCK_ENVIRONMENT,
    address: parsed && {
      origin: parsed.origin,
      urlPath: parsed.pathname.replace(/\/+$/, ''),
      path: pathOf(parsed, options.basePath ?? ownBasePath),
    },
    headers,
    values: { ...(reader.fill(settings.values ?? {}, ['values']) as ValueObject), ...values },
    auth,
    network,
    writes,
    allow,
    exclude,
    variables: new Map([...Object.entries(reader.added), ...reader.used]),
    addedVariables: reader.added,
    envFiles: reader.files,
  };
}

export function basicAuthorization(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

/** For the user name and the password that a URL holds. */
export function authorizationIn({ username, password }: URL): string {
  return basicAuthorization(percentDecode(username) ?? '', percentDecode(password) ?? '');
}
