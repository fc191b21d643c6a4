// The terminal report.
import type { CaseResult, RunReport, Warning } from '../results.js';
import { signatureOf } from '../causes.js';
import { isDemandWarning } from '../demands.js';
import { describeNotice } from '../notice.js';
import { countOf, printable } from '../../base/text/printable.js';
import { paletteFor, type Palette } from './palette.js';
import { caseLine, exchangeLines, indented, violationLines, warningLines } from './pretty-case.js';
import { renderCauses } from './pretty-causes.js';
import { demandMark, renderDemands } from './pretty-demands.js';
import type { Reporter, ReporterContext } from './reporter.js';
import { describeCounts, describeCoverage, emptyRunNote, verdictOf } from './run-wording.js';
import { describeTraffic, describeUndocumented } from './traffic-wording.js';
import { describeDuration, describeTarget, describeWarning, firstOfEachWarning } from './wording.js';

const MOST_LISTED = 5;
/** What a suite never touched, or touched without a contract, is a result in itself. */
const MOST_OF_TRAFFIC = 30;
/** Further cases that fail or are skipped in the same way get no line of their own. */
const MOST_ALIKE = 20;
/** Reasons that start alike differ only in the names that follow. */
const SKIP_WORDS = 5;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001b[2K';

function listed(title: string, items: readonly string[], most = MOST_LISTED): string {
  const more = items.length > most ? [`and ${items.length - most} more`] : [];
  return items.length === 0
    ? ''
    : `${title}\n${[...items.slice(0, most), ...more].map((item) => `  ${printable(item)}\n`).join('')}`;
}

export function renderWarnings(all: readonly Warning[], paint: Palette): string {
  const warnings = all.filter(firstOfEachWarning());
  const lines = warnings
    .slice(0, MOST_LISTED)
    .map((warning) => `${paint.yellow('warning')} ${printable(describeWarning(warning))}\n`);
  const hidden = warnings.length - lines.length;
  return (
    lines.join('') +
    (hidden > 0 ? paint.dim(`and ${countOf(hidden, 'more warning')}; raml-runner lint lists them all\n`) : '')
  );
}

function renderSummary(report: RunReport, { command, isVerbose = false }: ReporterContext, paint: Palette): string {
  const { coverage, baseline, leftovers, exitCode, traffic, otherExchanges = [] } = report;
  const causes = renderCauses(report, command, paint);
  const demands = renderDemands(report, isVerbose, paint);
  const verdict = (exitCode === 0 ? paint.green : paint.red)(verdictOf(report));
  const note = emptyRunNote(report);
  const others = otherExchanges.map((exchange) => `${indented(exchangeLines(exchange, paint))}\n`);
  const notes = [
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
    listed('Undocumented endpoints:', describeUndocumented(report), MOST_OF_TRAFFIC),
    coverage.operations.covered > 0
      ? listed('Operations not exercised:', coverage.operations.missing, traffic && MOST_OF_TRAFFIC)
      : '',
  ].join('');
  return [
    '\n',
    others.length > 0 ? `Besides the cases (lookups, first tries, the clean-up and hooks):\n${others.join('')}` : '',
    notes,
    (causes || demands) && notes ? '\n' : '',
    causes,
    demands,
    leftovers.length > 0 && (causes || demands)
      ? paint.yellow(`${countOf(leftovers.length, 'item')} created and not deleted; see above\n`)
      : '',
    traffic ? `Traffic: ${describeTraffic(traffic)}\n` : '',
    `Coverage: ${describeCoverage(report)}\n`,
    note === undefined ? '' : `${paint.red(note)}\n`,
    `${paint.bold(verdict)} ${describeCounts(report)} ${paint.dim(`in ${describeDuration(report.durationMs)}`)}\n`,
  ].join('');
}

export const prettyReporter: Reporter = (context) => {
  const { write, hasColor, columns, isVerbose } = context;
  const paint = paletteFor(hasColor);
  let progress = '';
  let drawnAt = -Infinity;
  /** Cases that one cause stopped, shown as a single line. */
  let stopped: CaseResult[] = [];
  const print = (text: string): void => write(columns === undefined ? text : CLEAR_LINE + text + progress);
  const flushStopped = (): void => {
    const [first] = stopped;
    if (first) {
      print(caseLine(stopped.length === 1 ? first : { ...first, id: countOf(stopped.length, 'case') }, paint));
    }
    stopped = [];
  };
  const isFirstWarning = firstOfEachWarning();
  const alike = new Map<string, number>();
  let unlisted = 0;
  const remedies = new Set<string>();
  const withRemedyOnce = (result: CaseResult): CaseResult => {
    const [, reason, remedy] = (result.outcome === 'skipped' && /^(.*); (.*)$/s.exec(result.reason ?? '')) || [];
    if (remedy === undefined) return result;
    return remedies.has(remedy) ? { ...result, reason } : (remedies.add(remedy), result);
  };
  /** Why a case failed is told at the end, with its cause. */
  const printCase = (result: CaseResult): void => {
    const isSkip = result.outcome === 'skipped' && !result.known;
    const signature =
      result.outcome === 'passed'
        ? undefined
        : isSkip
          ? result.reason?.split(' ', SKIP_WORDS).join(' ')
          : `${result.known} ${signatureOf(result)}`;
    const count = signature === undefined ? 0 : (alike.get(signature) ?? 0) + 1;
    if (signature !== undefined) alike.set(signature, count);
    if (count > MOST_ALIKE && !isVerbose && (isSkip || !result.probe)) return void unlisted++;
    const details = [
      ...((result.known && count === 1) || isVerbose ? violationLines(result, paint) : []),
      ...warningLines(
        result.warnings.filter((each) => !isDemandWarning(each) && isFirstWarning(each)),
        paint,
      ),
      ...demandMark(result, paint),
      ...(isVerbose ? exchangeLines(result, paint) : []),
    ];
    print(caseLine(withRemedyOnce(result), paint) + indented(details) + (isVerbose && result.request ? '\n' : ''));
  };

  return (event) => {
    if (event.type === 'start') {
      print(
        `${paint.bold(printable(event.title))}: ${countOf(event.total, 'case')} against ${printable(describeTarget(event.target))}\n${renderWarnings(event.warnings, paint)}${event.notice ? `\n${paint.yellow(describeNotice(event.notice))}\n` : ''}\n`,
      );
    } else if (event.type === 'progress' && columns !== undefined) {
      progress = paint.dim(
        `${event.done} of ${event.total}${event.failed ? `, ${event.failed} failed` : ''}`.slice(0, columns - 1),
      );
      if (performance.now() - drawnAt < REDRAW_MS) return;
      drawnAt = performance.now();
      print('');
    } else if (event.type === 'case') {
      const { result } = event;
      const wasStopped = result.outcome === 'skipped' && /^(blocked|not run): /.test(result.reason ?? '');
      if (!wasStopped || stopped[0]?.reason !== result.reason) flushStopped();
      if (wasStopped) stopped.push(result);
      else printCase(result);
    } else if (event.type === 'end') {
      progress = '';
      flushStopped();
      if (unlisted > 0) {
        print(paint.dim(`and ${countOf(unlisted, 'more case')} like those above; --verbose lists them\n`));
      }
      print(renderSummary(event.report, context, paint));
    }
  };
};
