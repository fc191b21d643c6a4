import { formatProblem } from '../base/data/problem.js';
import type { Value } from '../base/data/value.js';
import { optimiseLess } from '../environment/host/short-lived.js';
import { paletteFor } from '../results/report/palette.js';
import { listCases, renderListedCase } from '../commands/plan/listing.js';
import { renderWarnings } from '../results/report/pretty.js';
import { describeTarget } from '../results/report/wording.js';
import { setUp, setupWarnings } from '../run/load-plan.js';
import { stringifyJson } from '../base/text/json.js';
import { countOf, printable, printableLines } from '../base/text/printable.js';
import { toSetupOptions, type PlanFlags } from './plan-flags.js';
import { stderr, stdout } from './terminal.js';

export async function plan(file: string | undefined, flags: PlanFlags & { json?: boolean }): Promise<number> {
  optimiseLess();
  const setup = await setUp(toSetupOptions(file, flags));
  const {
    target,
    plan: { contracts },
  } = setup;
  const [cases, warnings] = [listCases(setup), setupWarnings(setup)];
  const paint = paletteFor(stdout().hasColor);
  if (flags.json) {
    stdout().write(`${printableLines(stringifyJson({ version: 1, cases, warnings } as unknown as Value, 2))}\n`);
  } else {
    const where = target.address
      ? describeTarget({ name: target.name, url: target.address.origin + (target.address.path ?? ''), isMock: false })
      : 'the built-in mock';
    const title = contracts.map((contract) => contract.title).join(', ');
    stdout().write(
      `${paint.bold(printable(title))}: ${countOf(cases.length, 'case')} planned for ${printable(where)}\n${renderWarnings(warnings, paint)}\n`,
    );
    for (const listed of cases) stdout().write(renderListedCase(listed, paint));
  }
  const gaps = contracts.flatMap((contract) => contract.gaps).map(formatProblem);
  const faults = new Set([...gaps, ...cases.flatMap(({ error }) => error ?? [])]);
  await stdout().flush();
  for (const fault of faults) stderr().write(`error: ${printable(fault)}\n`);
  return faults.size > 0 ? 2 : 0;
}
