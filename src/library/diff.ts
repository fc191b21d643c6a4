import type { Contract } from '../contract/model/contract.js';
import type { DiffReport } from '../commands/diff/change.js';
import type { DiffOptions as FullOptions } from '../commands/diff/diff.js';
import { withSurroundings } from './options.js';

export type DiffOptions = Partial<FullOptions>;

/** The changes from one version of a contract to another. Each is a loaded contract, or what the command takes. */
export async function diff(
  old: string | Contract,
  now?: string | Contract,
  options: DiffOptions = {},
): Promise<DiffReport> {
  const [{ loadVersions }, { compareVersions }] = await Promise.all([
    import('../commands/diff/versions.js'),
    import('../commands/diff/diff.js'),
  ]);
  const full = withSurroundings(options);
  const versions = await loadVersions([old, now], full);
  return compareVersions(versions.old, versions.now, full);
}
