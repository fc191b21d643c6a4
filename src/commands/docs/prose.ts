// Reads the Markdown of a contract, and leaves nothing in it that could run code or load from elsewhere.
import MarkdownIt, { type Token } from 'markdown-it';

export const markdown = new MarkdownIt({ html: false });
// Refused here, a link would show as its raw brackets; `withSafeLinks` keeps just its label.
markdown.validateLink = () => true;

/** markdown-it has percent-encoded the address, so no blank or control character can hide a scheme. */
const isSafeAddress = (address: string): boolean => /^(https?:|mailto:|[^:]*([/?#]|$))/i.test(address);

function tokenOf(type: string, tag: string, nesting: Token['nesting'], content = ''): Token {
  return Object.assign(new MarkdownIt.Token(type, tag, nesting), { content });
}

const textOf = (tokens: readonly Token[] | null): string =>
  (tokens ?? [])
    .map(({ type, content, children }) => (type.endsWith('break') ? ' ' : children ? textOf(children) : content))
    .join('');

/** An image becomes a link to it, or its label where it already is in a link. */
function withSafeLinks(tokens: readonly Token[]): Token[] {
  const kept: boolean[] = [];
  return tokens.flatMap((token) => {
    const address = String(token.attrGet('href') ?? token.attrGet('src') ?? '');
    const isKept = isSafeAddress(address) && !kept.includes(true);
    if (token.type === 'link_open') kept.push(isKept);
    if (token.type === 'link_open' || token.type === 'link_close') {
      return (token.nesting > 0 ? isKept : kept.pop()) ? token : [];
    }
    if (token.type !== 'image') return token;
    const label = tokenOf('text', '', 0, textOf(token.children) || 'image');
    const open = tokenOf('link_open', 'a', 1);
    open.attrSet('href', address);
    return isKept ? [open, label, tokenOf('link_close', 'a', -1)] : label;
  });
}

/** Headings move so that the highest is at `topLevel`. */
export function parseProse(text: string, topLevel = 1): Token[] {
  const tokens = markdown.parse(text, {});
  const headings = tokens.filter(({ type }) => type.startsWith('heading_'));
  const levelOf = ({ tag }: Token): number => Number(tag.slice(1));
  const shift = topLevel - headings.reduce((least, heading) => Math.min(least, levelOf(heading)), 6);
  for (const heading of headings) heading.tag = `h${Math.min(levelOf(heading) + shift, 6)}`;
  for (const token of tokens) token.children &&= withSafeLinks(token.children);
  return tokens;
}

/** The first paragraph or heading, without its markup. */
export function plainText(text: string): string {
  return textOf(parseProse(text).find(({ type }) => type === 'inline')?.children ?? null);
}

export const languageOf = ({ info }: Token): string => /^[\w+#-]*/.exec(info.trim())![0].toLowerCase();
