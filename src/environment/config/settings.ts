// The form of .raml-config.json, once as types and once as a shape, which checks it and yields its JSON Schema.
import { EFFECTS, type Correction } from '../../contract/model/contract.js';
import { createShape, type Shape, type ShapeKind } from '../../contract/model/shape.js';
import type { ValueObject } from '../../base/data/value.js';

/** The credentials for one security scheme. */
export interface AuthSettings {
  token?: string;
  username?: string;
  password?: string;
  headers?: Record<string, string | number | boolean>;
  query?: Record<string, string | number | boolean>;
  tokenUrl?: string;
  grant?: 'client_credentials' | 'password';
  clientId?: string;
  clientSecret?: string;
  scope?: string | string[];
}

/** Each of these is also a flag, which wins over the config. */
export interface NetworkSettings {
  timeout?: number;
  concurrency?: number;
  maxBody?: number;
  waitFor?: number;
  retries?: number;
  rate?: number;
  ca?: string;
  cert?: string;
  key?: string;
  insecure?: boolean;
  proxy?: string | false;
}

export const WRITES = ['own', 'all'] as const;

/** `own` sends only the writes that touch nothing but what the run creates. */
export type Writes = (typeof WRITES)[number];

export interface EnvironmentSettings extends NetworkSettings {
  envFile?: string | string[];
  exclude?: string[];
  url?: string;
  basePath?: string;
  writes?: Writes;
  allow?: string[];
  headers?: Record<string, string | number | boolean>;
  values?: ValueObject;
  auth?: Record<string, AuthSettings>;
}

export interface MockSettings {
  stateful?: boolean;
  requireAuth?: boolean;
  validate?: boolean;
  delay?: number;
  cors?: string[];
}

/** What is no free text may be written as `${NAME}` too. */
type WithVariables<Settings> = {
  [Key in keyof Settings]:
    Settings[Key] | (Settings[Key] & (number | boolean | Writes) extends never ? never : `\${${string}}`);
};

/** The content of .raml-config.json. */
export interface RamlConfig {
  $schema?: string;
  raml?: string;
  main?: string | string[];
  port?: number | string;
  controller?: string;
  plugins?: string[];
  handlers?: string;
  envFile?: string | string[];
  mock?: WithVariables<MockSettings>;
  values?: ValueObject;
  corrections?: Record<string, Omit<Correction, 'at'>>;
  runner?: Record<string, string | WithVariables<EnvironmentSettings>>;
}

const at = { file: '', line: 1, column: 1 };
const of = (kind: ShapeKind, description?: string, facets?: Partial<Shape>): Shape =>
  createShape(kind, at, { description, ...facets });
const text = (description?: string): Shape => of('string', description);
const either = (description: string | undefined, ...members: Shape[]): Shape => of('union', description, { members });
const listOf = (description?: string): Shape => of('array', description, { items: text() });
const mapOf = (description: string, shape: Shape): Shape =>
  of('object', description, { patternProperties: [{ name: '', required: false, shape, at }] });

const variable = of('string', undefined, { patterns: [String.raw`^\$\{[A-Za-z_]\w*(:-[^}]*)?\}$`] });
/** The first member is what the variable must hold. */
const orVariable = (shape: Shape): Shape => either(shape.description, shape, variable);
export const settledShapeOf = (shape: Shape): Shape | undefined =>
  shape.members?.includes(variable) ? shape.members[0] : undefined;

function section<Settings>(description: string | undefined, keys: Record<keyof Settings, Shape>): Shape {
  const properties = Object.entries<Shape>(keys).map(([name, shape]) => ({
    name,
    shape: /^(integer|number|boolean)$/.test(shape.kind) || shape.enum === WRITES ? orVariable(shape) : shape,
    required: false,
    at,
  }));
  return of('object', description, { properties, additionalProperties: false });
}

