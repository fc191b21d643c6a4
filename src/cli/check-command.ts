import { SetupError } from '../base/data/problem.js';
import { checkRecordings, openCheck, type CheckOptions } from '../commands/traffic/check.js';
import { chooseReporters, openReporters } from './reporting.js';
import { readTrafficFlags, type TrafficFlags } from './traffic-flags.js';

export async function check(words: string[], flags: TrafficFlags<CheckOptions>): Promise<number> {
  const choices = chooseReporters(flags.reporter);
  const [recordings, options] = readTrafficFlags(words, flags);
  if (recordings.length === 0) throw new SetupError('check needs a .har recording; lint checks a contract itself');
  const { review, origin } = await openCheck(options);
  const { onEvent, save } = await openReporters(choices, review, {
    inputs: [flags.baseline, ...recordings],
    isVerbose: flags.verbose,
  });
  const report = review.finish(await checkRecordings(recordings, review, origin), onEvent);
  save();
  return report.exitCode;
}
