// Each cause once, ahead of the list of cases.
import { causesOf, type Cause } from '../../causes.js';
import type { CaseResult, RunReport } from '../../results.js';
import { causeTitle, otherCases, rerunCommand } from '../cause-wording.js';
import { headline } from '../wording.js';
import { commandPanel } from './case-details.js';
import { caseName } from './cases.js';
import { html, type Content, type Markup } from './markup.js';

const MOST_OTHERS = 5;

function causeItem(cause: Cause, link: (result: CaseResult) => Markup): Markup {
  const { simplest } = cause;
  const others = otherCases(cause);
  const shown = others.slice(0, MOST_OTHERS);
  return html`<li class="${simplest.outcome}">
    <h3>${causeTitle(cause)}</h3>
    <p>${link(simplest)} ${headline(simplest)}</p>
    ${simplest.serverMessage !== undefined && html`<p>The server says <q>${simplest.serverMessage}</q></p>`}
    ${simplest.hint !== undefined && html`<p class="hint"><b>Hint</b> ${simplest.hint}</p>`}
    ${shown.map(({ result, news }) => html`<p class="quiet">also ${link(result)} ${news}</p>`)}
    ${others.length > shown.length && html`<p class="quiet">and ${others.length - shown.length} more</p>`}
  </li>`;
}

export function causesSection({ cases, diagnosis }: RunReport, command: string | undefined): Content {
  const causes = causesOf(cases);
  const numbers = new Map(cases.map(({ id }, index) => [id, index + 1]));
  const link = (result: CaseResult): Markup => html`<a href="#case-${numbers.get(result.id)}">${caseName(result)}</a>`;
  const rerun = rerunCommand(causes, command);
  return (
    causes.length > 0 &&
    html`<section id="causes">
      <h2>Causes</h2>
      <div class="card">
        ${diagnosis !== undefined && html`<p class="diagnosis">${diagnosis}</p>`}
        <ol>
          ${causes.map((cause) => causeItem(cause, link))}
        </ol>
        ${rerun !== undefined && commandPanel('Rerun', rerun)}
      </div>
    </section>`
  );
}
