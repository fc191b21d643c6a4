// Plants small faults in the source with Stryker, and lists those that no pure test notices.
// Arguments narrow it to files, folders or ranges of lines: npm run test:mutation -- src/inference/names/words.ts:10-40
// Stryker is large and seldom needed, so it is installed under reports/ on first use, and is no devDependency.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import spawn from 'cross-spawn';

const ROOMS = ['src/inference/names', 'src/inference/records', 'src/inference/resources', 'src/run/safety'];
// Stryker 9 is the last to run on Node.js 20, and it takes no Mocha after 11.
const TOOLS = { '@stryker-mutator/core': '9.6.1', '@stryker-mutator/mocha-runner': '9.6.1', mocha: '11.7.5' };
const OUTPUT = 'reports/mutation';
const TOOL_FOLDER = `${OUTPUT}/stryker`;

function runOrExit(command, args, cwd) {
  const { status, error } = spawn.sync(command, args, { cwd, stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

function installStryker() {
  const stamp = `${TOOL_FOLDER}/installed.json`;
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === JSON.stringify(TOOLS)) return;
  fs.mkdirSync(TOOL_FOLDER, { recursive: true });
  fs.writeFileSync(`${TOOL_FOLDER}/package.json`, JSON.stringify({ private: true, dependencies: TOOLS }));
  runOrExit('npm', ['install', '--no-package-lock', '--ignore-scripts', '--no-audit', '--no-fund'], TOOL_FOLDER);
  fs.writeFileSync(stamp, JSON.stringify(TOOLS));
}

function readTarget(argument) {
  const [, given, lines = ''] = /^(.*?)(:\d+-\d+)?$/.exec(argument);
  const place = path.relative('.', given).replaceAll(path.sep, '/');
  if (!place.startsWith('src/') || !fs.existsSync(place)) {
    console.error(`${argument} is no file or folder in src/`);
    process.exit(2);
  }
  return fs.statSync(place).isDirectory()
    ? { folder: place, pattern: `${place}/**/*.ts` }
    : { folder: path.posix.dirname(place), pattern: place + lines };
}

function configFor(targets) {
  // The rooms test each other: much of `names` shows only in the effects that `resources` infers.
  const folders = new Set([...targets.map(({ folder }) => folder), ...ROOMS]);
  return {
    mutate: targets.map(({ pattern }) => pattern),
    testRunner: 'mocha',
    plugins: [path.resolve(TOOL_FOLDER, 'node_modules/@stryker-mutator/mocha-runner/dist/src/index.js')],
    mochaOptions: {
      'no-config': true,
      require: ['test/support/pure.js', 'test/support/forgetful.js'],
      spec: [...folders].map((folder) => `${folder.replace('src', 'test')}/**/*.pure.test.js`),
    },
    coverageAnalysis: 'perTest',
    // A fault in what runs while a module loads, such as a list of words, would need a new process and every test.
    ignoreStatic: true,
    concurrency: 1,
    timeoutMS: 15_000,
    disableTypeChecks: false,
    ignorePatterns: ['/dist', '/reports', '/tsconfig.json'],
    tempDirName: `${OUTPUT}/sandbox`,
    cleanTempDir: 'always',
    reporters: ['progress', 'clear-text', 'html', 'json'],
    clearTextReporter: { logTests: false, reportTests: false },
    htmlReporter: { fileName: `${OUTPUT}/report.html` },
    jsonReporter: { fileName: `${OUTPUT}/report.json` },
  };
}

process.chdir(path.join(import.meta.dirname, '..'));
os.setPriority(os.constants.priority.PRIORITY_LOW);
const targets = (process.argv.length > 2 ? process.argv.slice(2) : ROOMS).map(readTarget);
installStryker();
const configFile = `${OUTPUT}/stryker.config.json`;
fs.writeFileSync(configFile, JSON.stringify(configFor(targets), undefined, 2));
runOrExit(process.execPath, [`${TOOL_FOLDER}/node_modules/@stryker-mutator/core/bin/stryker.js`, 'run', configFile]);
