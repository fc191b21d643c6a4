import { STATUS_CODES } from 'node:http';
import { Markup, markup } from '../../../base/text/markup.js';
import type { Anchors } from '../anchors.js';
import type { Block, Fact, Row, Sample, Span } from '../manual.js';
import { languageOf, markdown, parseProse, plainText } from '../prose.js';

const DEEPEST_INDENT = 4;

const codeHtml = (language: string, text: string): Markup =>
  markup`<pre data-language="${language}"><code tabindex="0">${text}</code></pre>`;

// What scrolls must take the focus, or a keyboard cannot scroll it.
markdown.renderer.rules.table_open = () => '<table tabindex="0">\n';
markdown.renderer.rules.code_block = (tokens, index) => codeHtml('', tokens[index]!.content.trimEnd()).html;
markdown.renderer.rules.fence = (tokens, index) =>
  codeHtml(languageOf(tokens[index]!), tokens[index]!.content.trimEnd()).html;

/** With `anchors`, headings can be linked to. */
function proseHtml(text: string, topLevel: number, anchors?: Anchors): Markup {
  const tokens = parseProse(text, topLevel);
  for (const [index, token] of tokens.entries()) {
    // The page's policy allows no style attributes.
    const style = token.attrGet('style');
    if (style) token.attrs = [['class', String(style).replace('text-align:', 'align-')]];
    if (anchors && token.type === 'heading_open') {
      token.attrSet('id', anchors.claim(plainText(tokens[index + 1]!.content)));
    }
  }
  return new Markup(markdown.renderer.render(tokens, markdown.options, {}));
}

function spanHtml(span: Span): Markup {
  if (typeof span === 'string') return markup`${span}`;
  return span.anchor
    ? markup`<a class="ref" href="#${span.anchor}">${span.code}</a>`
    : markup`<code>${span.code}</code>`;
}

function factsHtml(facts: readonly Fact[]): Markup | false {
  const items = facts.map(({ label, value }) => markup`<li><b>${label}</b> ${value.map(spanHtml)}</li> `);
  return facts.length > 0 && markup`<ul class="facts">${items}</ul>`;
}

function rowHtml({ name, prefix, depth, isRequired, type, description, facts }: Row): Markup {
  const nesting = depth > 0 && markup` class="depth-${Math.min(depth, DEEPEST_INDENT)}" title="${prefix}${name}"`;
  const about = description !== undefined && markup`<div class="prose">${proseHtml(description, 5)}</div>`;
  const head = markup`<th scope="row"${nesting}>${name}${isRequired && markup` <small>required</small>`}</th>`;
  return markup`<tr>${head}<td><div class="type">${type.map(spanHtml)}</div> ${about}${factsHtml(facts)}</td></tr>\n`;
}

const statusHtml = (status: number): Markup =>
  markup`<span class="status s${Math.floor(status / 100)}">${status}</span> `;

function sampleHtml({ title, status, description, language, text }: Sample, index: number): Markup {
  const about = description !== undefined && markup`<div class="prose">${proseHtml(description, 5)}</div>`;
  const summary = markup`<summary>${status !== undefined && statusHtml(status)}${title}</summary>`;
  return markup`<details${index === 0 && markup` open`}>${summary}${about}${codeHtml(language, text)}</details>`;
}

/** `level` is that of the headings among the blocks. */
export function blocksHtml(blocks: readonly Block[], level: number, anchors: Anchors): Markup[] {
  return blocks.map((block) => {
    switch (block.kind) {
      case 'heading':
        return markup`<h${level} class="label">${block.text}</h${level}>`;
      case 'notice':
        return markup`<p class="notice">${block.text}</p>`;
      case 'prose':
        return markup`<div class="prose">${proseHtml(block.markdown, level)}</div>`;
      case 'guide':
        return markup`<div class="prose guide">${proseHtml(block.markdown, level, anchors)}</div>`;
      case 'facts':
        return markup`${factsHtml(block.facts)}`;
      case 'table':
        return markup`<table class="fields">${block.rows.map(rowHtml)}</table>`;
      case 'samples':
        return markup`<div class="samples"><h${level} class="label">${block.title}</h${level}>${block.samples.map(sampleHtml)}</div>`;
      case 'response': {
        const title = markup`<h${level + 1}>${statusHtml(block.status)}${STATUS_CODES[block.status]}</h${level + 1}>`;
        return markup`<div class="response">${title}${blocksHtml(block.blocks, level + 2, anchors)}</div>\n`;
      }
    }
  });
}
