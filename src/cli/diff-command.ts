import { compareVersions, type DiffOptions } from '../commands/diff/diff.js';
import { DIFF_REPORTERS } from '../commands/diff/report/formats.js';
import { loadVersions } from '../commands/diff/versions.js';
import { optimiseLess } from '../environment/host/short-lived.js';
import { surroundings } from '../environment/host/surroundings.js';
import { Secrets } from '../environment/secrets/secrets.js';
import { chooseReporters, openReporters } from './reporting.js';

type DiffFlags = Omit<DiffOptions, 'cwd'> & { readonly reporter?: string[] };

export async function diff(first: string, second: string | undefined, flags: DiffFlags): Promise<number> {
  optimiseLess();
  const choices = chooseReporters(flags.reporter, DIFF_REPORTERS);
  const options = { ...flags, ...surroundings() };
  const { old, now, project } = await loadVersions([first, second], options);
  const sources = {
    project,
    contracts: [...now.contracts, ...old.contracts],
    secrets: new Secrets(),
    variables: options.variables,
  };
  const { onEvent, save } = await openReporters(
    choices,
    sources,
    { inputs: [flags.baseline, first, second] },
    DIFF_REPORTERS,
  );
  const report = compareVersions(old, now, options);
  onEvent(report);
  save();
  return report.exitCode;
}
