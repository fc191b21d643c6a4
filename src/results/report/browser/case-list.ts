// Filters, sorts and pages the cases. Only a page of them is laid out, which keeps thousands quick.
const PAGE_SIZE = 100;

interface Row {
  readonly element: HTMLElement;
  readonly text: string;
  readonly group: string;
  readonly operation: string;
  readonly index: number;
  readonly ms: number;
}

const ORDERS: Record<string, (a: Row, b: Row) => number> = {
  problems: () => 0,
  plan: (a, b) => a.index - b.index,
  slowest: (a, b) => b.ms - a.ms,
};

export const byId = <Type extends HTMLElement>(id: string): Type => document.getElementById(id) as Type;

function toRow(element: HTMLElement): Row {
  const { group = '', operation = '', index, ms } = element.dataset;
  const searched = element.querySelectorAll('.name, .note, .status, .violations');
  const text = Array.from(searched, (part) => part.textContent).join(' ');
  return { element, text: text.toLowerCase(), group, operation, index: Number(index), ms: Number(ms) };
}

export class CaseList {
  private readonly list = byId('case-list');
  private readonly form = byId<HTMLFormElement>('filters');
  private readonly rows = Array.from(this.list.children, (element) => toRow(element as HTMLElement));
  private limit = PAGE_SIZE;
  private operation?: string;

  constructor() {
    this.form.addEventListener('submit', (event) => event.preventDefault());
    this.form.addEventListener('input', () => this.show(PAGE_SIZE));
    byId('clear').addEventListener('click', () => (this.showOnly(), this.focusSearch()));
    byId('fold').addEventListener('click', () => this.toggleAll());
    byId('more').addEventListener('click', () => this.showMore());
    this.list.addEventListener('toggle', () => this.labelFold(), { capture: true });
    this.show(PAGE_SIZE);
  }

  focusSearch(): void {
    this.form.querySelector('input')!.focus();
  }

  /** Clears the filters, then keeps to one operation if it is given. */
  showOnly(operation?: string): void {
    this.form.reset();
    this.operation = operation;
    this.show(PAGE_SIZE);
  }

  /** Opens a case, even one that the filters or the paging hide. */
  reveal(id: string): void {
    const row = this.rows.find(({ element }) => element.id === id);
    if (!row) return;
    if (!row.element.isConnected) {
      this.showOnly(row.operation);
      this.show(Infinity);
    }
    row.element.querySelector('details')?.setAttribute('open', '');
    focusRow(row.element);
  }

  private matching(): Row[] {
    const fields = new FormData(this.form);
    const field = (name: string): string => fields.get(name) as string;
    const words = field('text').toLowerCase().split(/\s+/);
    const [groups, method] = [fields.getAll('group'), field('method')];
    return this.rows
      .filter(
        ({ text, group, operation }) =>
          (groups.length === 0 || groups.includes(group)) &&
          (method === '' || operation.startsWith(`${method} `)) &&
          operation === (this.operation ?? operation) &&
          words.every((word) => text.includes(word)),
      )
      .sort(ORDERS[field('order')]);
  }

  private show(limit: number): void {
    this.limit = limit;
    const matching = this.matching();
    const isFiltered = matching.length < this.rows.length;
    this.list.replaceChildren(...matching.slice(0, limit).map(({ element }) => element));
    const scope = this.operation === undefined ? '' : `: ${this.operation}`;
    byId('shown').textContent = isFiltered ? `${matching.length} of ${this.rows.length} cases${scope}` : '';
    byId('clear').hidden = !isFiltered;
    byId('more').hidden = matching.length <= limit;
    byId('more').textContent = `Show more (${matching.length - limit} left)`;
    this.labelFold();
  }

  private showMore(): void {
    const next = this.limit;
    this.show(next + PAGE_SIZE);
    focusRow(this.list.children[next] as HTMLElement);
  }

  private toggleAll(): void {
    const opens = !this.list.querySelector('details[open]');
    for (const details of this.list.querySelectorAll('details')) details.open = opens;
    this.labelFold();
  }

  private labelFold(): void {
    byId('fold').textContent = this.list.querySelector('details[open]') ? 'Collapse all' : 'Expand all';
  }
}

function focusRow(element: HTMLElement): void {
  const line = element.querySelector<HTMLElement>('.row')!;
  if (line.tagName !== 'SUMMARY') line.tabIndex = -1;
  line.focus({ preventScroll: true });
  element.scrollIntoView({ block: 'nearest' });
}
