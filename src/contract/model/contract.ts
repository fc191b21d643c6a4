import type { Position } from '../../base/data/position.js';
import type { Problem } from '../../base/data/problem.js';
import type { Property, Shape } from './shape.js';
import type { Value, ValueObject } from '../../base/data/value.js';

export type Parameter = Property;

export interface Body {
  readonly mediaType: string;
  readonly shape: Shape;
  readonly at: Position;
}

export interface Response {
  readonly status: number;
  readonly description?: string;
  readonly headers: readonly Parameter[];
  readonly bodies: readonly Body[];
  readonly at: Position;
}

export interface SecurityScheme {
  /** With its library's prefix, if it has one. */
  readonly name: string;
  /** `OAuth 1.0`, `OAuth 2.0`, `Basic Authentication`, `Digest Authentication`, `Pass Through` or `x-…`. */
  readonly type: string;
  readonly displayName?: string;
  readonly description?: string;
  readonly headers: readonly Parameter[];
  readonly queryParameters: readonly Parameter[];
  readonly responses: readonly Response[];
  readonly settings: ValueObject;
  readonly at: Position;
}

export interface SecurityUse {
  readonly scheme: SecurityScheme;
  /** Such as `scopes`. */
  readonly parameters: ValueObject;
}

/** A reference from the contract to users' code. */
export interface CodeReference {
  readonly path: string;
  readonly at: Position;
}

export const EFFECTS = [
  'read',
  'query',
  'login',
  'logout',
  'create',
  'update',
  'action',
  'delete',
  'setting',
  'bulk',
  'unknown',
] as const;

/** What an operation does to the target's data. */
export type Effect = (typeof EFFECTS)[number];

/** What a user says of an operation, in place of what would be inferred. */
export interface Correction {
  readonly effect?: Effect;
  /** The path of the collection that it creates in, or whose item it addresses. */
  readonly collection?: string;
  /** For an input's name: the path of the collection whose item it names, or false where it names none. */
  readonly links?: Readonly<Record<string, string | false>>;
  readonly at?: Position;
}

/** The `(runner)` annotation. */
export interface RunnerSettings extends Correction {
  /** Whether the method runs ahead of all others, as a login does. */
  readonly first: boolean;
  readonly order?: number;
  readonly before?: CodeReference;
  readonly after?: CodeReference;
  readonly skip?: string;
  /** Value name to JSON pointer into the body, or to header name. */
  readonly capture: Readonly<Record<string, string>>;
  readonly at: Position;
}

export interface Operation {
  /** `GET /products/{productId}` */
  readonly key: string;
  /** In upper case. */
  readonly method: string;
  /** The path as declared. */
  readonly resource: string;
  /** The path with each parameter written `{name}`, or `{+name}` where it may hold slashes. */
  readonly template: string;
  readonly displayName?: string;
  readonly description?: string;
  /** That of its contract. */
  readonly basePath: string;
  /** One for each parameter in `basePath`. */
  readonly baseParameters: readonly Parameter[];
  /** One for each parameter in `template`, declared or not. */
  readonly uriParameters: readonly Parameter[];
  /** The values of the `(uriParameters)` annotation. */
  readonly uriValues: ValueObject;
  /** With a `queryString`, the properties of its type. */
  readonly queryParameters: readonly Parameter[];
  readonly queryString?: Shape;
  readonly headers: readonly Parameter[];
  readonly bodies: readonly Body[];
  readonly responses: readonly Response[];
  /** Any one of these grants access. */
  readonly securedBy: readonly SecurityUse[];
  /** True without `securedBy`, or where it lists null. */
  readonly allowsAnonymous: boolean;
  readonly runner?: RunnerSettings;
  /** `path` is `file#export`. */
  readonly controller?: CodeReference;
  readonly annotations: Readonly<Record<string, Value>>;
  /** Faults in the contract that blind this operation's checks. */
  readonly faults: readonly Problem[];
  readonly at: Position;
}

export interface Resource {
  readonly path: string;
  readonly displayName?: string;
  readonly description?: string;
  readonly operations: readonly Operation[];
  readonly children: readonly Resource[];
  readonly at: Position;
}

export interface DocumentationPage {
  readonly title: string;
  readonly content: string;
  readonly at: Position;
}

export interface SourceFile {
  /** As positions name it. */
  readonly name: string;
  /** An absolute path, or a URL. */
  readonly path: string;
  readonly text: string;
  /** With its own line ends and encoding, where `text` may have changed them. */
  readonly verbatim?: string;
}

export interface Contract {
  readonly ramlVersion: '0.8' | '1.0';
  /** The word after the version in the root file's header, such as `Library` or `Extension`. */
  readonly fragment?: string;
  readonly title: string;
  readonly version?: string;
  readonly description?: string;
  /** For display only: its host is never contacted. */
  readonly baseUri?: string;
  readonly baseUriParameters: readonly Parameter[];
  /** The path of `baseUri`, with `{version}` filled in and no trailing slash. */
  readonly basePath: string;
  readonly documentation: readonly DocumentationPage[];
  readonly resources: readonly Resource[];
  /** As declared, a resource's own methods before those of its children. */
  readonly operations: readonly Operation[];
  readonly types: readonly Shape[];
  readonly securitySchemes: readonly SecurityScheme[];
  readonly problems: readonly Problem[];
  /** The faults that may hide whole operations, such as a resource whose file is missing. */
  readonly gaps: readonly Problem[];
  /** The root file first. */
  readonly files: readonly SourceFile[];
}
