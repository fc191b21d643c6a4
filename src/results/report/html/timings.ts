import type { CaseResult } from '../../results.js';
import { describeDuration } from '../wording.js';
import { caseName } from './cases.js';
import { html, type Markup } from './markup.js';
import { figure } from './summary.js';

const MOST_SLOWEST = 10;

/** By nearest rank. */
function percentile(slowestFirst: readonly number[], percent: number): string {
  return describeDuration(slowestFirst.at(-Math.ceil((percent * slowestFirst.length) / 100))!);
}

function timings(cases: readonly CaseResult[]): Markup {
  const answered = cases
    .map((result, index) => ({ result, index }))
    .filter(({ result }) => result.status !== undefined && (result.outcome !== 'skipped' || result.known))
    .sort((a, b) => b.result.durationMs - a.result.durationMs);
  if (answered.length === 0) return html`<p class="quiet">No response was timed.</p>`;
  const times = answered.map(({ result }) => result.durationMs);
  const bars = answered.slice(0, MOST_SLOWEST).map(({ result, index }) => {
    const width = Math.round((100 * result.durationMs) / (times[0]! || 1));
    return html`<li>
      <a href="#case-${index + 1}">${caseName(result)}</a>
      <span><i style="width: ${width}%"></i></span> <span class="time">${describeDuration(result.durationMs)}</span>
    </li>`;
  });
  return html`<dl class="figures">
      ${figure(percentile(times, 50), 'median')} ${figure(percentile(times, 95), '95th percentile')}
      ${figure(percentile(times, 100), 'slowest')} ${figure(times.length, 'responses timed')}
    </dl>
    <ol class="slowest" aria-label="The slowest cases">
      ${bars}
    </ol>`;
}

export function timingsSection(cases: readonly CaseResult[]): Markup {
  return html`<section id="timings">
    <h2>Timings</h2>
    <div class="card">${timings(cases)}</div>
  </section>`;
}
