// Writes a contract's Markdown out again from its tokens. Copied as it is, it could bring raw HTML, an unsafe link or
// an unclosed fence into a wiki.
import type { Token } from 'markdown-it';
import { languageOf, parseProse } from '../prose.js';
import { codeFence, codeSpan, escapeText, tableOf } from './text.js';

interface Branch {
  readonly token: Token;
  readonly children: Branch[];
}

function toTree(tokens: readonly Token[]): Branch[] {
  const open: Branch[][] = [[]];
  for (const token of tokens) {
    if (token.nesting < 0) open.pop();
    else {
      const branch = { token, children: toTree(token.children ?? []) };
      open.at(-1)!.push(branch);
      if (token.nesting > 0) open.push(branch.children);
    }
  }
  return open[0]!;
}

const EMPHASES: Record<string, string> = { em_open: '*', strong_open: '**', s_open: '~~' };
const ALIGNMENTS: Record<string, string> = {
  'text-align:left': ':--',
  'text-align:center': ':-:',
  'text-align:right': '--:',
};

function inline(branches: readonly Branch[]): string {
  const pieces = branches.map(({ token, children }) => {
    if (token.type === 'code_inline') return codeSpan(token.content);
    if (token.type.endsWith('break')) return ' ';
    if (token.type === 'text') return escapeText(token.content);
    if (token.type === 'link_open') {
      return `[${inline(children)}](${String(token.attrGet('href')).replace(/[()&]/g, '\\$&')})`;
    }
    const [mark, inner] = [EMPHASES[token.type] ?? '', inline(children)];
    // Four tildes in a row would open a fence.
    return inner === '' || inner.startsWith('~') ? inner : mark + inner + mark;
  });
  // The ticks of two code spans in a row would merge, and let out what is in them.
  return pieces.reduce((text, piece) => text + (text.endsWith('`') && piece.startsWith('`') ? ' ' : '') + piece, '');
}

const indent = (text: string, first: string, rest: string): string => first + text.replace(/\n(?=[^\n])/g, `\n${rest}`);

function block({ token, children }: Branch): string {
  switch (token.type) {
    case 'fence':
    case 'code_block':
      return codeFence(languageOf(token), token.content);
    case 'hr':
      return '___';
    case 'heading_open':
      return `${'#'.repeat(Number(token.tag.slice(1)))} ${inline(children)}`;
    case 'blockquote_open':
      return `> ${blocks(children).replaceAll('\n', '\n> ')}`;
    case 'bullet_list_open':
    case 'ordered_list_open':
      return children
        .map((item) => {
          const bullet = token.type === 'bullet_list_open' ? '- ' : `${item.token.info}. `;
          return indent(blocks(item.children), bullet, ' '.repeat(bullet.length));
        })
        .join('\n');
    case 'table_open': {
      const rows = children.flatMap((part) => part.children).map((row) => row.children);
      const alignments = rows[0]!.map((cell) => ALIGNMENTS[cell.token.attrGet('style') ?? ''] ?? '---');
      return tableOf(
        rows.map((cells) => cells.map((cell) => inline(cell.children))),
        alignments,
      );
    }
    default:
      return inline(children).trim();
  }
}

function blocks(branches: readonly Branch[]): string {
  return branches.reduce((text, branch, index) => {
    const next = block(branch);
    // An empty line before a nested list would spread out the list around it.
    const isTight = branches[index - 1]?.token.hidden === true && /^(-|1\.) \S/.test(next);
    return text && next ? text + (isTight ? '\n' : '\n\n') + next : text || next;
  }, '');
}

export function rewriteProse(text: string, topLevel: number): string {
  return blocks(toTree(parseProse(text, topLevel)));
}

/** On one line, for the cell of a table. */
export function rewriteAsLine(text: string): string {
  const line = ({ token, children }: Branch): string => {
    if (token.type === 'inline') return inline(children);
    if (token.type === 'fence' || token.type === 'code_block') return codeSpan(token.content.trim());
    return (token.type === 'list_item_open' ? '• ' : '') + children.map(line).join(' ');
  };
  return toTree(parseProse(text)).map(line).join(' ');
}
