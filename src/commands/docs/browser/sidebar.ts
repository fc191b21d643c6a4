import { find } from './dom.js';

/** How far down the screen the article that is being read lies. */
const READING_LINE = 120;

/** On a narrow screen the sidebar is a menu. */
export function showMenu(isShown: boolean): void {
  find('.sidebar').classList.toggle('open', isShown);
  find('.menu').ariaExpanded = String(isShown);
}

/** Marks the link of the article on the screen, and unfolds the tree down to it. */
function followReading(): void {
  const [contents, main] = [find('.contents'), find('main')];
  const links = new Map(Array.from(contents.querySelectorAll('a'), (link) => [link.getAttribute('href'), link]));
  let current: HTMLElement | undefined;
  let timer: number | undefined;

  const mark = (): void => {
    const article = document.elementFromPoint(main.offsetLeft + main.offsetWidth / 2, READING_LINE)?.closest('article');
    const link = links.get(`#${article?.id}`);
    if (!link || link === current) return;
    current?.removeAttribute('aria-current');
    (current = link).ariaCurrent = 'location';
    for (let fold = link.closest('details'); fold; fold = fold.parentElement!.closest('details')) fold.open = true;
    // scrollIntoView would also move the point from which Tab goes on.
    const top = link.getBoundingClientRect().top - contents.getBoundingClientRect().top;
    if (top < 0 || top > contents.clientHeight - link.offsetHeight) {
      contents.scrollTop += top - contents.clientHeight / 3;
    }
  };
  const markSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(mark, 60);
  };
  addEventListener('scroll', markSoon, { passive: true });
  markSoon();
}

export function setUpSidebar(): void {
  const sidebar = find('.sidebar');
  find('.menu').addEventListener('click', () => showMenu(!sidebar.classList.contains('open')));
  sidebar.addEventListener('click', ({ target }) => {
    if ((target as Element).closest('a')) showMenu(false);
  });
  followReading();
}
