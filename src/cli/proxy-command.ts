import { runChildCommand, type CommandEnd } from '../environment/host/child-command.js';
import { ENDING_SIGNALS } from '../environment/host/signals.js';
import { exportVariables } from '../environment/host/surroundings.js';
import { describeTarget, headline } from '../results/report/wording.js';
import { defuseCommands } from '../results/report/workflow-commands.js';
import type { CaseResult } from '../results/results.js';
import { printable } from '../base/text/printable.js';
import { openProxy, prepareProxy, type ProxyOptions } from '../commands/traffic/proxy/open-proxy.js';
import { chooseReporters, openReporters } from './reporting.js';
import { flushAll, stderr } from './terminal.js';
import { readTrafficFlags, type TrafficFlags } from './traffic-flags.js';

const say = (line: string): void => stderr().write(defuseCommands(`${printable(line)}\n`));

/** Here Ctrl-C is the usual end, and no interruption. */
function untilSignal(): Promise<CommandEnd> {
  return new Promise((resolve) => {
    for (const signal of ENDING_SIGNALS) process.on(signal, () => resolve({ wasInterrupted: false }));
  });
}

export async function proxy(words: string[], flags: TrafficFlags<ProxyOptions>): Promise<number> {
  const [command, given] = readTrafficFlags(words, flags);
  const choices = chooseReporters(flags.reporter);
  // A command has the terminal to itself until it ends.
  const onProblem =
    command.length > 0 ? undefined : (result: CaseResult): void => say(`✖ ${result.id}  ${headline(result)}`);
  const options = { ...given, onProblem };
  const { review, target } = await prepareProxy(options);
  exportVariables(target.addedVariables);
  const { onEvent, save } = await openReporters(choices, review, {
    inputs: [flags.baseline],
    isVerbose: flags.verbose,
  });
  const opened = await openProxy(review, target, options);
  const signalled = command.length > 0 ? undefined : untilSignal();
  say(
    `proxy at ${review.secrets.mask(opened.url)} for ${describeTarget(opened.target)}${signalled ? '; Ctrl-C ends it and reports' : ''}`,
  );
  await flushAll();

  const isStdoutTaken = choices.some(({ stream }) => stream === stderr());
  const { fault, wasInterrupted } = await (signalled ??
    runChildCommand(command, { ...review.variables, RAML_PROXY_URL: opened.url }, isStdoutTaken));
  const warnings = await opened.close();
  say('');
  await flushAll();
  const ifSilent = signalled ? undefined : 'the command must send its requests to RAML_PROXY_URL';
  const report = review.finish(
    { target: opened.target, warnings, ifSilent, commandFault: fault, wasInterrupted },
    onEvent,
  );
  save();
  return report.exitCode;
}
