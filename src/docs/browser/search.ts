import { element, find } from './dom.js';

const MOST_RESULTS = 60;

interface Entry {
  readonly article: HTMLElement;
  readonly title: string;
  readonly text: string;
}

function buildIndex(): Entry[] {
  return Array.from(document.querySelectorAll('article'), (article) => ({
    article,
    title: article.firstElementChild!.textContent.toLowerCase(),
    text: article.textContent.toLowerCase(),
  }));
}

/** Every word must occur. The more of them are in the title, and the shorter it is, the better. */
function matches(index: readonly Entry[], words: readonly string[]): Entry[] {
  const rank = ({ title }: Entry): number => {
    const hits = words.filter((word) => title.includes(word)).length;
    return hits === 0 ? 0 : title.length - hits * 10_000;
  };
  return index.filter(({ text }) => words.every((word) => text.includes(word))).sort((a, b) => rank(a) - rank(b));
}

function resultLink({ article }: Entry): HTMLAnchorElement {
  const name = Array.from(find('header a', article).childNodes, (node) => node.cloneNode(true));
  const { kind } = article.dataset;
  return element('a', { href: `#${article.id}` }, ...name, kind !== 'method' && element('small', {}, kind));
}

export function setUpSearch(openMenu: () => void): void {
  const [input, results] = [find<HTMLInputElement>('[role=search] input'), find('.results')];
  let index: Entry[] | undefined;

  const show = (): void => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    results.hidden = words.length === 0;
    find('.contents').hidden = words.length > 0;
    if (words.length === 0) return;
    const found = matches((index ??= buildIndex()), words);
    const count = found.length === 1 ? '1 result' : `${found.length || 'No'} results`;
    find('p', results).textContent = found.length > MOST_RESULTS ? `The first ${MOST_RESULTS} of ${count}` : count;
    find('div', results).replaceChildren(...found.slice(0, MOST_RESULTS).map(resultLink));
  };
  input.addEventListener('input', show);

  find('.sidebar').addEventListener('keydown', (event) => {
    const stops: HTMLElement[] = [input, ...(results.hidden ? [] : results.querySelectorAll('a'))];
    const at = stops.indexOf(event.target as HTMLElement);
    if (at < 0) return;
    if (event.key === 'ArrowDown') stops[at + 1]?.focus();
    else if (event.key === 'ArrowUp') stops[at - 1]?.focus();
    else if (event.key === 'Enter' && at === 0) stops[1]?.click();
    else if (event.key === 'Escape') {
      input.value = '';
      input.focus();
      show();
    } else return;
    event.preventDefault();
  });

  document.addEventListener('keydown', (event) => {
    const isTyping = (event.target as Element).matches('input, textarea, select');
    if (event.key !== '/' || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    openMenu();
    input.focus();
    input.select();
  });
}
