// What the server demands beyond the contract, by the line to change.
import { firstDemands, linesToChange, type LineToChange, type SharedDemand } from '../../demands.js';
import type { RunReport } from '../../results.js';
import { DEMANDS_TITLE, describeOperations } from '../demand-wording.js';
import { html, type Content, type Markup } from './markup.js';

const MOST_DEMANDS = 200;
const MOST_OPERATIONS = 10;

function demandItem(shared: SharedDemand): Markup {
  const { input, demand, raml } = shared;
  return html`<li>
    <div>
      <p><code>${input}</code> ${demand}</p>
      <p class="quiet">${describeOperations(shared, MOST_OPERATIONS)}</p>
    </div>
    ${raml !== undefined && html`<pre><code>${raml.trimEnd()}</code></pre>`}
  </li>`;
}

function lineItem({ place, demands }: LineToChange): Markup {
  return html`<li>
    <h3>${place}</h3>
    <ul>
      ${demands.map(demandItem)}
    </ul>
  </li>`;
}

export function demandsSection({ learned }: RunReport): Content {
  const { shown, hidden } = firstDemands(linesToChange(learned), MOST_DEMANDS);
  return (
    shown.length > 0 &&
    html`<section id="demands">
      <h2>${DEMANDS_TITLE}</h2>
      <div class="card">
        <p class="quiet">Each comes with the line to change and, where RAML can state it, what to write there.</p>
        <ol>
          ${shown.map(lineItem)}
        </ol>
        ${hidden > 0 && html`<p class="quiet">and ${hidden} more; the JSON report lists them all</p>`}
      </div>
    </section>`
  );
}
