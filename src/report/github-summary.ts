// The Markdown of a step summary. Its lists are cut, since GitHub drops a summary of more than 1 MiB.
import { formatPosition } from '../contract/position.js';
import type { CaseResult, RunReport } from '../results/results.js';
import { printable, truncate } from '../text/printable.js';
import {
  describeCounts,
  describeCoverage,
  describeDuration,
  describeTarget,
  emptyRunNote,
  headline,
  verdictOf,
} from './wording.js';

const MOST_LISTED = 50;
const LONGEST_TEXT = 300;

/** A code span, in which GitHub makes no link, image, mention or markup of the text. */
function code(text: string): string {
  const content = truncate(printable(text), LONGEST_TEXT);
  const fence = '`'.repeat(1 + Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length)));
  return `${fence} ${content} ${fence}`;
}

function list(title: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const more = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [`### ${title}`, [...items.slice(0, MOST_LISTED), ...more].map((item) => `- ${item}`).join('\n')];
}

function describeCase(result: CaseResult): string {
  const at = result.violations[0]?.at ?? result.at;
  return `${code(result.id)}${at ? ` at ${code(formatPosition(at))}` : ''}<br>${code(headline(result))}`;
}

export function stepSummary(report: RunReport): string {
  const { title, target, exitCode, durationMs, cases, baseline, leftovers, coverage } = report;
  const listCases = (heading: string, test: (result: CaseResult) => unknown): string[] =>
    list(heading, cases.filter(test).map(describeCase));
  const note = emptyRunNote(report);
  const blocks = [
    `## ${exitCode === 0 ? '✅' : '❌'} ${verdictOf(report)}: ${code(title)}`,
    `**${describeCounts(report)}** in ${describeDuration(durationMs)}, against ${code(describeTarget(target))}`,
    ...(note === undefined ? [] : [`**Not green:** ${note}`]),
    `Coverage: ${describeCoverage(report)}`,
    ...listCases('Failed', ({ outcome }) => outcome === 'failed'),
    ...listCases('Errored', ({ outcome }) => outcome === 'errored'),
    ...listCases('Known failures', ({ known }) => known),
    ...list('Fixed since the baseline', baseline?.fixed.map(code) ?? []),
    ...list(
      'Created and not deleted',
      leftovers.map(({ url, reason }) => `${code(url)}: ${code(reason)}`),
    ),
    ...list('Operations not exercised', coverage.operations.covered > 0 ? coverage.operations.missing.map(code) : []),
  ];
  return `\n${blocks.join('\n\n')}\n`;
}
