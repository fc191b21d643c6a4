// What the server demands beyond the contract, in the terminal: a mark under a case, and the list at the end.
import { countOf, printable, printableLines, truncate } from '../../base/text/printable.js';
import { firstDemands, isDemandWarning, linesToChange, type SharedDemand } from '../demands.js';
import type { CaseResult, RunReport } from '../results.js';
import { DEMANDS_TITLE, describeOperations } from './demand-wording.js';
import type { Palette } from './palette.js';
import { indented } from './pretty-case.js';

const WIDTH = 80;
const MOST_DEMANDS = 15;
const MOST_OPERATIONS = 3;
const LONGEST_DEMAND = 300;
const RAML_LABEL = 'RAML  ';

/** Breaks at spaces only, so a word that is longer than the room stays whole. */
function wrapped(text: string, indent: string, furtherIndent: string): string[] {
  const [first, ...words] = printable(text).split(' ');
  const lines = [indent + first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (longer.length <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(furtherIndent + word);
  }
  return lines;
}

/** RAML is there to be copied, so it is neither wrapped nor cut. */
function ramlLines(raml: string, paint: Palette): string[] {
  const margin = (index: number): string => (index === 0 ? paint.dim(RAML_LABEL) : ' '.repeat(RAML_LABEL.length));
  return printableLines(raml.trimEnd())
    .split('\n')
    .map((line, index) => `      ${margin(index)}${paint.cyan(line)}`);
}

function demandLines(shared: SharedDemand, isWhole: boolean, paint: Palette): string[] {
  const { input, demand, raml } = shared;
  const operations = describeOperations(shared, isWhole ? Infinity : MOST_OPERATIONS);
  return [
    ...wrapped(`${input}: ${isWhole ? demand : truncate(demand, LONGEST_DEMAND)}`, '    ', '        '),
    ...wrapped(operations, '      ', '        ').map((line) => paint.dim(line)),
    ...(raml === undefined ? [] : ramlLines(raml, paint)),
  ];
}

export function demandMark({ warnings }: CaseResult, paint: Palette): string[] {
  const count = warnings.filter(isDemandWarning).length;
  const mark = `${countOf(count, 'demand')} that the contract does not state; see the end`;
  return count === 0 ? [] : [`${paint.yellow('learned')} ${mark}`];
}

export function renderDemands({ learned }: RunReport, isWhole: boolean, paint: Palette): string {
  const { shown, hidden } = firstDemands(linesToChange(learned), isWhole ? Infinity : MOST_DEMANDS);
  if (shown.length === 0) return '';
  const lines = shown.flatMap(({ place, demands }) => [
    `  ${paint.bold(printable(place))}`,
    ...demands.flatMap((each) => demandLines(each, isWhole, paint)),
  ]);
  const more = hidden > 0 ? [paint.dim(`and ${hidden} more; --verbose or the JSON report lists them all`)] : [];
  return `${paint.yellow(`${DEMANDS_TITLE}:`)}\n${lines.join('\n')}\n${indented(more)}\n`;
}
