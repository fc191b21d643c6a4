// The phrases that the reports of `diff` share.
import { stringifyJson } from '../../../base/text/json.js';
import { countOf, truncate } from '../../../base/text/printable.js';
import type { Change, DiffReport, Level } from '../change.js';

const MOST_OPERATIONS = 4;

export const HEADINGS: Readonly<Record<Level, string>> = {
  breaking: 'Breaking changes',
  warning: 'Warnings',
  compatible: 'Compatible changes',
};

/** Those that the message does not name already, and the number of the rest. */
export function operationsOf({ operations, message }: Change, write = (text: string): string => text): string {
  if (operations.length === 1 && message.startsWith(`${operations[0]} `)) return '';
  const shown = operations.length > MOST_OPERATIONS ? operations.slice(0, MOST_OPERATIONS - 1) : operations;
  return (
    shown.map((each) => write(each)).join(', ') +
    (shown.length < operations.length ? ` and ${operations.length - shown.length} more` : '')
  );
}

/** A long run of one character, as in a text past its `maxLength`, is counted and not shown. */
export function witnessOf({ witness, witnessOf: of = '' }: Change): { lead: string; text: string } | undefined {
  if (witness === undefined) return undefined;
  const text = stringifyJson(witness).replace(
    /(.)\1{39,}/g,
    (run, character: string) => `${character.repeat(3)}… (${run.length} of them)`,
  );
  const lead = / response /.test(of) ? 'clients may now get, as' : 'now refused as';
  return { lead: `${lead} ${of}`, text: truncate(text, 400) };
}

export function describeCounts({ changes }: DiffReport): string {
  const count = (level: Level): number => changes.filter((change) => change.level === level).length;
  const accepted = changes.filter((change) => change.accepted).length;
  return changes.length === 0
    ? 'no changes'
    : `${count('breaking')} breaking, ${countOf(count('warning'), 'warning')}, ${count('compatible')} compatible${accepted > 0 ? ` (${accepted} accepted in the baseline)` : ''}`;
}

export function describeVersions(report: DiffReport): string {
  const [old, now] = [report.old, report.new].map(({ name, version }) =>
    version === undefined ? name : `${name} (${version})`,
  );
  return `from ${old} to ${now}`;
}
