// Builds dist/: one module per source file for the library, and a bundle that lets the commands start fast.
// --quick leaves out the type declarations, which take most of the time.
import { execFileSync } from 'node:child_process';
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
const bundled = ['commander', 'js-yaml', 'p-limit'];

const importThroughHost = {
  name: 'import-through-host',
  setup: ({ onLoad }) =>
    onLoad({ filter: /system.import-module\.ts$/ }, () => ({ contents: 'export const importModule = hostImport;' })),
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
  // src/NAME/browser/main.ts and main.css become dist/assets/NAME.js and NAME.css.
  build({
    entryPoints: forBrowser
      .filter((file) => /\/browser\/main\.\w+$/.test(file))
      .map((file) => ({ in: file, out: file.split('/')[1] })),
    outdir: 'dist/assets',
    bundle: true,
    minify: true,
    target: 'es2022',
    logLevel: 'warning',
  }),
]);

(await import('../dist/cli/launch.js')).writeCodeCache();

const { CONFIG_SHAPE } = await import('../dist/config/settings.js');
const { toJsonSchema } = await import('../dist/schema/to-json-schema.js');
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
