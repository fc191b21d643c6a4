import { byId, CaseList } from './case-list.js';

const COPIED_MS = 1500;

function setUpTheme(): void {
  const button = byId('theme');
  let isDark = matchMedia('(prefers-color-scheme: dark)').matches;
  button.ariaPressed = String(isDark);
  button.addEventListener('click', () => {
    isDark = !isDark;
    button.ariaPressed = String(isDark);
    document.documentElement.style.colorScheme = isDark ? 'dark' : 'light';
  });
}

/** The clipboard is closed to a page served over plain HTTP; the text is then left selected. */
async function copy(button: Element): Promise<void> {
  const code = button.closest('.panel')!.querySelector('.code')!;
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = 'Copied';
  } catch {
    getSelection()?.selectAllChildren(code);
    button.textContent = 'Selected';
  }
  setTimeout(() => (button.textContent = 'Copy'), COPIED_MS);
}

const cases = new CaseList();
document.documentElement.classList.add('has-script');
setUpTheme();
cases.reveal(location.hash.slice(1));

addEventListener('hashchange', () => cases.reveal(location.hash.slice(1)));
addEventListener('click', ({ target }) => {
  const control = (target as Element).closest<HTMLElement>('a, .copy');
  if (control?.dataset.operation !== undefined) cases.showOnly(control.dataset.operation);
  else if (control instanceof HTMLAnchorElement) cases.reveal(control.hash.slice(1));
  else if (control) void copy(control);
});
addEventListener('keydown', (event) => {
  if (event.key !== '/' || (event.target as Element).matches('[type=search]')) return;
  event.preventDefault();
  cases.focusSearch();
});