const scalar = either(undefined, text(), of('number'), of('boolean'));
const values = of('object', 'Parameters and body properties by name, everywhere or under a key such as "POST /login".');
/** setTimeout treats a longer delay as none. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

const auth = section<AuthSettings>(undefined, {
  token: text('A bearer token, or the value of the one header or query parameter that the scheme declares.'),
  username: text('For Basic authentication and the password grant.'),
  password: text('For Basic authentication and the password grant.'),
  headers: mapOf('Headers of a Pass Through or custom scheme.', scalar),
  query: mapOf('Query parameters of a Pass Through or custom scheme.', scalar),
  tokenUrl: text('The OAuth 2.0 token endpoint: a URL, or a path on the target.'),
  grant: of('string', 'By default password where a username is set.', { enum: ['client_credentials', 'password'] }),
  clientId: text('The OAuth 2.0 client.'),
  clientSecret: text('The secret of the OAuth 2.0 client.'),
  scope: either('The OAuth 2.0 scopes to ask for.', text(), listOf()),
});

const envFile = either('Files such as .env that set variables. One that is already set wins.', text(), listOf());

const environment = section<EnvironmentSettings>(undefined, {
  url: text('The target. A path in it replaces the path of baseUri.'),
  basePath: text('In place of the path of baseUri; "/" for a server at the root.'),
  writes: of('string', 'With own, a run changes only what it has created.', { enum: WRITES }),
  allow: listOf('Operations that may write to anything, as "PUT /theme"; * stands for any text.'),
  exclude: listOf('Cases to leave out, by a text in their id; * stands for any text.'),
  envFile,
  headers: mapOf('Sent with every request.', scalar),
  values,
  auth: mapOf('Credentials by the name of a security scheme.', auth),
  timeout: of('integer', 'Milliseconds for one request or one hook.', { minimum: 1, maximum: LONGEST_DELAY_MS }),
  concurrency: of('integer', 'Requests in flight at once.', { minimum: 1 }),
  maxBody: of('integer', 'Bytes of one response body, unpacked.', { minimum: 1 }),
  waitFor: of('number', 'Seconds to wait for the target to answer before the run.', { minimum: 0 }),
  retries: of('integer', 'Further attempts after a connection fault, on idempotent methods.', { minimum: 0 }),
  rate: of('number', 'Requests a second.', { minimum: 0.001 }),
  ca: text('A PEM file of further certificate authorities.'),
  cert: text('A PEM file with the client certificate.'),
  key: text('A PEM file with the key of the client certificate.'),
  insecure: of('boolean', 'Accept any server certificate.'),
  proxy: either(
    'A proxy URL in place of the proxy variables, or false for none.',
    text(),
    of('boolean', undefined, { enum: [false] }),
  ),
});

const correction = section<Omit<Correction, 'at'>>(undefined, {
  effect: of('string', "What the operation does to the target's data.", { enum: EFFECTS }),
  collection: text('The path of the collection that it creates in, or whose item it addresses.'),
  links: mapOf(
    'By the name of an input: the path of the collection whose item it names, or false for none.',
    either(undefined, text(), of('boolean', undefined, { enum: [false] })),
  ),
});

export const CONFIG_SHAPE: Shape = section<RamlConfig>('The settings of raml-runner.', {
  $schema: text('Lets an editor check this file.'),
  raml: text('The folder of the contract.'),
  main: either(
    'The root file of the contract in that folder, or several.',
    text(),
    of('array', undefined, { items: text(), minItems: 1 }),
  ),
  port: either(
    'The port of the mock server.',
    of('integer', undefined, { minimum: 0, maximum: 65535 }),
    of('string', undefined, { patterns: ['^\\d{1,5}$'] }),
    variable,
  ),
  controller: text('The folder of (controller) files.'),
  plugins: listOf('Modules that rewrite the bodies of the mock, in order.'),
  handlers: text('A module whose exports answer in the mock, by method and path.'),
  mock: section<MockSettings>('How the mock behaves.', {
    stateful: of('boolean', 'Remember what is created, changed and deleted.'),
    requireAuth: of('boolean', 'Answer 401 to a secured method with no credentials.'),
    validate: of('boolean', 'Refuse requests that break the contract.'),
    delay: of('integer', 'Milliseconds before each answer.', { minimum: 0, maximum: LONGEST_DELAY_MS }),
    cors: listOf('Origins to allow besides local ones; "*" allows all.'),
  }),
  envFile,
  values,
  corrections: mapOf('What an operation such as "POST /reports" does, where the inference is wrong.', correction),
  runner: mapOf(
    'Environments by name, chosen by NODE_ENV or --env.',
    either(undefined, text('The URL of the target.'), environment),
  ),
});
