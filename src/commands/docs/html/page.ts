// The documentation as one page that loads nothing.
import { createHash } from 'node:crypto';
import { readPackageFile } from '../../../base/package-file.js';
import { Markup, markup } from '../../../base/text/markup.js';
import type { Anchors } from '../anchors.js';
import type { Documentation } from '../describe.js';
import { flattenResources, titleOf, type Article, type Manual, type MethodArticle } from '../manual.js';
import { GENERATED_MARK } from '../mark.js';
import { blocksHtml } from './blocks.js';
import { methodBadge, navigationHtml } from './navigation.js';

/** What the console adds to the page. */
export interface Extension {
  /** The name of its script and style sheet in dist/assets. */
  readonly asset: string;
  /** JSON for its script. */
  readonly settings: string;
}

/** A long path may break before each slash. */
const pathHtml = (path: string): Markup[] =>
  path.split(/(?=\/)/).map((segment, index) => markup`${index > 0 && markup`<wbr>`}${segment}`);

function manualHtml({ overview, guides, resources, schemes, types }: Manual, anchors: Anchors): Markup {
  const article = (
    kind: string,
    level: number,
    content: Article & { summary?: string },
    name = markup`${content.title}`,
  ): Markup => {
    const { anchor, subtitle, blocks, aside = [] } = content;
    const heading = markup`<h${level}><a href="#${anchor}">${name}</a></h${level}>`;
    const header = markup`<header>${heading} ${subtitle !== undefined && markup`<p>${subtitle}</p>`}</header>`;
    const samples = aside.length > 0 && markup`<div class="aside">${blocksHtml(aside, level + 1, anchors)}</div>`;
    // With no words of its own, a method is summed up by the end of its path, which a search result already shows.
    const summary = content.summary?.startsWith('/') === false && markup` data-summary="${content.summary}"`;
    return markup`<article id="${anchor}" data-kind="${kind}"${summary}>${header}\n<div class="body">${blocksHtml(blocks, level + 1, anchors)}</div>${samples}</article>\n`;
  };
  const articlesOf = (kind: string, level: number, all: readonly Article[]): Markup[] =>
    all.map((each) => article(kind, level, each));
  const method = (content: MethodArticle): Markup =>
    article(
      'method',
      3,
      content,
      markup`${methodBadge(content.operation.method)} <span>${pathHtml(content.operation.resource)}</span>`,
    );
  const chapter = (title: string, articles: readonly Markup[]): Markup | false =>
    articles.length > 0 && markup`<section><h2 class="chapter">${title}</h2>${articles}</section>`;
  const resourceArticles = flattenResources(resources).flatMap((resource) => {
    const { blocks, subtitle, segment, methods, children } = resource;
    const hasNews = blocks.length > 0 || (subtitle ?? segment) !== segment || methods.length + children.length === 0;
    return [
      ...(hasNews ? [article('resource', 3, resource, markup`${pathHtml(resource.title)}`)] : []),
      ...methods.map(method),
    ];
  });
  return markup`${[
    article('overview', 1, overview),
    articlesOf('guide', 2, guides),
    chapter('Resources', resourceArticles),
    chapter('Security', articlesOf('scheme', 3, schemes)),
    chapter('Types', articlesOf('type', 3, types)),
  ]}`;
}

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export function renderPage({ manuals, anchors }: Documentation, extension?: Extension): string {
  const assets = (ending: string): string =>
    ['docs', ...(extension ? [extension.asset] : [])]
      .map((name) => readPackageFile(`dist/assets/${name}.${ending}`))
      .join('');
  const [style, script] = [assets('css'), assets('js')];
  const policy = [
    "default-src 'none'",
    `style-src ${hashOf(style)}`,
    `script-src ${hashOf(script)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    ...(extension ? ["connect-src 'self'"] : []),
  ].join('; ');
  const title = titleOf(manuals);
  return markup`<!doctype html>
${new Markup(GENERATED_MARK)}
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(style)}</style>
<script>${new Markup(script)}</script>
</head>
<body${extension && markup` data-console="${extension.settings}"`}>
<a class="skip" href="#${manuals[0]?.overview.anchor}">Skip to the content</a>
<div class="sidebar">
<header><strong>${title}</strong>
<button type="button" class="theme" aria-label="Switch between light and dark" title="Light or dark"></button>
<button type="button" class="menu" aria-expanded="false">Menu</button></header>
<div role="search"><input type="search" placeholder="Search" aria-label="Search" aria-keyshortcuts="/" autocomplete="off"><kbd>/</kbd></div>
<nav class="results" aria-label="Search results" hidden><p role="status"></p><div></div></nav>
<nav class="contents" aria-label="Contents">${manuals.map((manual) => navigationHtml(manual, manuals.length === 1))}</nav>
</div>
<main>
${manuals.map((manual) => manualHtml(manual, anchors))}
</main>
</body>
</html>
`.html;
}
