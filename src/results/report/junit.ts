// JUnit XML in the form that Jenkins and GitLab read: one suite for each top-level resource.
import { groupBy } from '../../base/data/group.js';
import { summarise, type CaseResult, type RunReport } from '../results.js';
import { escapeMarkup } from '../../base/text/markup.js';
import { printable, printableLines } from '../../base/text/printable.js';
import type { Reporter } from './reporter.js';
import { describeFailure, describeRetries, describeTarget, describeWarning, headline } from './wording.js';

/** XML 1.0 cannot hold control characters even as references, so they are written as escapes. */
const text = (content: string): string => escapeMarkup(printableLines(content));

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) =>
      value === undefined ? '' : ` ${name}="${escapeMarkup(printable(String(value))).replaceAll('\t', '&#9;')}"`,
    )
    .join('');
}

const seconds = (ms: number): string => (ms / 1000).toFixed(3);
const suiteOf = ({ resource }: CaseResult): string => (resource === '' ? 'run' : `/${resource.split('/')[1]}`);

function counts(cases: readonly CaseResult[]): Record<string, number> {
  const { failed, errored, skipped } = summarise(cases);
  return { tests: cases.length, failures: failed, errors: errored, skipped };
}

function testCase(result: CaseResult): string {
  const { id, outcome, violations, cause, reason, known, at } = result;
  const element = outcome === 'failed' ? 'failure' : 'error';
  const notes = [
    ...result.warnings.map((warning) => `warning: ${describeWarning(warning)}`),
    describeRetries(result),
    known ? describeFailure(result) : '',
  ].filter(Boolean);
  const children = [
    outcome === 'skipped' && `<skipped${attributes({ message: reason })}/>`,
    (outcome === 'failed' || outcome === 'errored') &&
      `<${element}${attributes({ message: headline(result), type: cause ?? violations[0]?.part ?? 'gate' })}>${text(describeFailure(result))}</${element}>`,
    notes.length > 0 && `<system-out>${text(notes.join('\n'))}</system-out>`,
  ].filter(Boolean);
  // Jenkins reads the dots of a class name as packages.
  const open = `    <testcase${attributes({ name: id, classname: (result.resource || 'run').replaceAll('.', '_'), time: seconds(result.durationMs), file: at?.file })}`;
  return children.length === 0
    ? `${open}/>\n`
    : `${open}>\n${children.map((child) => `      ${child}\n`).join('')}    </testcase>\n`;
}

export function junitDocument(name: string, report: Pick<RunReport, 'cases' | 'startedAt' | 'durationMs'>): string {
  const suites = groupBy(report.cases, suiteOf);
  const body = [...suites].map(([name, cases]) => {
    const time = seconds(cases.reduce((sum, { durationMs }) => sum + durationMs, 0));
    return `  <testsuite${attributes({ name, ...counts(cases), time, timestamp: report.startedAt.slice(0, 19) })}>\n${cases.map(testCase).join('')}  </testsuite>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${attributes({ name, ...counts(report.cases), time: seconds(report.durationMs) })}>\n${body.join('')}</testsuites>\n`;
}

export const junitReporter: Reporter =
  ({ write }) =>
  (event) => {
    if (event.type === 'end') {
      write(junitDocument(`${event.report.title} against ${describeTarget(event.report.target)}`, event.report));
    }
  };
