// Makes the blocks of an article. One that would be empty is left out.
import type { Block, Fact, Row, Sample, Span } from './manual.js';

export const prose = (markdown: string | undefined): Block[] => (markdown?.trim() ? [{ kind: 'prose', markdown }] : []);

export const factList = (facts: readonly Fact[]): Block[] => (facts.length > 0 ? [{ kind: 'facts', facts }] : []);

export const table = (rows: readonly Row[]): Block[] => (rows.length > 0 ? [{ kind: 'table', rows }] : []);

export const sampleList = (title: string, samples: readonly Sample[]): Block[] =>
  samples.length > 0 ? [{ kind: 'samples', title, samples }] : [];

export const headed = (text: string, blocks: readonly Block[]): Block[] =>
  blocks.length > 0 ? [{ kind: 'heading', text }, ...blocks] : [];

export function joinSpans(groups: readonly (readonly Span[])[], separator: string): Span[] {
  return groups.flatMap((spans, index) => (index === 0 ? spans : [separator, ...spans]));
}
