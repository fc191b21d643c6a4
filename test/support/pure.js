// Sets Mocha up for the files named *.pure.test.js: they run on src/, with no build, no socket and no other process.
// `npm run test:fast` runs them all. For one: npx mocha --no-config -r test/support/pure.js FILE
import childProcess from 'node:child_process';
import dgram from 'node:dgram';
import { createRequire, register, syncBuiltinESMExports } from 'node:module';
import net from 'node:net';

process.setSourceMapsEnabled(true);
process.env.PROPERTY_SHARE ??= '0.2';
register('./source-hooks.js', import.meta.url);

// Mocha first tries to `require` a test, which would pass by the hooks and load an old dist/. Refused, it imports it.
const { extensions } = createRequire(import.meta.url);
const requireScript = extensions['.js'];
extensions['.js'] = (module, file) => {
  if (file.endsWith('.test.js')) throw new Error(`${file} must be imported`);
  return requireScript(module, file);
};

const FORBIDDEN = [
  ['open a socket', net.Socket.prototype, ['connect']],
  ['open a socket', net.Server.prototype, ['listen']],
  ['open a socket', dgram.Socket.prototype, ['bind']],
  ['start a process', childProcess.ChildProcess.prototype, ['spawn']],
  ['start a process', childProcess, ['spawnSync', 'execSync', 'execFileSync']],
];

const breaches = [];

for (const [deed, owner, methods] of FORBIDDEN) {
  for (const method of methods) {
    owner[method] = () => {
      breaches.push(new Error(`a pure test may not ${deed}; move it to a file without ".pure" in its name`));
      throw breaches.at(-1);
    };
  }
}
syncBuiltinESMExports();

/** The code under test may have caught the error, as the runner does with a failed connection. */
function reportBreach() {
  const [breach] = breaches.splice(0);
  if (breach && this.currentTest?.state !== 'failed') throw breach;
}

export const mochaHooks = { afterEach: reportBreach, afterAll: reportBreach };
