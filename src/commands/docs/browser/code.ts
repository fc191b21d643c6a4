import { button, element } from './dom.js';

const LONGEST_COLOURED = 100_000;

/** The first group marks a name, the second a string, the third any other value. */
const SYNTAXES = new Map([
  ['json', /("(?:[^"\\\n]|\\.)*")(?=\s*:)|("(?:[^"\\\n]|\\.)*")|(-?\d[\d.eE+-]*|\b(?:true|false|null)\b)/g],
  ['xml', /(<\/?[\w:.-]+|\/?>)|("[^"<]*")/g],
  ['sh', /((?<=\s)--?[a-zA-Z][\w-]*)|('[^']*')|(^curl)/g],
  ['http', /(^[\w-]+(?=:))|("(?:[^"\\\n]|\\.)*")|(^[A-Z]+(?= ))/gm],
]);

export function highlight(text: string, language = ''): DocumentFragment {
  const syntax = text.length > LONGEST_COLOURED ? undefined : SYNTAXES.get(language);
  const fragment = new DocumentFragment();
  let end = 0;
  for (const match of syntax ? text.matchAll(syntax) : []) {
    const className = match[1] ? 'token-name' : match[2] ? 'token-string' : 'token-value';
    fragment.append(text.slice(end, match.index), element('span', { className }, match[0]));
    end = match.index + match[0].length;
  }
  fragment.append(text.slice(end));
  return fragment;
}

/** Colours a block of code and gives it a Copy button. */
export function dressCode(pre: HTMLPreElement): void {
  const code = pre.querySelector('code');
  if (!code) return;
  const text = code.textContent;
  code.replaceChildren(highlight(text, pre.dataset.language));
  // Browsers offer the clipboard only to secure pages.
  if (!window.isSecureContext) return;
  const say = (label: string): void => {
    copy.textContent = label;
    setTimeout(() => (copy.textContent = 'Copy'), 1500);
  };
  const copy = button('Copy', 'copy', () => {
    navigator.clipboard.writeText(text).then(
      () => say('Copied'),
      () => say('Not allowed'),
    );
  });
  pre.prepend(copy);
}
