// The terminal report.
import type { CaseResult, RunReport, Warning } from '../results/results.js';
import { describeNotice } from '../results/notice.js';
import { countOf, printable } from '../text/printable.js';
import { paletteFor, type Palette } from './palette.js';
import { renderCase } from './pretty-case.js';
import type { Reporter } from './reporter.js';
import {
  describeCounts,
  describeCoverage,
  describeDuration,
  describeTarget,
  describeWarning,
  emptyRunNote,
  verdictOf,
} from './wording.js';

const MOST_LISTED = 5;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001b[2K';

function listed(title: string, items: readonly string[], most = MOST_LISTED): string {
  const more = items.length > most ? [`and ${items.length - most} more`] : [];
  return items.length === 0
    ? ''
    : `${title}\n${[...items.slice(0, most), ...more].map((item) => `  ${printable(item)}\n`).join('')}`;
}

export function renderWarnings(warnings: readonly Warning[], paint: Palette): string {
  const lines = warnings
    .slice(0, MOST_LISTED)
    .map((warning) => `${paint.yellow('warning')} ${printable(describeWarning(warning))}\n`);
  const hidden = warnings.length - lines.length;
  return (
    lines.join('') +
    (hidden > 0 ? paint.dim(`and ${countOf(hidden, 'more warning')}; raml-runner lint lists them all\n`) : '')
  );
}

function renderSummary(report: RunReport, paint: Palette): string {
  const { coverage, baseline, leftovers, exitCode, cases } = report;
  const bad = cases.filter(({ outcome }) => outcome === 'failed' || outcome === 'errored');
  const verdict = (exitCode === 0 ? paint.green : paint.red)(verdictOf(report));
  const note = emptyRunNote(report);
  return [
    '\n',
    listed(
      paint.yellow('Created and not deleted:'),
      leftovers.map(({ url, createdBy, reason }) => `${url} (by ${createdBy}): ${reason}`),
      Infinity,
    ),
    listed(
      baseline?.wasUpdated
        ? 'Fixed, and dropped from the baseline:'
        : 'Fixed; drop from the baseline with --update-baseline:',
      baseline?.fixed ?? [],
      20,
    ),
    baseline?.wasUpdated ? `Wrote the baseline ${printable(baseline.file)}\n` : '',
    listed('Item types not checked, as their lists were empty:', coverage.uncheckedItems),
    coverage.operations.covered > 0 ? listed('Operations not exercised:', coverage.operations.missing) : '',
    // In a long report the failures have scrolled away.
    cases.length > 20
      ? listed(
          paint.red('Failed or errored:'),
          bad.map(({ id }) => id),
          20,
        )
      : '',
    `Coverage: ${describeCoverage(report)}\n`,
    note === undefined ? '' : `${paint.red(note)}\n`,
    `${paint.bold(verdict)} ${describeCounts(report)} ${paint.dim(`in ${describeDuration(report.durationMs)}`)}\n`,
  ].join('');
}

export const prettyReporter: Reporter = ({ write, hasColor, columns }) => {
  const paint = paletteFor(hasColor);
  let progress = '';
  let drawnAt = -Infinity;
  /** Cases that one cause stopped, shown as a single line. */
  let stopped: CaseResult[] = [];
  const print = (text: string): void => write(columns === undefined ? text : CLEAR_LINE + text + progress);
  const flushStopped = (): void => {
    const [first] = stopped;
    if (first) {
      print(renderCase(stopped.length === 1 ? first : { ...first, id: countOf(stopped.length, 'case') }, paint));
    }
    stopped = [];
  };

  return (event) => {
    if (event.type === 'start') {
      print(
        `${paint.bold(printable(event.title))}: ${countOf(event.total, 'case')} against ${printable(describeTarget(event.target))}\n${renderWarnings(event.warnings, paint)}${event.notice ? `\n${paint.yellow(describeNotice(event.notice))}\n` : ''}\n`,
      );
    } else if (event.type === 'progress' && columns !== undefined) {
      progress = paint.dim(`${event.done} of ${event.total}`.slice(0, columns - 1));
      if (performance.now() - drawnAt < REDRAW_MS) return;
      drawnAt = performance.now();
      print('');
    } else if (event.type === 'case') {
      const { result } = event;
      const wasStopped = result.outcome === 'skipped' && /^(blocked|not run): /.test(result.reason ?? '');
      if (!wasStopped || stopped[0]?.reason !== result.reason) flushStopped();
      if (wasStopped) stopped.push(result);
      else print(renderCase(result, paint));
    } else if (event.type === 'end') {
      progress = '';
      flushStopped();
      print(renderSummary(event.report, paint));
    }
  };
};
