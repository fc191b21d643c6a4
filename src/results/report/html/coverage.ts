// The grid of operations by status.
import type { Coverage, OperationCoverage, Tally } from '../../results.js';
import { countOf } from '../../../base/text/printable.js';
import { caseName } from './cases.js';
import { html, type Content, type Markup } from './markup.js';
import { figure, notice } from './summary.js';

const CELLS = {
  passed: { sign: '✓', meaning: 'seen, and right' },
  failed: { sign: '✕', meaning: 'seen, and wrong' },
  undeclared: { sign: '?', meaning: 'seen, but not declared' },
  unseen: { sign: '', meaning: 'declared, not seen' },
};

function square(kind: keyof typeof CELLS): Markup {
  const { sign, meaning } = CELLS[kind];
  return html`<span class="cell ${kind}" role="img" title="${meaning}">${sign}</span>`;
}

function cell({ statuses }: OperationCoverage, column: number): Content {
  const found = statuses.find(({ status }) => status === column);
  return found && square(found.isDeclared ? (found.outcome ?? 'unseen') : 'undeclared');
}

function row(operation: OperationCoverage, columns: readonly number[]): Markup {
  const { method, resource, isCovered } = operation;
  const id = `${method} ${resource}`;
  return html`<tr>
    <th scope="row">
      <a href="#cases" data-operation="${id}">${caseName({ id, method })}</a>
      ${!isCovered && html`<em>not exercised</em>`}
    </th>
    ${columns.map((column) => html`<td>${cell(operation, column)}</td>`)}
  </tr>`;
}

function share({ covered, total }: Tally, label: string): Content {
  return total > 0 && figure(html`${covered} <small>of ${total}</small>`, label);
}

export function coverageSection({ operations, statuses, parameters, uncheckedItems, byOperation }: Coverage): Markup {
  const columns = [...new Set(byOperation.flatMap((each) => each.statuses.map(({ status }) => status)))];
  columns.sort((a, b) => a - b);
  const kinds = Object.keys(CELLS) as (keyof typeof CELLS)[];
  return html`<section id="coverage">
    <h2>Coverage</h2>
    <div class="card">
      <dl class="figures">
        ${share(operations, 'operations')} ${share(statuses, 'declared statuses')} ${share(parameters, 'parameters')}
      </dl>
      <div class="grid" role="region" aria-label="Operations by status" tabindex="0">
        <table>
          <thead>
            <tr>
              <th scope="col">Operation</th>
              ${columns.map((status) => html`<th scope="col">${status}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${byOperation.map((operation) => row(operation, columns))}
          </tbody>
        </table>
      </div>
      <ul class="legend" aria-hidden="true">
        ${kinds.map((kind) => html`<li>${square(kind)} ${CELLS[kind].meaning}</li>`)}
      </ul>
    </div>
    ${notice(`${countOf(parameters.missing.length, 'parameter')} never sent`, parameters.missing)}
    ${notice(`${countOf(uncheckedItems.length, 'item type')} not checked, as the lists were empty`, uncheckedItems)}
  </section>`;
}
