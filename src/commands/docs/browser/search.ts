import { element, find } from './dom.js';

const MOST_RESULTS = 60;

/** Words that a title may have and a search leaves out. */
const FILLER = /^(an?|the|of|for|to|in)$/;

interface Entry {
  readonly article: HTMLElement;
  readonly summary: string;
  /** The title and the summary. */
  readonly names: readonly string[];
  readonly text: string;
}

function buildIndex(): Entry[] {
  return Array.from(document.querySelectorAll('article'), (article) => {
    const summary = article.dataset.summary ?? article.querySelector('header p')?.textContent ?? '';
    const names = [find('header a', article).textContent, summary].map((name) => name.toLowerCase());
    return { article, summary, names, text: `${article.textContent} ${summary}`.toLowerCase() };
  });
}

/** Lower is better: first by the words that a name has, then by how little else it says. */
function distance(name: string, words: readonly string[]): number {
  const hits = words.filter((word) => name.includes(word)).length;
  const rest = name.split(/[^\p{L}\d]+/u).filter((own) => !FILLER.test(own) && !words.includes(own));
  return hits === 0 ? 0 : rest.join(' ').length - hits * 10_000;
}

/** Every word must occur. Among equals, an operation comes before a type. */
function matches(index: readonly Entry[], words: readonly string[]): Entry[] {
  const rank = ({ names, article }: Entry): number =>
    Math.min(...[...names, names.join(' ')].map((name) => distance(name, words))) -
    Number(article.dataset.kind === 'method') / 2;
  return index
    .filter(({ text }) => words.every((word) => text.includes(word)))
    .map((entry) => ({ entry, rank: rank(entry) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ entry }) => entry);
}

function resultLink({ article, summary }: Entry): HTMLAnchorElement {
  const name = Array.from(find('header a', article).childNodes, (node) => node.cloneNode(true));
  const { kind } = article.dataset;
  const about = summary !== '' && element('em', {}, summary);
  return element('a', { href: `#${article.id}` }, ...name, kind !== 'method' && element('small', {}, kind), about);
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
