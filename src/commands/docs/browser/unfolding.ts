// Shows a linked type's table in place. It is copied on demand, so a recursive type unfolds as far as the reader likes.
import { button, element } from './dom.js';

const tableOf = (link: Element): Element | null | undefined =>
  document.getElementById(link.getAttribute('href')!.slice(1))?.querySelector('.body > .fields');

function offer(link: Element, table: Element): void {
  let shown: HTMLElement | undefined;
  const toggle = button('', 'unfold', () => {
    if (shown) shown.remove();
    shown = shown ? undefined : element('div', { className: 'unfolded' }, table.cloneNode(true));
    toggle.ariaExpanded = String(shown !== undefined);
    if (!shown) return;
    for (const stale of shown.querySelectorAll('.unfold, .unfolded, .copy')) stale.remove();
    offerUnfolding(shown);
    (link.closest('.facts') ?? link.closest('td')!.lastElementChild!).after(shown);
  });
  Object.assign(toggle, { ariaExpanded: 'false', ariaLabel: `Properties of ${link.textContent}` });
  link.after(toggle);
}

export function offerUnfolding(root: HTMLElement): void {
  for (const link of root.querySelectorAll('.ref')) {
    const table = tableOf(link);
    const isShownBelow = link.closest('.facts')?.nextElementSibling?.matches('.fields');
    if (table?.closest('[data-kind=type]') && !isShownBelow) offer(link, table);
  }
}
