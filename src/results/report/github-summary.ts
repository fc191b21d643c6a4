// The Markdown of a step summary. Its lists are cut, since GitHub drops a summary of more than 1 MiB.
import { formatPosition } from '../../base/data/position.js';
import type { CaseResult, RunReport } from '../results.js';
import { causesOf, type Cause } from '../causes.js';
import { codeSpan as code } from '../../base/text/code-span.js';
import { causeTitle, otherCases, rerunCommand } from './cause-wording.js';
import { describeCounts, describeCoverage, emptyRunNote, verdictOf } from './run-wording.js';
import { describeDuration, describeTarget, headline } from './wording.js';

const MOST_LISTED = 50;
const MOST_OTHERS = 3;

function list(title: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const more = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [`### ${title}`, [...items.slice(0, MOST_LISTED), ...more].map((item) => `- ${item}`).join('\n')];
}

function describeCase(result: CaseResult): string {
  const at = result.violations[0]?.at ?? result.at;
  return `${code(result.id)}${at ? ` at ${code(formatPosition(at))}` : ''}<br>${code(headline(result))}`;
}

function describeCause(cause: Cause): string {
  const { simplest } = cause;
  const others = otherCases(cause).map(({ result }) => code(result.id));
  return [
    `**${code(causeTitle(cause))}**`,
    describeCase(simplest),
    ...(simplest.serverMessage === undefined ? [] : [`The server says ${code(simplest.serverMessage)}`]),
    ...(simplest.hint === undefined ? [] : [`Hint: ${code(simplest.hint)}`]),
    ...(others.length > 0
      ? [`Also ${others.slice(0, MOST_OTHERS).join(', ')}${others.length > MOST_OTHERS ? ', …' : ''}`]
      : []),
  ].join('<br>');
}

export function stepSummary(report: RunReport, command?: string): string {
  const causes = causesOf(report.cases);
  const rerun = rerunCommand(causes, command);
  const { title, target, exitCode, durationMs, cases, baseline, leftovers, coverage } = report;
  const listCases = (heading: string, test: (result: CaseResult) => unknown): string[] =>
    list(heading, cases.filter(test).map(describeCase));
  const note = emptyRunNote(report);
  const blocks = [
    `## ${exitCode === 0 ? '✅' : '❌'} ${verdictOf(report)}: ${code(title)}`,
    `**${describeCounts(report)}** in ${describeDuration(durationMs)}, against ${code(describeTarget(target))}`,
    ...(note === undefined ? [] : [`**Not green:** ${note}`]),
    `Coverage: ${describeCoverage(report)}`,
    ...(report.diagnosis === undefined ? [] : [code(report.diagnosis)]),
    ...list('Causes', causes.map(describeCause)),
    ...(rerun === undefined ? [] : [`Rerun: ${code(rerun, Infinity)}`]),
    ...listCases('Known failures', ({ known }) => known),
    ...list('Fixed since the baseline', baseline?.fixed.map((entry) => code(entry)) ?? []),
    ...list(
      'Created and not deleted',
      leftovers.map(({ url, reason }) => `${code(url)}: ${code(reason)}`),
    ),
    ...list(
      'Operations not exercised',
      coverage.operations.covered > 0 ? coverage.operations.missing.map((key) => code(key)) : [],
    ),
  ];
  return `\n${blocks.join('\n\n')}\n`;
}
