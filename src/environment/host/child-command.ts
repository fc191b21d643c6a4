// Runs a user's command to its end, on this process's terminal.
import type crossSpawn from 'cross-spawn';
import type { Variables } from '../config/target.js';
import { codeOf, messageOf, SetupError } from '../../base/data/problem.js';
import { requireLibrary } from '../../base/system/libraries.js';
import { ENDING_SIGNALS, SAME_SIGNAL_MS } from './signals.js';

export interface CommandEnd {
  /** Unset where it exited with 0. */
  readonly fault?: string;
  readonly wasInterrupted: boolean;
}

/** No shell reads the words. With `keepsOffStdout`, all that it prints goes to standard error. */
export function runChildCommand(
  [program = '', ...words]: readonly string[],
  env: Variables,
  keepsOffStdout: boolean,
): Promise<CommandEnd> {
  // It finds npm.cmd on Windows, which Node.js's own spawn does not.
  const spawn = requireLibrary('cross-spawn') as typeof crossSpawn;
  const child = spawn(program, words, { env, stdio: ['inherit', keepsOffStdout ? 2 : 'inherit', 'inherit'] });
  let firstAt: number | undefined;
  const passOn = (signal: NodeJS.Signals): void => {
    if (firstAt !== undefined) return void (performance.now() - firstAt > SAME_SIGNAL_MS && child.kill('SIGKILL'));
    firstAt = performance.now();
    // A terminal has told the command of Ctrl-C already.
    if (signal !== 'SIGINT' || !process.stdin.isTTY) child.kill(signal);
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, passOn);
  return new Promise((resolve, reject) => {
    child.on('error', (error) => {
      const missing = /\s/.test(program)
        ? 'write its words without quotes around the whole'
        : 'there is no such program';
      const cause = { ENOENT: missing, EACCES: 'it is not executable' }[codeOf(error) ?? ''] ?? messageOf(error);
      // The further words may hold a secret.
      reject(new SetupError(`cannot run "${program.replace(/\s.*/s, ' …')}": ${cause}`));
    });
    child.on('exit', (code, signal) => {
      const fault = code === 0 ? undefined : `${program} ${signal ? `was ended by ${signal}` : `exited with ${code}`}`;
      resolve({ fault, wasInterrupted: firstAt !== undefined });
    });
  });
}
