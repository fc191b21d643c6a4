import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml08, raml10, repository } from '../../support/project.js';

const SMALL = raml10('/ping:\n  get:\n');

async function write(files, args = [], exit = 0) {
  const project = createProject({ '.raml-config.json': { main: 'api.raml' }, ...files });
  const result = await runCommand(['docs', ...args], { cwd: project.root });
  assertExit(result, exit);
  return { ...result, project };
}

async function markdownOf(raml) {
  return (await write({ 'api.raml': raml }, ['--output', 'api.md'])).project.read('api.md');
}

function assertHas(text, ...pieces) {
  for (const piece of pieces) assert.ok(text.includes(piece), `no ${piece} in:\n${text}`);
}

describe('docs: the command', () => {
  it('writes api.html, and the same bytes when it runs again', async () => {
    const { project, stdout } = await write({ 'api.raml': SMALL });
    assert.equal(stdout, 'Test: wrote 1 operation and 0 types to api.html\n');
    const first = project.read('api.html');
    assertExit(await runCommand(['docs'], { cwd: project.root }), 0);
    assert.equal(project.read('api.html'), first);
  });

  for (const name of ['api.html', 'wiki/api.md']) {
    it(`replaces its own ${name}, and any other only with --force`, async () => {
      const { project, stderr } = await write({ 'api.raml': SMALL, [name]: 'mine' }, ['-o', name], 2);
      assert.match(stderr, /was not written by raml-runner docs.*--force/);
      assert.equal(project.read(name), 'mine');
      assertExit(await runCommand(['docs', '-o', name, '--force'], { cwd: project.root }), 0);
      project.write('api.raml', raml10('/pong:\n  get:\n'));
      assertExit(await runCommand(['docs', '-o', name], { cwd: project.root }), 0);
      assert.match(project.read(name), /get-pong/);
    });
  }

  it('refuses an unknown format, also with --force', async () => {
    const { stderr, project } = await write({ 'api.raml': SMALL }, ['-o', 'api.raml', '--force'], 2);
    assert.match(stderr, /end --output in \.html or \.md/);
    assert.equal(project.read('api.raml'), SMALL);
  });

  it('runs no hook, controller or plugin, and reads no environment', async () => {
    const trap = "require('node:fs').writeFileSync('ran', '');";
    const { project } = await write({
      '.raml-config.json': {
        plugins: ['trap.cjs'],
        runner: { dev: { url: '${UNSET}', values: { password: 'hunter-2' } } },
      },
      'api.raml': raml10('/a:\n  get:\n    (runner): { after: trap.cjs }\n    (controller): trap.cjs#a\n'),
      'trap.cjs': trap,
      'controller/trap.cjs': trap,
    });
    assert.equal(project.has('ran'), false);
    assert.doesNotMatch(project.read('api.html'), /hunter-2/);
  });

  it('puts several contracts on one page, each with its own anchors', async () => {
    const { project } = await write({
      '.raml-config.json': { main: ['a.raml', 'b.raml'] },
      'a.raml': SMALL.replace('Test', 'Shop'),
      'b.raml': SMALL.replace('Test', 'Bank'),
    });
    assertHas(project.read('api.html'), 'id="shop-get-ping"', 'id="bank-get-ping"', '<title>Shop, Bank</title>');
  });

  it('writes what it can of a contract with a fault, marks the place and exits with 2', async () => {
    const { project, stderr } = await write(
      { 'api.raml': raml10('/a:\n  post:\n    body: Lost\n/b:\n  get:\n') },
      [],
      2,
    );
    assert.match(stderr, /^error: api\.raml:6:\d+: .*Lost/);
    assertHas(project.read('api.html'), 'The contract has a fault here', 'id="get-b"');
  });

  it('gives every link of the sample a target', async () => {
    const project = createProject();
    for (const name of ['api.html', 'api.md']) {
      assertExit(await runCommand(['docs', '-o', project.path(name)], { cwd: repository }), 0);
      const ids = Array.from(project.read(name).matchAll(/ id="([^"]+)"/g), (match) => match[1]);
      const links = Array.from(project.read(name).matchAll(/(?:href="|\]\()#([\w-]+)/g), (match) => match[1]);
      assert.ok(links.length > 50);
      assert.equal(new Set(ids).size, ids.length);
      assert.deepEqual(
        links.filter((link) => !ids.includes(link)),
        [],
      );
    }
  });
});

describe('docs: the content', () => {
  it('lists parameters with their constraints', async () => {
    const text = await markdownOf(
      raml08(`
      /items:
        get:
          queryParameters:
            limit: { type: integer, minimum: 0, maximum: 50, default: 0, description: How **many**. }
            sort: { enum: [up, down], required: true }
            code: { pattern: ^a|b$, maxLength: 3, repeat: true }
    `),
    );
    assertHas(
      text,
      '| `limit` | `integer` | no | How **many**. Range: 0 to 50. Default: `0`. |',
      '| `sort` | `string` | yes | One of: `up`, `down`. |',
      '| `code` | array of `string` | no | Each item, length: at most 3. Each item, pattern: `^a\\|b$`. |',
    );
  });

  it('links recursive types, and spells out unions and discriminators', async () => {
    const text = await markdownOf(
      raml10(`
      types:
        Node:
          properties:
            children: Node[]
            pet: Cat | nil
            place: { properties: { city: string } }
        Pet: { discriminator: kind, properties: { kind: string } }
        Cat: { type: Pet, discriminatorValue: cat }
    `),
    );
    assertHas(
      text,
      '| `children` | array of [`Node`](#type-node) | yes |',
      '| `pet` | [`Cat`](#type-cat) or `nil` | yes |',
      '| `place.city` | `string` | yes |',
      'Subtypes: [`Cat`](#type-cat) for `cat`',
      '| `kind` | `string` | yes | Always: `cat`. |',
    );
  });

  it('makes tables of a JSON Schema that recurs without names', async () => {
    const properties = {
      id: { type: ['string', 'null'], pattern: '^a' },
      kids: { type: 'array', items: { $ref: '#' } },
      nest: { $ref: '#/definitions/nest' },
      pay: { oneOf: [{ title: 'Card', properties: { pan: {} } }, { properties: { iban: {} } }] },
    };
    const definitions = { nest: { type: ['array', 'string'], items: { $ref: '#/definitions/nest' } } };
    const schema = JSON.stringify({
      $schema: 'http://json-schema.org/draft-07/schema#',
      type: 'object',
      properties,
      definitions,
    });
    assertHas(
      await markdownOf(raml10(`types:\n  Tree: '${schema}'\n`)),
      '| `id` | `string` or `nil` | no | Pattern: `^a`. |',
      '| `kids` | array of `object` | no | Same structure as: the whole. |',
      '`pay.(Card).pan`',
      '`pay.(option 2).iban`',
    );
  });

  it('shows security settings, scopes and named examples with all their digits', async () => {
    const text = await markdownOf(
      raml10(`
      securitySchemes:
        oauth:
          type: OAuth 2.0
          settings: { accessTokenUri: https://id.example.com/token, authorizationGrants: [password, implicit] }
      /a:
        post:
          securedBy: [null, oauth: { scopes: [write] }]
          body:
            examples:
              huge: { id: 9007199254740993 }
    `),
    );
    assertHas(
      text,
      'accessTokenUri: `https://id.example.com/token`',
      'authorizationGrants: `password`, `implicit`',
      'Secured by: [`oauth`](#security-oauth) with scopes `write` or nothing',
      'huge:\n\n```json\n{\n  "id": 9007199254740993\n}',
    );
  });

  it('gives a curl line that a shell reads back as the request', async function () {
    if (process.platform === 'win32') this.skip();
    const note = "it's $(echo no) -H `echo no`, and long enough to be indented";
    const text = await markdownOf(
      raml10(`
      version: v2
      baseUri: https://{region}.example.com/{version}
      baseUriParameters: { region: { enum: [eu] } }
      securitySchemes: { key: { type: Pass Through, describedBy: { headers: { X-Key: } } } }
      /notes/{noteId}:
        put:
          securedBy: key
          body:
            example: ${JSON.stringify({ note })}
    `),
    );
    const [, line] = /```sh\n(.*?)\n```/s.exec(text);
    const words = execFileSync('sh', ['-c', `curl() { printf '%s\\0' "$@"; }; ${line}`], { encoding: 'utf8' }).split(
      '\0',
    );
    assert.deepEqual(words.slice(0, -2), [
      ...['-X', 'PUT', 'https://eu.example.com/v2/notes/NOTE_ID'],
      ...['-H', 'Content-Type: application/json', '-H', 'X-Key: X_KEY', '--data-raw'],
    ]);
    assert.deepEqual(JSON.parse(words.at(-2)), { note });
  });
});
