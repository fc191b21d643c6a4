import { formatPosition } from '../../../base/data/position.js';
import type { Value } from '../../../base/data/value.js';
import { annotate, type Finding } from '../../../results/report/github.js';
import { junitDocument } from '../../../results/report/junit.js';
import type { Formats, Reporter } from '../../../results/report/reporter.js';
import type { CaseResult } from '../../../results/results.js';
import { stringifyJson } from '../../../base/text/json.js';
import { printableLines } from '../../../base/text/printable.js';
import { fails, type Change, type DiffReport } from '../change.js';
import { diffAsMarkdown, markdownDiff } from './markdown.js';
import { prettyDiff } from './pretty.js';
import { describeVersions, operationsOf, witnessOf } from './wording.js';

function inFull(change: Change): string {
  const [operations, witness] = [operationsOf(change), witnessOf(change)];
  return [
    change.message + (operations && `, in ${operations}`),
    ...(witness ? [`${witness.lead}: ${witness.text}`] : []),
  ].join('; ');
}

const json: Reporter<DiffReport> =
  ({ write }) =>
  (report) =>
    write(`${printableLines(stringifyJson(report as unknown as Value, 2))}\n`);

/** Each change is a test. With none, one that passes shows that the comparison ran. */
const junit: Reporter<DiffReport> =
  ({ write }) =>
  (report) => {
    const blank = { method: '', resource: '/diff', durationMs: 0, violations: [], warnings: [] };
    const cases: CaseResult[] = [
      ...report.changes.map((change): CaseResult => {
        const { id, level, accepted, at } = change;
        const [outcome, message] = [
          fails(change, report.failOn) ? 'failed' : accepted ? 'skipped' : 'passed',
          inFull(change),
        ] as const;
        return {
          ...blank,
          id,
          at,
          outcome,
          resource: `/${level}`,
          reason: `${message} (${formatPosition(at)})`,
          warnings: outcome === 'passed' && level === 'warning' ? [{ message, at }] : [],
        };
      }),
      ...report.faults.map(({ message, at }): CaseResult => ({
        ...blank,
        id: formatPosition(at),
        at,
        outcome: 'errored',
        cause: 'setup',
        reason: message,
      })),
    ];
    const name = `${report.new.title} ${describeVersions(report)}`;
    write(
      junitDocument(name, {
        cases: cases.length > 0 ? cases : [{ ...blank, id: 'no changes', outcome: 'passed' }],
        durationMs: 0,
        startedAt: new Date().toISOString(),
      }),
    );
  };

const github: Reporter<DiffReport> = (context) => (report) => {
  const findings: Finding[] = [
    ...report.faults.map((fault): Finding => ({ level: 'error', title: 'not compared', ...fault })),
    ...report.changes
      .filter(({ level }) => level !== 'compatible')
      .map((change): Finding => {
        const level = fails(change, report.failOn) ? 'error' : change.accepted ? 'notice' : 'warning';
        return { level, title: change.level, message: inFull(change), at: change.at };
      }),
    ...report.notes.map((message): Finding => ({ level: 'warning', title: 'version', message })),
  ];
  annotate(findings, () => `\n${diffAsMarkdown(report)}`, context);
};

export const DIFF_REPORTERS: Formats<DiffReport> = Object.fromEntries(
  Object.entries({ pretty: prettyDiff, markdown: markdownDiff, junit, github, json }).map(([name, reporter]) => [
    name,
    () => Promise.resolve(reporter),
  ]),
);
