// The end of a red run in the terminal: each cause once, and how to send it again.
import { causesOf, type Cause } from '../causes.js';
import type { RunReport } from '../results.js';
import { countOf, printable } from '../../base/text/printable.js';
import { causeTitle, MOST_RERUN, otherCases, rerunCommand } from './cause-wording.js';
import type { Palette } from './palette.js';
import { indented, renderFailure } from './pretty-case.js';

const MOST_OTHERS = 3;
const MOST_NEWS = 10;
/** With more, the first have scrolled away. */
const MOST_WITHOUT_INDEX = 3;

function othersLines(cause: Cause, paint: Palette): string[] {
  const others = otherCases(cause);
  const shown = others.filter(({ news }, index) => index < (news === undefined ? MOST_OTHERS : MOST_NEWS));
  return [
    ...shown.map(({ result, news }) => `${paint.dim('also')} ${printable(result.id + (news ? `: ${news}` : ''))}`),
    ...(others.length > shown.length ? [paint.dim(`and ${others.length - shown.length} more`)] : []),
  ];
}

export function renderCauses({ cases, diagnosis }: RunReport, command: string | undefined, paint: Palette): string {
  const causes = causesOf(cases);
  const blocks = causes.map((cause, index) => {
    const number = causes.length > 1 ? ` ${index + 1} of ${causes.length}` : '';
    const others = indented(othersLines(cause, paint));
    return `${paint.bold(`Cause${number}: ${printable(causeTitle(cause))}`)}\n\n${renderFailure(cause.simplest, paint)}${others && `${others}\n`}`;
  });
  const index = causes.map((cause, at) => `${at + 1}. ${printable(causeTitle(cause))}`);
  const rerun = rerunCommand(causes, command);
  return [
    ...blocks,
    causes.length > MOST_WITHOUT_INDEX
      ? `${paint.red(`${countOf(causes.length, 'cause')}:`)}\n${indented(index)}\n`
      : '',
    diagnosis === undefined ? '' : `${paint.yellow(printable(diagnosis))}\n\n`,
    rerun === undefined
      ? ''
      : `Rerun${causes.length > MOST_RERUN ? ` the first ${MOST_RERUN} causes` : ''} (--last-failed in place of --case takes every failed case):\n  ${printable(rerun)}\n\n`,
  ].join('');
}
