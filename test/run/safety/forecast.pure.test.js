import assert from 'node:assert/strict';
import { plan } from '../../../dist/index.js';
import { createProject, raml10 } from '../../support/project.js';

const [GET, DELETE] = ['get: { responses: { 200: } }', 'delete: { responses: { 204: } }'];
const send = (method, properties, status = 200) =>
  `${method}: { body: { properties: { ${properties} } }, responses: { ${status}: } }`;
const post = (properties) => send('post', properties, 201);
const ID = '{ type: integer, example: 3 }';
const USERS = `/users: { ${GET} }`;
const pots = (create, item = DELETE) => `/pots: { ${post(create)}, "/{id}": { ${item} } }`;

/** The weakest choice under which the case is sent. */
async function choiceFor(id, resources, options = {}) {
  const { root } = createProject({ 'api.raml': raml10(resources.join('\n')) });
  const operation = id.replace(/ \(.*/, '');
  const choices = { own: { writes: 'own' }, all: { writes: 'all' }, allow: { writes: 'own', allow: [operation] } };
  let reason;
  for (const [name, choice] of Object.entries(choices)) {
    const cases = await plan({
      cwd: root,
      file: 'api.raml',
      url: 'http://127.0.0.1:9',
      probe: id.includes('('),
      ...options,
      ...choice,
    });
    const { held } = cases.find((each) => each.id === id);
    if (held === undefined) return [name, reason];
    reason ??= held;
  }
  return ['never', reason];
}

describe('the weakest choice that sends', () => {
  const withUpdate = (create, update) => [USERS, pots(create, `${send('put', update)}, ${DELETE}`)];
  const withAction = (body) => [USERS, pots('a: string', `${DELETE}, /lend: { ${send('post', body)} }`)];
  const guard = { values: { userId: 9 } };
  for (const [what, id, resources, expected, says, options] of [
    ['a single reference', 'POST /pots', [USERS, pots(`userId: ${ID}`)], 'own'],
    [
      'a reference in what cannot be deleted',
      'POST /pots',
      [USERS, pots(`userId: ${ID}`, GET)],
      'all',
      /body \/userId.*no DELETE/,
    ],
    ['an optional such reference', 'POST /pots', [USERS, pots(`a: string, "userId?": ${ID}`, GET)], 'own'],
    ["the user's own such reference", 'POST /pots', [USERS, pots(`userId: ${ID}`, GET)], 'own', undefined, guard],
    ['such a reference to no known collection', 'POST /pots', [pots(`kilnId: ${ID}`, GET)], 'all', /body \/kilnId/],
    [
      'a reference in a child that goes with its parent',
      'POST /pots/{id}/lids',
      [USERS, pots('a: string', `${DELETE}, /lids: { ${post(`userId: ${ID}`)} }`)],
      'own',
    ],
    ['a list of ids that may be empty', 'POST /pots', [USERS, pots('userIds: "integer[]"')], 'own'],
    [
      'a list of ids that may not',
      'POST /pots',
      [USERS, pots('userIds: { type: "integer[]", minItems: 1 }')],
      'all',
      /body \/userIds\/0/,
    ],
    [
      'a list of records with ids',
      'POST /pots',
      [USERS, pots('users: { minItems: 1, items: { properties: { id: integer, name: string } } }')],
      'all',
      /users\/0\/id/,
    ],
    [
      'one line with a reference',
      'POST /pots',
      [USERS, pots('lines: { minItems: 1, items: { properties: { userId: integer, count: integer } } }')],
      'own',
    ],
    [
      'two such lines',
      'POST /pots',
      [USERS, pots('lines: { minItems: 2, items: { properties: { userId: integer, count: integer } } }')],
      'all',
      /lines\/0/,
    ],
    [
      "a list of the run's own ids",
      'POST /pots',
      [`/users: { ${post('a: string')} }`, pots('userIds: { type: "integer[]", minItems: 1 }')],
      'own',
    ],
    [
      'an update with the reference of its create',
      'PUT /pots/{id}',
      withUpdate(`userId: ${ID}`, 'userId: { type: integer, example: 4 }'),
      'own',
    ],
    [
      'an update with a new reference',
      'PUT /pots/{id}',
      withUpdate('a: string', `userId: ${ID}`),
      'all',
      /body \/userId names an item/,
    ],
    [
      'an update with an optional new one',
      'PUT /pots/{id}',
      withUpdate('a: string', `a: string, "userId?": ${ID}`),
      'own',
    ],
    ['an action with a reference', 'POST /pots/{id}/lend', withAction(`userId: ${ID}`), 'all', /body \/userId/],
    [
      "an action with the user's reference",
      'POST /pots/{id}/lend',
      withAction(`userId: ${ID}`),
      'all',
      /body \/userId/,
      guard,
    ],
    ['an action with an optional one', 'POST /pots/{id}/lend', withAction(`a: string, "userId?": ${ID}`), 'own'],
    [
      'an action with a made-up one',
      'POST /pots/{id}/lend',
      withAction('userId: integer'),
      'never',
      /made-up body \/userId/,
    ],
    [
      'a probe that leaves a record with no id',
      'POST /pots (body /user/id missing)',
      [USERS, pots('user: { properties: { id: integer } }')],
      'all',
      /record with no id/,
    ],
    [
      'a probe that leaves the reference out',
      'POST /pots (body /user missing)',
      [USERS, pots('user: { properties: { id: integer } }')],
      'own',
    ],
    [
      'a probe whose id a server may round',
      'PUT /pots/{id} (body /userId with a fraction)',
      withUpdate(`userId: ${ID}`, `userId: ${ID}`),
      'all',
      /body \/userId/,
    ],
    [
      'a probe whose id can name nothing',
      'PUT /pots/{id} (body /userId of a wrong type)',
      withUpdate(`userId: ${ID}`, `userId: ${ID}`),
      'own',
    ],
    [
      'a probe of a held create',
      'POST /pots (body /userId missing)',
      [USERS, pots(`userId: ${ID}`, GET)],
      'all',
      /no DELETE/,
    ],
    [
      'a create under a listed parent',
      'POST /users/{u}/pots',
      [`/users: { ${GET}, "/{u}": { ${pots('a: string')} } }`],
      'own',
    ],
    [
      'one that cannot be deleted',
      'POST /users/{u}/pots',
      [`/users: { ${GET}, "/{u}": { uriParameters: { u: ${ID} }, ${pots('a: string', GET)} } }`],
      'all',
      /creates under the example \{u\}/,
    ],
    [
      'an example id with no create',
      'DELETE /pots/{id}',
      [`/pots/{id}: { uriParameters: { id: ${ID} }, ${DELETE} }`],
      'all',
      /\{id\} names an item/,
    ],
    [
      'an example id in place of a created one',
      'DELETE /pots/{id}',
      [
        `/pots: { post: { (runner): { skip: mail }, responses: { 201: } }, "/{id}": { uriParameters: { id: ${ID} }, ${DELETE} } }`,
      ],
      'allow',
      /POST \/pots gave no item/,
    ],
    ['a blank id', 'DELETE /pots/{id}', [pots('a: string')], 'never', /blank \{id\}/, { values: { id: ' ' } }],
    ['a made-up id', 'DELETE /pots/{id}', [`/pots/{id}: { ${DELETE} }`], 'never', /made-up \{id\}/],
    [
      'a limit with no filter',
      'DELETE /pots',
      [`/pots: { ${GET}, delete: { queryParameters: { "limit?": integer } } }`],
      'allow',
      /limit and no filter/,
    ],
    [
      'a rank that another item would lose',
      'POST /pots/{id}/make-default',
      [pots('a: string', `${DELETE}, /make-default: { post: }`)],
      'all',
      /rank/,
    ],
    [
      'a GET that is described as a change',
      'GET /pot_del.php',
      ['/pot_del.php: { get: { description: Deletes the pot } }'],
      'all',
      /unknown/,
    ],
    ['a GET of deleted items', 'GET /bin', ['/bin: { get: { description: Deleted pots of the week } }'], 'own'],
    [
      "a list of another kind's handles",
      'PUT /pots/{id}',
      [
        `/yards/{yardId}/kilns/{handle}: { ${GET} }`,
        ...withUpdate('a: string', 'kilnHandles: { type: "string[]", minItems: 1, example: [big] }'),
      ],
      'all',
      /kilnHandles/,
    ],
    [
      'an id that only a list could give',
      'DELETE /pots/{id}',
      [`/pots: { ${GET}, "/{id}": { ${DELETE} } }`],
      'never',
      /made-up \{id\}, nor to a listed item/,
    ],
    [
      'a list with a copied description',
      'GET /bin',
      ['/bin: { get: { description: Delete a pot, responses: { 200: { body: "string[]" } } } }'],
      'own',
    ],
    ['a setting', 'PUT /theme', [`/theme: { ${GET}, ${send('put', 'dark: boolean')} }`], 'all', /changes a setting/],
    ['a whole collection', 'DELETE /pots', [`/pots: { ${GET}, ${DELETE} }`], 'all', /whole collection/],
    [
      'one without its filter',
      'DELETE /pots',
      [`/pots: { ${GET}, delete: { queryParameters: { "colour?": string } } }`],
      'allow',
      /leaves out colour/,
    ],
    ['an unknown effect', 'POST /frobnicate', ['/frobnicate: { post: }'], 'all', /effect is unknown/],
    [
      'a made-up password',
      'PUT /me/password',
      [`/me/password: { ${send('put', 'password: string')} }`],
      'never',
      /made-up password/,
    ],
    [
      "the example's password",
      'PUT /me/password',
      [`/me/password: { ${send('put', 'password: { example: abc }')} }`],
      'allow',
      /password/,
    ],
    [
      'a logout of given credentials',
      'POST /logout',
      ['/logout: { post: }'],
      'allow',
      /credentials/,
      { headers: { Authorization: 'Bearer x' } },
    ],
    ['a logout with none', 'POST /logout', ['/logout: { post: }'], 'own'],
    [
      'an id in XML',
      'POST /pots',
      ['/pots: { post: { body: { application/xml: { example: "<pot><id>3</id></pot>" } }, responses: { 201: } } }'],
      'all',
      /XML example holds the id id/,
    ],
  ]) {
    it(`${what} is ${expected}`, async () => {
      const [choice, reason] = await choiceFor(id, resources, options);
      assert.equal(choice, expected, reason);
      if (says) assert.match(reason, says);
      if (choice === 'all' || choice === 'allow') {
        assert.ok(reason.includes(`add "${id.replace(/ \(.*/, '')}" to "allow"`), reason);
      }
    });
  }
});

describe('a GET that is held as a command', () => {
  for (const choice of [{ writes: 'own' }, { readOnly: true }]) {
    it(`is sent under ${JSON.stringify(choice)} with the line that its skip gives`, async () => {
      const project = createProject({
        'api.raml': raml10(`/reindex: { ${GET} }`),
        '.raml-config.json': { main: 'api.raml' },
      });
      const skipOf = async () => (await plan({ cwd: project.root, url: 'http://127.0.0.1:9', ...choice }))[0].skip;
      const [, line] = /set (.*) under "corrections"/.exec(await skipOf());
      project.write('.raml-config.json', `{ "main": "api.raml", "corrections": { ${line} } }`);
      assert.equal(await skipOf(), undefined);
    });
  }
});
