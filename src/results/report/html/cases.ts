// The list of cases, and its filters.
import type { CaseResult, OtherExchange } from '../../results.js';
import { countOf } from '../../../base/text/printable.js';
import { describeDuration, describeRetries, headline } from '../wording.js';
import { caseDetails, messagePanels } from './case-details.js';
import { html, type Content, type Markup } from './markup.js';
import type { SourceLines } from './source-lines.js';

/** The groups of the filter, the most pressing first, each with a sign that does not depend on colour. */
const SIGNS = { failed: '✕', errored: '!', known: '~', skipped: '–', passed: '✓' };
type Group = keyof typeof SIGNS;
const GROUPS = Object.keys(SIGNS) as Group[];

const groupOf = ({ outcome, known }: CaseResult): Group => (known ? 'known' : outcome);

export function caseName({ id, method }: Pick<CaseResult, 'id' | 'method'>): Markup {
  const name = method && id.startsWith(method) ? html`<b>${method}</b>${id.slice(method.length)}` : id;
  return html`<span class="name">${name}</span>`;
}

function caseRow(result: CaseResult, index: number, isOpen: boolean, sources: SourceLines): Markup {
  const { method, resource, status, durationMs, warnings, exchanges } = result;
  const group = groupOf(result);
  const note = [
    headline(result),
    warnings.length > 0 && countOf(warnings.length, 'warning'),
    describeRetries(result),
    exchanges !== undefined && countOf(exchanges, 'exchange'),
  ];
  const line = html`<span class="sign" role="img" aria-label="${group}">${SIGNS[group]}</span> ${caseName(result)}
    <span class="note">${note.filter(Boolean).join(' · ')}</span> <span class="status">${status}</span>
    <span class="time">${(status !== undefined || durationMs > 0) && describeDuration(durationMs)}</span>`;
  const content =
    group === 'passed' && warnings.length === 0 && !result.request
      ? html`<div class="row">${line}</div>`
      : html`<details ${isOpen && 'open'}>
          <summary class="row">${line}</summary>
          ${caseDetails(result, sources)}
        </details>`;
  return html`<li
    id="case-${index + 1}"
    class="case ${group}"
    data-group="${group}"
    data-operation="${method} ${resource}"
    data-index="${index}"
    data-ms="${durationMs}"
  >
    ${content}
  </li>`;
}

function groupFilter(group: Group, cases: readonly CaseResult[]): Content {
  const count = cases.filter((result) => groupOf(result) === group).length;
  return (
    count > 0 &&
    html`<label class="chip ${group}"><input type="checkbox" name="group" value="${group}" /> ${count} ${group}</label>`
  );
}

function filters(cases: readonly CaseResult[]): Markup {
  const methods = [...new Set(cases.map(({ method }) => method))].filter(Boolean).sort();
  return html`<form id="filters" class="scripted" role="search" autocomplete="off">
    <input type="search" name="text" aria-label="Search the cases" placeholder="Search (press /)" />
    <select name="method" aria-label="Method">
      <option value="">All methods</option>
      ${methods.map((method) => html`<option>${method}</option>`)}
    </select>
    <select name="order" aria-label="Order">
      <option value="problems">Problems first</option>
      <option value="plan">Plan order</option>
      <option value="slowest">Slowest first</option>
    </select>
    <button id="fold" type="button">Collapse all</button>
    <div class="chips" role="group" aria-label="Show only">
      ${GROUPS.map((group) => groupFilter(group, cases))}
      <output id="shown" class="quiet"></output>
      <button id="clear" type="button" hidden>Clear filters</button>
    </div>
  </form>`;
}

export function casesSection(cases: readonly CaseResult[], sources: SourceLines): Markup {
  const rows = cases
    .map((result, index) => ({ result, index, rank: GROUPS.indexOf(groupOf(result)) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ result, index, rank }, position) =>
      caseRow(result, index, position === 0 && rank <= GROUPS.indexOf('errored'), sources),
    );
  return html`<section id="cases">
    <h2>Cases</h2>
    ${filters(cases)}
    <ol id="case-list" class="card">
      ${rows}
    </ol>
    <button id="more" type="button" hidden></button>
  </section>`;
}

export function otherExchangesSection(exchanges: readonly OtherExchange[] = []): Content {
  const rows = exchanges.map(
    ({ request, response, durationMs }) =>
      html`<li class="case skipped">
        <details>
          <summary class="row">
            <span></span> ${caseName({ id: `${request.method} ${request.url}`, method: request.method })}
            <span class="note"></span> <span class="status">${response.status}</span>
            <span class="time">${describeDuration(durationMs)}</span>
          </summary>
          <div class="details"><div class="panels">${messagePanels({ request, response, violations: [] })}</div></div>
        </details>
      </li>`,
  );
  return (
    rows.length > 0 &&
    html`<section>
      <h2>Besides the cases</h2>
      <ol id="other-exchanges" class="card">
        ${rows}
      </ol>
    </section>`
  );
}
