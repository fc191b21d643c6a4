import { dressCode, highlight } from '../../browser/code.js';
import { button, element } from '../../browser/dom.js';
import type { Finding, Result, ShownBody } from '../protocol.js';
import { announceChange, credentialsFor } from './state.js';

function findingList(title: string | undefined, findings: readonly Finding[]): (HTMLElement | false)[] {
  const items = findings.map(({ place, message, at }) =>
    element('li', {}, element('code', {}, place), ` ${message} `, element('small', {}, at)),
  );
  return findings.length === 0 ? [] : [title !== undefined && element('p', {}, title), element('ul', {}, ...items)];
}

function bodyView({ text, language, marks, isCut }: ShownBody, violations: readonly Finding[]): HTMLElement {
  const code = element('code', { tabIndex: 0 });
  const lines = text.split('\n');
  let shown = 0;
  const showUpTo = (end: number): void => {
    if (end > shown) code.append(highlight(`${lines.slice(shown, end).join('\n')}\n`, language));
  };
  for (const line of [...new Set(marks.map((mark) => mark.line))].sort((a, b) => a - b)) {
    showUpTo(line - 1);
    const messages = marks.filter((mark) => mark.line === line).map((mark) => violations[mark.violation]?.message);
    code.append(
      element('mark', {}, highlight(lines[line - 1] ?? '', language), element('small', {}, messages.join('; '))),
    );
    shown = line;
  }
  showUpTo(lines.length);
  if (isCut) code.append(element('small', {}, 'This is an excerpt.'));
  return element('pre', {}, code);
}

function tokenOffer(token: string, target: string): HTMLElement {
  const offer = button('Use this token', 'quiet', () => {
    const credentials = credentialsFor(target);
    credentials.token = token;
    credentials.typed.clear();
    announceChange();
    Object.assign(offer, { textContent: `Forms and steps now use this token for ${target}`, ariaDisabled: 'true' });
  });
  return offer;
}

const fold = (title: string, open: boolean, content: HTMLElement): HTMLElement =>
  element('details', { open }, element('summary', {}, title), content);

export function resultView(result: Result, target: string): HTMLElement[] {
  const { outcome, headline, violations, requestViolations, notes, status, headers, body, token } = result;
  const verdict = element(
    'div',
    { className: `verdict ${outcome}`, role: 'status' },
    element('strong', {}, headline),
    ...findingList(undefined, violations),
    ...findingList(violations.length > 0 ? 'In the request:' : undefined, requestViolations),
  );
  const statusLine = element(
    'p',
    { className: 'status-line' },
    element('span', { className: `status s${Math.floor(status / 100)}` }, String(status)),
    ` ${result.statusText} `,
    element('small', {}, `from ${target} in ${result.durationMs} ms`),
  );
  const headerLines = headers.map(({ name, value, isWrong }) =>
    element(isWrong ? 'mark' : 'span', {}, highlight(`${name}: ${value}\n`, 'http')),
  );
  const curl = element('pre', {}, element('code', { tabIndex: 0 }, result.curl));
  curl.dataset.language = 'sh';
  dressCode(curl);
  const parts = element(
    'div',
    { className: 'samples' },
    body && fold('Body', true, bodyView(body, violations)),
    fold(
      'Headers',
      headers.some(({ isWrong }) => isWrong),
      element('pre', {}, element('code', { tabIndex: 0 }, ...headerLines)),
    ),
    fold('Request as curl', false, curl),
  );
  const remarks = notes.map((note) => element('p', { className: 'note' }, note));
  return [statusLine, verdict, parts, ...remarks, ...(token === undefined ? [] : [tokenOffer(token, target)])];
}

export function errorView(error: unknown): HTMLElement {
  const message = error instanceof Error ? error.message : String(error);
  return element(
    'div',
    { className: 'verdict failed', role: 'alert' },
    element('strong', {}, 'No response'),
    element('p', {}, message),
  );
}
