// The documentation as one Markdown file, for a wiki.
import { STATUS_CODES } from 'node:http';
import type { Documentation } from '../describe.js';
import {
  flattenResources,
  type Article,
  type Block,
  type Fact,
  type Manual,
  type Row,
  type Sample,
  type Span,
} from '../manual.js';
import { GENERATED_MARK } from '../mark.js';
import { rewriteAsLine, rewriteProse } from './rewrite.js';
import { codeFence, codeSpan, escapeText, tableOf } from './text.js';

const heading = (level: number, text: string): string => `${'#'.repeat(Math.min(level, 6))} ${text}`;

function spansText(spans: readonly Span[]): string {
  const pieces = spans.map((span) => {
    if (typeof span === 'string') return escapeText(span);
    return span.anchor ? `[${codeSpan(span.code)}](#${span.anchor})` : codeSpan(span.code);
  });
  return pieces.join('');
}

const factText = ({ label, value }: Fact): string => `${escapeText(label)}: ${spansText(value)}`;

function rowCells({ name, prefix, isRequired, type, description = '', facts }: Row): string[] {
  const about = [rewriteAsLine(description), ...facts.map((fact) => `${factText(fact)}.`)];
  return [codeSpan(prefix + name), spansText(type), isRequired ? 'yes' : 'no', about.join(' ').trim()];
}

function sampleText({ title, status, description = '', language, text }: Sample): string[] {
  return [
    escapeText(`${status === undefined ? '' : `${status}, `}${title}:`),
    rewriteProse(description, 6),
    codeFence(language, text),
  ];
}

function blockText(block: Block, level: number): string[] {
  switch (block.kind) {
    case 'heading':
      return [heading(level, escapeText(block.text))];
    case 'notice':
      return [`> ${escapeText(block.text)}`];
    case 'prose':
    case 'guide':
      return [rewriteProse(block.markdown, level)];
    case 'facts':
      return [block.facts.map(factText).join(' · ')];
    case 'table':
      return [tableOf([['Name', 'Type', 'Required', 'Description'], ...block.rows.map(rowCells)])];
    case 'samples':
      return [heading(level, block.title), ...block.samples.flatMap(sampleText)];
    case 'response':
      return [
        heading(level + 1, `${block.status} ${STATUS_CODES[block.status] ?? ''}`.trim()),
        ...block.blocks.flatMap((inner) => blockText(inner, level + 2)),
      ];
  }
}

/** Wikis differ in the names that they give to headings, so each article brings its own anchor. */
function articleText(level: number, { anchor, title, subtitle, blocks, aside = [] }: Article): string[] {
  return [
    `<a id="${anchor}"></a>`,
    heading(level, escapeText(title)),
    subtitle?.trim() ? `**${escapeText(subtitle.trim())}**` : '',
    ...[...blocks, ...aside].flatMap((block) => blockText(block, level + 1)),
  ];
}

function manualText({ overview, guides, resources, schemes, types }: Manual): string[] {
  const all = flattenResources(resources);
  const index = all
    .flatMap(({ methods }) => methods)
    .map(({ title, anchor, summary }) => [spansText([{ code: title, anchor }]), escapeText(summary)]);
  const chapter = (title: string, articles: readonly Article[], lead = ''): string[] =>
    articles.length > 0 ? [heading(2, title), lead, ...articles.flatMap((article) => articleText(3, article))] : [];
  return [
    ...articleText(1, overview),
    ...guides.flatMap((guide) => articleText(2, guide)),
    ...chapter(
      'Resources',
      all.flatMap((resource): readonly Article[] =>
        resource.blocks.length > 0 ? [resource, ...resource.methods] : resource.methods,
      ),
      tableOf([['Method', 'Summary'], ...index]),
    ),
    ...chapter('Security', schemes),
    ...chapter('Types', types),
  ];
}

export function renderMarkdown({ manuals }: Documentation): string {
  return `${[GENERATED_MARK, ...manuals.flatMap(manualText)].filter(Boolean).join('\n\n')}\n`;
}
