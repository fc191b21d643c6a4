// For a pull request or for release notes. Whatever comes from a contract stands in a code span.
import { formatProblem } from '../../../base/data/problem.js';
import type { Reporter } from '../../../results/report/reporter.js';
import { codeSpan } from '../../../base/text/code-span.js';
import { LEVELS, type Change, type DiffReport } from '../change.js';
import { describeCounts, describeVersions, HEADINGS, operationsOf, witnessOf } from './wording.js';

/** GitHub takes 65,536 characters in a comment. */
const LONGEST = 60_000;
const ENGLISH = /^([a-z]+|[A-Z]{3}|XSDs)[,;]?$/;

/** A message with its names, numbers and values as code, so that it reads as prose and stays text. */
function prose(message: string): string {
  const runs: { words: string[]; isCode: boolean }[] = [];
  for (const word of message.split(' ')) {
    const isCode = !ENGLISH.test(word) || /^(GET|PUT)$/.test(word);
    if (runs.at(-1)?.isCode === isCode) runs.at(-1)!.words.push(word);
    else runs.push({ words: [word], isCode });
  }
  return runs
    .map(({ words, isCode }) => {
      const [, text = '', mark = ''] = /^(.*?)([,;]?)$/s.exec(words.join(' '))!;
      return (isCode ? codeSpan(text) : text) + mark;
    })
    .join(' ');
}

function itemOf(change: Change): string {
  const { message, at, accepted } = change;
  const [operations, witness] = [operationsOf(change, codeSpan), witnessOf(change)];
  return [
    `- ${prose(message)}${accepted ? ' (accepted)' : ''}`,
    `  - ${operations && `In ${operations}. `}At ${codeSpan(`${at.file}:${at.line}`)}.`,
    ...(witness
      ? [`  - ${prose(witness.lead).replace(/^./, (first) => first.toUpperCase())}: ${codeSpan(witness.text, 400)}`]
      : []),
  ].join('\n');
}

export function diffAsMarkdown(report: DiffReport): string {
  const blocks = [
    `## Changes to ${codeSpan(report.new.title)}`,
    `**${describeCounts(report)}**, ${prose(describeVersions(report))}.`,
    ...report.notes.map((note) => `> ${prose(note)}.`),
    ...report.faults.slice(0, 20).map((fault) => `**Not compared:** ${codeSpan(formatProblem(fault))}`),
  ];
  let room = LONGEST - blocks.join('').length;
  for (const level of LEVELS) {
    const items = report.changes.filter((change) => change.level === level).map(itemOf);
    const shown = items.filter((item) => (room -= item.length + 1) >= 0);
    const rest =
      shown.length < items.length ? [`- and ${items.length - shown.length} more, which the JSON report lists`] : [];
    if (items.length > 0) blocks.push(`### ${HEADINGS[level]}`, [...shown, ...rest].join('\n'));
  }
  return `${blocks.join('\n\n')}\n`;
}

export const markdownDiff: Reporter<DiffReport> =
  ({ write }) =>
  (report) =>
    write(diffAsMarkdown(report));
