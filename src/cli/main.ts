import { CommanderError } from 'commander';
import { messageOf, SetupError } from '../base/data/problem.js';
import { printableLines } from '../base/text/printable.js';
import { explainError } from './help.js';
import { createProgram } from './program.js';
import { flushAll, stderr, stdout } from './terminal.js';

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isDebugging = Boolean(process.env.RAML_RUNNER_DEBUG) && error instanceof Error;
  const note =
    error instanceof SetupError || isDebugging
      ? ''
      : '\nThis is a fault in raml-runner; RAML_RUNNER_DEBUG=1 shows where.';
  stderr().write(`error: ${printableLines(isDebugging ? String(error.stack) : messageOf(error))}${note}\n`);
  return error instanceof SetupError ? 2 : 3;
}

/** Ends the process itself, so that no timer or socket left open by users' code can keep it alive. */
export async function main(parameters: string[]): Promise<never> {
  let code = 0;
  let hasFinished = false;
  process.on('exit', (early) => {
    if (hasFinished) return;
    process.stderr.write(
      `error: the process was ended with code ${early} before the command finished; does a hook call process.exit?\n`,
    );
    process.exitCode = 3;
  });
  try {
    const program = createProgram((result) => (code = result));
    for (const command of [program, ...program.commands]) {
      command.configureOutput({
        writeOut: (text) => stdout().write(text),
        outputError: (text, write) => write(explainError(text)),
      });
    }
    // har-convert has always spelt this flag with one dash.
    const spelt = parameters.map((word) => (parameters[0] === 'har' && word === '-filter' ? '--filter' : word));
    await program.parseAsync(spelt, { from: 'user' });
  } catch (error) {
    code = exitCodeFor(error);
  }
  await flushAll();
  hasFinished = true;
  process.exit(code || process.exitCode);
}
