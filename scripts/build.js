// Builds dist/: one module per source file for the library, and a bundle that lets the commands start fast.
// --quick leaves out the type declarations, which take most of the time.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

process.chdir(path.join(import.meta.dirname, '..'));
const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const sources = fs
  .readdirSync('src', { recursive: true })
  .map((file) => `src/${file.replaceAll(path.sep, '/')}`)
  .filter((file) => /\.(ts|css)$/.test(file));
const forBrowser = sources.filter((file) => file.includes('/browser/'));
const forNode = { platform: 'node', format: 'esm', target: 'node20', logLevel: 'warning' };

// Every run needs these; the other dependencies stay in node_modules and load on demand.
const bundled = ['commander', 'js-yaml', 'p-limit', 'pluralize', 'strip-json-comments'];

const importThroughHost = {
  name: 'import-through-host',
  setup: ({ onLoad }) =>
    onLoad({ filter: /system.import-module\.ts$/ }, () => ({ contents: 'export const importModule = hostImport;' })),
};

/** What axios's core imports and a run seldom needs. Each comes from the whole axios on first use. */
const LAZY_IN_AXIOS = {
  'adapters/http.js': "export default (config) => require('axios').getAdapter('http')(config);",
  'adapters/xhr.js': 'export default false;',
  'adapters/fetch.js': "export const getFetch = (config) => require('axios').getAdapter('fetch', config);",
  'classes/FormData.js':
    "export default function (...given) { return new (require('axios').defaults.env.FormData)(...given); }",
};

const withoutAdapters = {
  name: 'without-adapters',
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /^axios$/ }, () => ({ external: true }));
    onResolve({ filter: /^crypto$/ }, () => ({ path: 'crypto', namespace: 'lazy' }));
    onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "export default { randomFillSync: (bytes) => require('node:crypto').randomFillSync(bytes) };",
    }));
    // Touching the global FormData loads all of Node.js's fetch. axios also knows a form by its tag.
    onLoad({ filter: /lib.utils\.js$/ }, ({ path: file }) => ({
      contents: fs.readFileSync(file, 'utf8').replace(/^const FormDataCtor = .*/m, 'const FormDataCtor = undefined;'),
    }));
    for (const [file, contents] of Object.entries(LAZY_IN_AXIOS)) {
      onLoad({ filter: new RegExp(`${file.replace('/', '.')}$`) }, () => ({ contents }));
    }
  },
};

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...forNode, entryPoints: sources.filter((file) => !forBrowser.includes(file)), outdir: 'dist' }),
  build({
    ...forNode,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/bundle/main.cjs',
    format: 'cjs',
    bundle: true,
    // src/cli/launch.ts runs the bundle, and hands it `bundleUrl` and `hostImport`.
    define: { 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    plugins: [importThroughHost],
    external: Object.keys(manifest.dependencies).filter((name) => !bundled.includes(name)),
  }),
  build({
    ...forNode,
    entryPoints: [
      path.join(path.dirname(createRequire(import.meta.url).resolve('axios/package.json')), 'lib/axios.js'),
    ],
    outfile: 'dist/bundle/axios-core.cjs',
    format: 'cjs',
    bundle: true,
    minifyWhitespace: true,
    banner: { js: '/*! The core of axios, Copyright (c) 2014-present Matt Zabriskie & Collaborators, MIT licence. */' },
    plugins: [withoutAdapters],
  }),
  // NAME/browser/main.ts and main.css become dist/assets/NAME.js and NAME.css.
  build({
    entryPoints: forBrowser
      .filter((file) => /\/browser\/main\.\w+$/.test(file))
      .map((file) => ({ in: file, out: file.split('/').at(-3) })),
    outdir: 'dist/assets',
    bundle: true,
    minify: true,
    target: 'es2022',
    logLevel: 'warning',
  }),
]);

fs.cpSync('src/library/sandboxed.cjs', 'dist/library/sandboxed.cjs');

// esbuild leaves regular expressions and comments as they are written.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
fs.writeFileSync(
  'dist/bundle/main.cjs',
  fs.readFileSync('dist/bundle/main.cjs', 'utf8').replace(/[^\0-\x7f]/g, escaped),
);

// A run of the sample shows V8 what to compile ahead. Where that fails, the commands only start a little slower.
const warmUp = "(await import('./dist/cli/launch.js')).launch(['--env', 'mock'], true)";
spawnSync(process.execPath, ['--input-type=module', '-e', warmUp], { stdio: 'ignore', timeout: 60_000 });

const { CONFIG_SHAPE } = await import('../dist/environment/config/settings.js');
const { toJsonSchema } = await import('../dist/contract/schema/to-json-schema.js');
// The config uses nothing newer than draft 7, which every editor reads.
const configSchema = { ...toJsonSchema(CONFIG_SHAPE), $schema: 'http://json-schema.org/draft-07/schema#' };
fs.writeFileSync('dist/config.schema.json', `${JSON.stringify(configSchema, undefined, 2)}\n`);

if (!process.argv.includes('--quick')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' });
  // TypeScript's node16 mode refuses to require an ES module, so `require` gets the same declarations as CommonJS.
  for (const file of fs.readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    fs.cpSync(path.join('dist', file), path.join('dist/require-types', file));
  }
  fs.writeFileSync('dist/require-types/package.json', '{ "type": "commonjs" }\n');
}
