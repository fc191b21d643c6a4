import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import MarkdownIt from 'markdown-it';
import { diff } from '../../../dist/index.js';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { zipOf } from '../../support/zip.js';

const SETTINGS = [
  'user.name=test',
  'user.email=test@example.com',
  'commit.gpgsign=false',
  'protocol.file.allow=always',
];
const git = ({ root }, ...words) =>
  execFileSync('git', [...SETTINGS.flatMap((each) => ['-c', each]), ...words], { cwd: root, stdio: 'pipe' }).toString();
const commit = (project) => (git(project, 'add', '-A'), git(project, 'commit', '-qm', 'x'), project);
const repository = (files) => {
  const project = createProject(files);
  git(project, 'init', '-qb', 'main');
  return commit(project);
};
const run = async ({ root }, exit, ...args) => {
  const result = await runCommand(['diff', ...args], { cwd: root });
  assertExit(result, exit);
  return result;
};

const pot = (type) => `#%RAML 1.0 DataType\nproperties: { litres: ${type} }\n`;
const api = (include) => raml10(`/pot: { get: { responses: { 200: { body: { type: !include ${include} } } } } }`);
const files = {
  '.raml-config.json': { raml: 'raml' },
  'raml/api.raml': api('pot.raml'),
  'raml/pot.raml': pot('integer'),
};

describe('diff against git', () => {
  it('leaves the work tree and the index alone', async () => {
    const project = repository(files);
    project.write('raml/pot.raml', pot('string'));
    const index = fs.readFileSync(project.path('.git/index'));
    assert.match((await run(project, 1, 'main')).stdout, /litres was integer, and is now string {2}raml\/pot\.raml:2/);
    await run(project, 0, 'main:raml/api.raml', 'HEAD');
    assert.deepEqual(
      [fs.readFileSync(project.path('.git/index')), project.read('raml/pot.raml')],
      [index, pot('string')],
    );
  });

  it('asks which is meant, where a folder and a branch have one name', async () => {
    const project = repository({ ...files, 'main/api.raml': raml10('/b: { get: }') });
    assert.match((await run(project, 2, 'main')).stderr, /both a path and a git revision; write .\/main or main\^0/);
    await run(project, 0, 'main^0');
    await run(project, 1, './main');
  });

  it('follows a contract that has moved, by the config of that time', async () => {
    const project = repository(files);
    fs.renameSync(project.path('raml'), project.path('spec'));
    project.write('.raml-config.json', { raml: 'spec' });
    assert.match((await run(project, 0, 'HEAD')).stdout, /no changes/);
  });

  it('reads a submodule at its commit of that time, a link, and a zip', async () => {
    const shared = repository({ 'pot.raml': pot('integer') });
    const project = repository({
      'api.raml': api('linked/pot.raml'),
      'a.zip': zipOf({ 'api.raml': raml10('/a: { get: }') }),
    });
    git(project, 'submodule', 'add', shared.root, 'shared');
    fs.symlinkSync('shared', project.path('linked'));
    commit(project);
    project.write('shared/pot.raml', pot('string'));
    commit({ root: project.path('shared') });
    await run(project, 1, 'HEAD', 'api.raml');
    await run(project, 0, 'HEAD:a.zip');

    const clone = createProject();
    git(clone, 'clone', '-q', project.root, '.');
    assert.match((await run(clone, 2, 'HEAD:api.raml')).stderr, /submodule shared .*git submodule update/);
  });

  it('pairs several contracts, of which one is new', async () => {
    const project = repository({ '.raml-config.json': { main: ['a.raml'] }, 'a.raml': raml10('/a: { get: }') });
    project.write('b.raml', raml10('/b: { get: }').replace('Test', 'Other'));
    project.write('.raml-config.json', { main: ['b.raml', 'a.raml'] });
    assert.match((await run(project, 0, 'HEAD')).stdout, /GET \/b is new[^]*0 breaking, 0 warnings, 1 compatible/);
  });

  it('says what is wrong with a revision', async () => {
    const project = repository({ 'README.md': 'x' });
    for (const [name, content] of Object.entries(files)) project.write(name, content);
    assert.match((await run(project, 2, 'HEAD')).stderr, /raml\/api\.raml did not exist at HEAD/);
    assert.match((await run(project, 2, 'nope')).stderr, /"nope" is neither a file nor a git revision/);
    const clone = createProject();
    git(clone, 'clone', '-q', '--depth', '1', pathToFileURL(commit(project).root).href, '.');
    assert.match((await run(clone, 2, 'HEAD~1')).stderr, /shallow.*fetch-depth: 0/);
  });
});

describe('diff of two files', () => {
  const hostile = '<img src=x> @all `x` \\e[31m';
  const taking = (entries, more = '') => raml10(`/a: { post: { ${more} body: { enum: [${entries}] } } }`);
  const project = createProject({
    'old.raml': taking(`a, b, "${hostile}"`, 'headers: { X-A?: string },'),
    'new.raml': taking('a, b'),
    'newer.raml': taking('a'),
    'blind.raml': raml10('/a: !include lost.raml'),
  });

  it('writes every format, in which a contract stays text', async () => {
    const { stdout } = await run(
      project,
      1,
      'old.raml',
      'new.raml',
      ...['markdown=r.md', 'junit=r.xml', 'json=r.json', 'github'].flatMap((each) => ['-r', each]),
    );
    assert.doesNotMatch(
      new MarkdownIt({ html: true }).render(project.read('r.md')).replace(/<code>.*?<\/code>/g, ''),
      /img|@all/,
    );
    assert.match(project.read('r.xml'), /tests="2" failures="1"/);
    assert.match(stdout, /^::error file=new\.raml,line=4/m);
    assert.ok(!stdout.includes('\x1b'));
    assert.deepEqual(
      project.readJson('r.json'),
      await diff('old.raml', 'new.raml', { cwd: project.root }).then((report) => JSON.parse(JSON.stringify(report))),
    );
  });

  it('accepts what a baseline lists, and no more', async () => {
    await run(project, 0, 'old.raml', 'new.raml', '--baseline', 'ok.json', '--update-baseline');
    await run(project, 0, 'old.raml', 'new.raml', '--baseline', 'ok.json', '--fail-on', 'warning');
    await run(project, 1, 'old.raml', 'newer.raml', '--baseline', 'ok.json');
  });

  it("never replaces a run's baseline or a contract", async () => {
    project.write('run.json', { version: 1, failures: {} });
    await run(project, 2, 'old.raml', 'new.raml', '--baseline', 'run.json', '--update-baseline');
    await run(project, 2, 'old.raml', 'new.raml', '-r', 'json=old.raml');
    assert.deepEqual([project.readJson('run.json').failures, project.read('old.raml').slice(0, 6)], [{}, '#%RAML']);
  });

  it('fails on a warning only when asked', async () => {
    project.write('plain.raml', taking(`a, b, "${hostile}"`));
    await run(project, 0, 'old.raml', 'plain.raml');
    await run(project, 1, 'old.raml', 'plain.raml', '--fail-on', 'warning');
  });

  it('calls nothing gone that a fault hides', async () => {
    assert.match((await run(project, 2, 'old.raml', 'blind.raml')).stdout, /not compared blind\.raml:4:.*lost\.raml/);
  });
});
