// The chosen target, and the credentials for each. They live in memory only, and never follow to another target.
import { element } from '../../browser/dom.js';
import type { ConsoleSettings } from '../protocol.js';

export interface Credentials {
  /** From a response. */
  token?: string;
  /** What was typed, by scheme and field. */
  readonly typed: Map<string, string>;
}

const credentials = new Map<string, Credentials>();
const followers = new Map<Element, () => void>();
let target = 'mock';

export const currentTarget = (): string => target;

export function credentialsFor(name = target): Credentials {
  if (!credentials.has(name)) credentials.set(name, { typed: new Map() });
  return credentials.get(name)!;
}

/** Calls `update` now and after each change, for as long as `owner` is on the page. */
export function follow(owner: Element, update: () => void): void {
  followers.set(owner, update);
  update();
}

export function announceChange(): void {
  for (const [owner, update] of followers) {
    if (owner.isConnected) update();
    else followers.delete(owner);
  }
}

export function targetChooser(): HTMLElement {
  const { targets } = JSON.parse(document.body.dataset.console!) as ConsoleSettings;
  const select = element('select', { ariaLabel: 'Target' }, ...targets.map((name) => new Option(name, name)));
  select.addEventListener('change', () => {
    target = select.value;
    announceChange();
  });
  follow(select, () => {
    select.value = target;
    select.classList.toggle('live', target !== targets[0]);
  });
  return element('label', { className: 'target' }, 'Target', select);
}
