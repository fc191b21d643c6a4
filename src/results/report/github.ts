// Annotations on the contract's lines, and a step summary.
import fs from 'node:fs';
import path from 'node:path';
import { groupBy } from '../../base/data/group.js';
import type { Position } from '../../base/data/position.js';
import type { CaseResult, RunReport } from '../results.js';
import { fileErrorCause } from '../../base/system/files.js';
import { countOf, printable, truncate } from '../../base/text/printable.js';
import { stepSummary } from './github-summary.js';
import type { Reporter, ReporterContext } from './reporter.js';
import { emptyRunNote } from './run-wording.js';
import { describeUndocumented } from './traffic-wording.js';
import { workflowCommand } from './workflow-commands.js';

/** GitHub shows ten annotations of each level for a step; the rest would only lengthen the log. */
const MOST_OF_A_LEVEL = 10;
const MOST_MESSAGES = 10;

export interface Finding {
  readonly level: 'error' | 'warning' | 'notice';
  readonly title: string;
  readonly message: string;
  readonly at?: Position;
}

function findingsOfCase({ id: title, outcome, violations, reason = '', warnings, at }: CaseResult): Finding[] {
  const isBad = outcome === 'failed' || outcome === 'errored';
  return [
    ...(isBad && violations.length === 0 ? [{ level: 'error' as const, title, message: reason, at }] : []),
    ...violations.map(({ place, message, at, known }): Finding => {
      return {
        level: known ? 'notice' : 'error',
        title,
        message: `${place}: ${message}${known ? ' (known)' : ''}`,
        at,
      };
    }),
    ...warnings.map((warning): Finding => ({ level: 'warning', title, at, ...warning })),
  ];
}

function findingsOf(report: RunReport): Finding[] {
  const { title, cases, warnings, leftovers, baseline } = report;
  const note = emptyRunNote(report);
  const fixed = baseline?.wasUpdated ? [] : (baseline?.fixed ?? []);
  return [
    ...(note === undefined ? [] : [{ level: 'error' as const, title, message: note }]),
    ...leftovers.map(({ url, reason }): Finding => {
      return { level: 'warning', title, message: `created and not deleted: ${url} (${reason})` };
    }),
    ...fixed.map((entry): Finding => ({ level: 'notice', title, message: `fixed; drop from the baseline: ${entry}` })),
    ...cases.flatMap(findingsOfCase),
    ...describeUndocumented(report).map((line): Finding => ({
      level: 'notice',
      title,
      message: `undocumented: ${line}`,
    })),
    ...warnings.map((warning): Finding => ({ level: 'warning', title, ...warning })),
  ];
}

/** One wrong type fails many cases, which then share one annotation. */
const groupByLine = (findings: readonly Finding[]): Finding[][] => [
  ...groupBy(findings, ({ at }) => `${at?.file}:${at?.line}`).values(),
];

/** GitHub wants a path from the repository's root, and can show no other file. */
function locate(at: Position | undefined, { files, variables, cwd }: ReporterContext): object {
  const source = files.find(({ name }) => name === at?.file)?.path;
  // A file inside a zip, or of another revision, has no line that GitHub could show.
  if (!at || source === undefined || /\.zip\//i.test(at.file) || path.resolve(cwd, at.file) !== source) return {};
  const file = path.relative(variables.GITHUB_WORKSPACE || cwd, source).replaceAll(path.sep, '/');
  return file.startsWith('../') || path.isAbsolute(file) ? {} : { file, line: at.line, col: at.column };
}

function annotation(group: readonly Finding[], context: ReporterContext): string {
  const { level, title, at } = group[0]!;
  const others = new Set(group.map((finding) => finding.title)).size - 1;
  const lines = group
    .slice(0, MOST_MESSAGES)
    .map((finding) => printable(others > 0 ? `${finding.title}: ${finding.message}` : finding.message));
  if (group.length > lines.length) lines.push(`and ${group.length - lines.length} more`);
  const heading = truncate(printable(title), 200) + (others > 0 ? ` and ${countOf(others, 'other case')}` : '');
  return workflowCommand(level, { ...locate(at, context), title: heading }, lines.join('\n'));
}

export function annotate(findings: readonly Finding[], summary: () => string, context: ReporterContext): void {
  for (const level of ['error', 'warning', 'notice']) {
    const groups = groupByLine(findings.filter((finding) => finding.level === level));
    for (const group of groups.slice(0, MOST_OF_A_LEVEL)) context.write(annotation(group, context));
  }
  const summaryFile = context.variables.GITHUB_STEP_SUMMARY;
  try {
    if (summaryFile) fs.appendFileSync(summaryFile, summary());
  } catch (error) {
    const message = `cannot write the step summary ${summaryFile}: ${fileErrorCause(error)}`;
    context.write(workflowCommand('warning', { title: 'raml-runner' }, message));
  }
}

export const githubReporter: Reporter = (context) => (event) => {
  if (event.type === 'end') {
    annotate(findingsOf(event.report), () => stepSummary(event.report, context.command), context);
  }
};
