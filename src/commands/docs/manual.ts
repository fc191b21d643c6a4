// The documentation as plain data. The HTML page and the Markdown file only format it.
import type { Operation } from '../../contract/model/contract.js';

export type Span = string | { readonly code: string; readonly anchor?: string };

export interface Fact {
  readonly label: string;
  readonly value: readonly Span[];
}

/** One parameter, header or property. */
export interface Row {
  readonly name: string;
  /** The way to a nested property, such as `lines[].` */
  readonly prefix: string;
  readonly depth: number;
  readonly isRequired: boolean;
  readonly type: readonly Span[];
  /** Markdown. */
  readonly description?: string;
  readonly facts: readonly Fact[];
}

export interface Sample {
  readonly title: string;
  readonly status?: number;
  /** Markdown. */
  readonly description?: string;
  readonly language: string;
  readonly text: string;
}

export type Block =
  | { readonly kind: 'heading' | 'notice'; readonly text: string }
  | { readonly kind: 'prose' | 'guide'; readonly markdown: string }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[] }
  | { readonly kind: 'table'; readonly rows: readonly Row[] }
  | { readonly kind: 'samples'; readonly title: string; readonly samples: readonly Sample[] }
  | { readonly kind: 'response'; readonly status: number; readonly blocks: readonly Block[] };

export interface Article {
  readonly anchor: string;
  readonly title: string;
  readonly subtitle?: string;
  readonly blocks: readonly Block[];
  /** Samples, which stand beside the blocks on a wide screen. */
  readonly aside?: readonly Block[];
}

export interface MethodArticle extends Article {
  readonly operation: Operation;
  /** A few words for the resource tree. */
  readonly summary: string;
}

export interface ResourceArticle extends Article {
  /** The path below its parent's. */
  readonly segment: string;
  readonly methods: readonly MethodArticle[];
  readonly children: readonly ResourceArticle[];
}

/** The documentation of one contract. */
export interface Manual {
  readonly overview: Article;
  readonly guides: readonly Article[];
  readonly resources: readonly ResourceArticle[];
  readonly schemes: readonly Article[];
  readonly types: readonly Article[];
}

/** A resource and all below it, parents first. */
export function flattenResources(resources: readonly ResourceArticle[]): ResourceArticle[] {
  return resources.flatMap((resource) => [resource, ...flattenResources(resource.children)]);
}

export const titleOf = (manuals: readonly Manual[]): string => manuals.map(({ overview }) => overview.title).join(', ');
