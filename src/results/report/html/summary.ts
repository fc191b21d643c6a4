import type { Outcome, RunReport } from '../../results.js';
import { countOf } from '../../../base/text/printable.js';
import { emptyRunNote, verdictOf } from '../run-wording.js';
import { describeTraffic, describeUndocumented } from '../traffic-wording.js';
import { describeDuration, describeTarget, describeWarning } from '../wording.js';
import { html, type Content, type Markup } from './markup.js';

const OUTCOMES: readonly Outcome[] = ['passed', 'failed', 'errored', 'skipped'];
const TONES = { PASS: 'passed', FAIL: 'failed', ERROR: 'errored' };
const MEANINGS = {
  0: 'Every case that ran keeps the contract',
  1: 'The server broke the contract',
  2: 'The set-up is at fault',
  3: 'The run could not finish',
  130: 'The run was interrupted',
};

export function figure(value: Content, label: string, tone = ''): Markup {
  return html`<div class="figure ${tone}">
    <dt>${label}</dt>
    <dd>${value}</dd>
  </div>`;
}

function meaningOf(report: RunReport): string {
  const note = emptyRunNote(report);
  if (note !== undefined) return `${MEANINGS[2]}: ${note}`;
  if (report.exitCode === 1 && report.traffic) return 'The traffic broke the contract';
  return report.exitCode === 0 && report.baseline?.known ? 'No new failures' : MEANINGS[report.exitCode];
}

export function summary(report: RunReport): Markup {
  const { title, target, startedAt, durationMs, exitCode, summary: counts, coverage, baseline } = report;
  const verdict = verdictOf(report);
  const skipped = baseline?.known ? `skipped, ${baseline.known} as known` : 'skipped';
  return html`<header class="card ${TONES[verdict]}">
    <div class="heading">
      <span class="verdict">${verdict}</span>
      <h1>${title}</h1>
    </div>
    <p class="meaning">${meaningOf(report)} <span class="quiet">(exit code ${exitCode})</span></p>
    <p class="quiet">
      Against ${describeTarget(target)} ·
      <time datetime="${startedAt}">${startedAt.slice(0, 19).replace('T', ' ')} UTC</time> ·
      ${describeDuration(durationMs)} ${report.traffic && `· ${describeTraffic(report.traffic)}`}
    </p>
    <div class="shares" aria-hidden="true">
      ${OUTCOMES.map((name) => counts[name] > 0 && html`<i class="${name}" style="flex: ${counts[name]}"></i>`)}
    </div>
    <dl class="figures">
      ${OUTCOMES.map((name) => figure(counts[name], name === 'skipped' ? skipped : name, counts[name] > 0 ? name : ''))}
      ${figure(`${coverage.operations.percent}%`, 'of operations')}
    </dl>
  </header>`;
}

export function notice(title: string, items: readonly string[], isOpen = false): Content {
  return (
    items.length > 0 &&
    html`<details class="notice card" ${isOpen && 'open'}>
      <summary>${title}</summary>
      <ul tabindex="0">
        ${items.map((item) => html`<li>${item}</li>`)}
      </ul>
    </details>`
  );
}

export function notices(report: RunReport): Content {
  const { leftovers, baseline, warnings } = report;
  const undocumented = describeUndocumented(report);
  const fixed = baseline?.fixed ?? [];
  const remedy = baseline?.wasUpdated ? 'dropped from the baseline' : 'drop from the baseline with --update-baseline';
  return [
    notice(
      `${countOf(leftovers.length, 'item')} created and not deleted`,
      leftovers.map(({ url, createdBy, reason }) => `${url} (by ${createdBy}): ${reason}`),
      true,
    ),
    notice(countOf(undocumented.length, 'undocumented endpoint'), undocumented, true),
    notice(`${countOf(fixed.length, 'known failure')} fixed; ${remedy}`, fixed, true),
    notice(`${countOf(warnings.length, 'warning')} about the contract or the config`, warnings.map(describeWarning)),
  ];
}
