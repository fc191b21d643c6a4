import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { createProgram } from '../dist/cli/program.js';
import { checkConfig } from '../dist/environment/config/config-file.js';
import { CONFIG_SHAPE } from '../dist/environment/config/settings.js';
import { partsOf } from '../dist/contract/model/shape.js';
import { assertExit, runCommand } from './support/command.js';
import { createProject, repository } from './support/project.js';

const read = (page) => fs.readFileSync(path.join(repository, page), 'utf8');
const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(repository, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const snippets = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, 'gm'))].map(([, code]) => code);

describe('the manual', () => {
  it('lists exactly the flags that the commands have', () => {
    const declared = createProgram(() => {}).commands.flatMap(({ options }) => options.map(({ long }) => long));
    const listed = [...read('docs/cli.md').matchAll(/`(--[a-z-]+)/g)].map(([, flag]) => flag);
    assert.deepEqual([...new Set(listed)].sort(), [...new Set(declared)].sort());
  });

  it('names every key of the config', () => {
    const keysOf = (shape) => [...(shape.properties ?? []).map(({ name }) => name), ...partsOf(shape).flatMap(keysOf)];
    const text = ['config', 'hooks', 'cli'].map((page) => read(`docs/${page}.md`)).join();
    assert.deepEqual(
      keysOf(CONFIG_SHAPE).filter((key) => !text.includes(`\`${key}\``)),
      [],
    );
  });

  it('shows only configs that are valid', () => {
    const configs = pages.flatMap((page) => snippets(page, 'json')).filter((text) => !text.includes('"version"'));
    assert.ok(configs.length > 0);
    for (const text of configs) {
      assert.deepEqual(checkConfig({ value: JSON.parse(text), locate: () => undefined }).warnings, []);
    }
  });

  it('links only to pages and headings that exist', () => {
    const anchorsOf = (page) =>
      [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    for (const page of pages) {
      for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
        const target = file ? path.join(path.dirname(page), file) : page;
        assert.ok(
          fs.existsSync(path.join(repository, target)) && (!anchor || anchorsOf(target).includes(anchor)),
          `${page}: ${link}`,
        );
      }
    }
  });

  const runnable = ['docs/library.md', 'docs/mock.md']
    .flatMap((page) => snippets(page, 'js'))
    .filter((code) => code.includes("from 'raml-runner'"));
  for (const code of runnable) {
    it(`has a working example of ${/import \{ (.*) \} from 'raml-runner'/.exec(code)[1]}`, async () => {
      const located = code.replace(/from '(raml-runner|axios)'/g, (_, name) => `from '${import.meta.resolve(name)}'`);
      const file = createProject({ 'example.mjs': located }).path('example.mjs');
      const mocha = {
        args: ['--no-config', '--fail-zero', '--timeout', '30000', file],
        script: `${repository}/node_modules/mocha/bin/mocha.js`,
      };
      const { args, script } = code.includes('describe') ? mocha : { args: [], script: file };
      assertExit(await runCommand(args, { cwd: repository, script }), 0);
    });
  }
});
