import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createProject, repository } from './project.js';

const PATIENCE_MS = 30_000;
const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

const INFLUENCES = /^(NODE_ENV|FORCE_COLOR|NO_COLOR|GITHUB_.*|STAGING_URL|API_PASSWORD|(https?|all|no)_proxy)$/i;
export const cleanEnvironment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INFLUENCES.test(name))),
  // The journals of killed runs stay out of the home folder.
  XDG_STATE_HOME: createProject().root,
};

/** Polls until `probe` gives something truthy, and returns that. */
export async function eventually(probe, describe = () => probe.toString()) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
    const result = await probe();
    if (result) return result;
  }
  assert.fail(`never happened: ${describe()}`);
}

/** Starts one of the package's commands, or with `script` any file, in a process of its own. */
export function startCommand(
  args,
  { cwd, env, bin = 'raml-runner', script = path.join(repository, 'bin', `${bin}.js`) } = {},
) {
  const child = spawn(process.execPath, [script, ...args], { cwd, env: { ...cleanEnvironment, ...env } });
  running.add(child);
  const seen = { stdout: '', stderr: '', output: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text;
      seen.output += text;
    });
  }
  const ended = new Promise((resolve) =>
    child.on('close', (code) => (running.delete(child), resolve({ ...seen, code }))),
  );
  return {
    child,
    seen,
    ended,
    prints: (pattern) =>
      eventually(
        () => pattern.exec(seen.output),
        () => `${pattern} in:\n${seen.output}`,
      ),
    stop: (signal = 'SIGTERM') => (child.kill(signal), ended),
  };
}

/** Runs a command to its end. No command may ever print a stack trace. */
export async function runCommand(args, options) {
  const result = await startCommand(args, options).ended;
  if (!options?.script) assert.doesNotMatch(result.output, /\n\s+at .*:\d+:\d+\)?\n|fault in raml-runner/);
  return result;
}

/** Serves a project's mock on a free port. */
export async function startMockCommand(cwd, args = [], env) {
  const command = startCommand(['mock', '--port', '0', ...args], { cwd, env });
  const [, url] = await command.prints(/ at (http:\/\/[^/\s]+)/);
  return { ...command, url };
}

export function assertExit({ code, output }, expected) {
  assert.equal(code, expected, `exit ${code}, expected ${expected}:\n${output}`);
}
