import assert from 'node:assert/strict';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { Anchors } from '../../../dist/commands/docs/anchors.js';
import { blocksHtml } from '../../../dist/commands/docs/html/blocks.js';
import { rewriteAsLine, rewriteProse } from '../../../dist/commands/docs/markdown/rewrite.js';
import { codeFence, codeSpan, escapeText, tableOf } from '../../../dist/commands/docs/markdown/text.js';
import { dedent } from '../../support/project.js';
import { holds } from '../../support/properties.js';

/** A wiki that lets everything through. */
const wiki = Object.assign(new MarkdownIt({ html: true }), { validateLink: () => true });

const PIECES = [
  ...[
    '<script>',
    '<img src=x>',
    '<!--',
    '&lt;b&gt;',
    '&#60;',
    '&',
    '#60;',
    'javascript:x',
    'JaVa&#83;cript:x',
    'data:text/html,x',
  ],
  ...[
    '[a](javascript:x)',
    '<javascript:x>',
    '![a](https://example.com/a.png)',
    '[a](https://example.com)',
    '[a]: vbscript:x',
    '[a]',
  ],
  ...[
    '[a](javascript&amp;colon;x)',
    '[](x:y)',
    '`<b>`',
    '```',
    '~~~',
    '\n',
    '\n\n',
    '\r',
    '    ',
    '\t',
    '- ',
    '1. ',
    '> ',
    '# ',
  ],
  ...['|a|b|\n|-|-|\n|', '**', '~~', 'a', ' ', ...'`[]()!\\|*_<>:"'],
];
const hostile = fc.array(fc.constantFrom(...PIECES), { maxLength: 14, size: 'max' }).map((pieces) => pieces.join(''));

function assertHarmless(html) {
  const tags = Array.from(html.matchAll(/<\/?([^\s>]*)/g), (match) => match[1]);
  const allowed = /^(p|a|em|strong|s|code|pre|ul|ol|li|blockquote|h\d|hr|br|div|table|thead|tbody|tr|th|td)$/;
  assert.deepEqual(
    tags.filter((tag) => !allowed.test(tag)),
    [],
    html,
  );
  assert.doesNotMatch(html, /href="(javascript|vbscript|data):/i);
}

describe('docs: Markdown from a contract', () => {
  it('brings no HTML, image or unsafe link into the page', () =>
    holds(
      fc.property(hostile, (markdown) =>
        assertHarmless(blocksHtml([{ kind: 'guide', markdown }], 2, new Anchors())[0].html),
      ),
      1000,
    ));

  it('brings none into a wiki, and leaves nothing open', () =>
    holds(
      fc.property(hostile, (text) => {
        const html = wiki.render(
          [rewriteProse(text, 2), tableOf([['a'], [rewriteAsLine(text)]]), '# End'].join('\n\n'),
        );
        assertHarmless(html);
        assert.ok(html.endsWith('<h1>End</h1>\n'));
      }),
      1000,
    ));

  it('keeps names and values as text', () =>
    holds(
      fc.property(hostile, (text) => {
        const line = text.replace(/\s+/g, ' ').trim();
        fc.pre(line !== '');
        const { escapeHtml } = wiki.utils;
        assert.equal(wiki.render(escapeText(line)), `<p>${escapeHtml(line)}</p>\n`);
        assert.equal(wiki.render(codeSpan(line)), `<p><code>${escapeHtml(line)}</code></p>\n`);
        assert.equal(wiki.render(codeFence('', line)), `<pre><code>${escapeHtml(line)}\n</code></pre>\n`);
      }),
      1000,
    ));

  it('keeps the meaning of ordinary Markdown', () => {
    const text = dedent(`
      ## Title

      Some *light*, **bold** and ~~old~~ text, \`a < b\`, snake_case and [a link](https://example.com/a_(b)?c=1&d=2).

      3. third
      4. fourth

      - one
        - inner
      - two

      > quoted

      | a | b |
      | --: | --- |
      | \`x\\|y\` | 2 |

      \`\`\`http
      GET /a
      \`\`\`
    `);
    assert.equal(wiki.render(rewriteProse(text, 2)), wiki.render(text));
  });

  it('keeps the label of a refused link, links to an image and moves headings down', () => {
    assert.equal(
      rewriteProse('# A\n[cart](ctp:type:Cart) ![map](https://example.com/m.png)', 3),
      '### A\n\ncart [map](https://example.com/m.png)',
    );
  });
});
