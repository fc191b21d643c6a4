import assert from 'node:assert/strict';
import fc from 'fast-check';
import { plan } from '../../../dist/index.js';
import { keysInLocation } from '../../../dist/inference/resources/locations.js';
import { isSameNoun } from '../../../dist/inference/names/nouns.js';
import { wordsOf } from '../../../dist/inference/names/words.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';

const project = createProject();

function planned(body, config = {}) {
  project.write('api.raml', raml10(body));
  project.write('.raml-config.json', config);
  return plan({ cwd: project.root, variables: {} });
}

const answers = (status, body = '') => `responses: { ${status}: ${body && `{ body: ${body} }`} }`;
const takes = (properties) => `body: { properties: { ${properties} } }`;
const collection = (name, id = 'integer') =>
  `/${name}: { get: , post: { ${answers(201)} }, "/{id}": { uriParameters: { id: ${id} }, get: , delete: } }\n`;
const AROUND = collection('pots') + collection('authors') + collection('users') + collection('tags', 'string');

/** Declares one more operation beside the usual collections. A second resource of the same path adds to the first. */
async function caseFor(operation, declaration, siblings = '') {
  const [method, path] = operation.split(' ');
  const resource = `"${path}${path === '/pots' ? '/' : ''}": { ${method.toLowerCase()}: { ${declaration} }, ${siblings} }`;
  const cases = await planned(AROUND + resource);
  return cases.findLast((each) => each.method === method && each.resource.replace(/\/$/, '') === path);
}

describe('the effect of an operation', () => {
  const OBJECT = `get: { ${answers(200, '{ properties: { on: boolean } }')} }`;
  const table = [
    ['GET /pots/count', '', 'read'],
    ['GET /pots/{id}/delete', '', 'delete'],
    ['GET /shutdown', '', 'unknown'],
    ['POST /pots/search', answers(200), 'query'],
    ['POST /findPots', answers(200), 'query'],
    ['POST /validate', answers(204), 'query'],
    ['POST /pots/delete-by-query', answers(200), 'unknown'],
    ['POST /allow-list', answers(200), 'unknown'],
    ['POST /search', answers(204), 'unknown'],
    ['POST /auth/login', '', 'login'],
    ['POST /oauth/token', takes('grant_type: string'), 'login'],
    ['POST /connect', '(runner): ', 'login'],
    ['POST /login-policies', answers(200), 'unknown'],
    ['POST /logout', '', 'logout'],
    ['GET /sign-out', '', 'logout'],
    ['POST /oauth/revoke', '', 'logout'],
    ['DELETE /me', '', 'logout'],
    ['DELETE /tokens', '', 'logout'],
    ['POST /pots/new', answers(200), 'create'],
    ['POST /createPot', answers(200), 'create'],
    ['POST /alerts', answers(200), 'create', 'get:'],
    ['POST /inbox', `${takes('text: string')}, ${answers(201)}`, 'create'],
    ['POST /pots/{id}/notes', answers(201), 'create'],
    ['PUT /rooms/{name}', answers(201), 'create'],
    ['PUT /rooms/{name}', answers(200), 'create', 'get: , delete:'],
    ['PUT /rooms/{id}', answers(200), 'update', 'get: , delete:'],
    ['PUT /pots/{potId}', answers(201), 'update'],
    ['PUT /pots/{id}/name', '', 'update'],
    ['PUT /pots', takes('id: integer'), 'update'],
    ['POST /pots/{id}/cancel', answers(201), 'action'],
    ['POST /pots/{id}:fire', '', 'action'],
    ['POST /pots/{id}/validate', '', 'action'],
    ['DELETE /pots/{id}/lid', '', 'action'],
    ['POST /pots/remove', takes('potId: integer'), 'delete'],
    ['DELETE /pots', takes('ids: "integer[]"'), 'delete'],
    ['DELETE /pots', '', 'bulk'],
    ['PATCH /pots', takes('"id?": integer'), 'bulk'],
    ['PATCH /pots', `queryParameters: { "where?": string }, ${takes('id: integer')}`, 'bulk'],
    ['POST /pots/purge', '', 'bulk'],
    ['PUT /theme', '', 'setting'],
    ['POST /maintenance', answers(201), 'setting'],
    ['POST /freeze', answers(204), 'setting', OBJECT],
    ['PATCH /config/{section}', '', 'setting'],
    ['PUT /{tenant}/theme', '', 'setting'],
    ['POST /restart', answers(201), 'unknown'],
    ['POST /reset', '(runner): ', 'unknown'],
    ['POST /bulk/senders', answers(200), 'setting', 'get:'],
    ['PATCH /limits', '', 'setting', 'get:'],
    ['GET /deletePot', 'queryParameters: { id: integer }', 'delete'],
    ['GET /restart-policy', answers(200), 'read'],
    ['GET /manage', 'queryParameters: { action: { enum: [show, delete] } }', 'unknown'],
    ['GET /audit', 'queryParameters: { "action?": { enum: [show, delete] } }', 'read'],
    ['POST /db/query', 'body: { example: { sql: DELETE FROM pots } }', 'unknown'],
    ['POST /db/query', 'body: { example: { sql: SELECT * FROM pots } }', 'query'],
    ['POST /alerts', `body: { example: { action: deleteAll } }, ${answers(200)}`, 'setting', 'get:'],
    ['POST /db/seed', answers(201), 'unknown'],
    ['POST /auth/invalidate', '', 'logout'],
  ];
  for (const [operation, declaration, effect, siblings] of table) {
    it(`is ${effect} for ${operation} { ${declaration} } ${siblings ?? ''}`, async () =>
      assert.equal((await caseFor(operation, declaration, siblings)).effect, effect));
  }
});

describe('the links of a request', () => {
  const table = [
    ['authorId: integer', 'body /authorId', '/authors'],
    ['author_ids: "integer[]"', 'body /author_ids/0', '/authors'],
    ['author: integer', 'body /author', '/authors'],
    ['author: { properties: { id: integer } }', 'body /author/id', '/authors'],
    ['author: { example: "https://api.example.com/authors/1" }', 'body /author', '/authors'],
    ['authorUrl: string', 'body /authorUrl', '/authors'],
    ['secondAuthorID: integer', 'body /secondAuthorID', '/authors'],
    ['ownerId: integer', 'body /ownerId', '/users'],
    ['tags: "string[]"', 'body /tags/0', '/tags'],
    ['lines: { items: { properties: { potId: integer } } }', 'body /lines/0/potId', '/pots'],
    ['idAuthor: integer', 'body /idAuthor', '/authors'],
    ['authId: integer', 'body /authId', '/authors'],
    ['warehouseId: integer', 'body /warehouseId', undefined],
    ['author: { example: Jane Austen }'],
    ['author: string'],
    ['authorName: string'],
    ['pots: integer'],
    ['tag: { enum: [new, old] }'],
    ['requestId: string'],
    ['externalId: string'],
  ];
  for (const [property, place, path] of table) {
    it(`${place ? `lead from ${property} to ${path}` : `leave out ${property}`}`, async () => {
      const { ids } = await caseFor('POST /books', `${takes(property)}, ${answers(201)}`);
      assert.deepEqual(
        ids.map((id) => [id.place, id.collection]),
        place ? [[place, path]] : [],
      );
    });
  }

  it('leave out a discriminator, and cope with a collection that has no name', async () => {
    const types = 'types: { Lid: { discriminator: tag, properties: { tag: string } } }\n"/{tenant}": { get: }\n';
    const cases = await planned(`${types}${AROUND}/books: { post: { ${takes('lid: Lid, binId: integer')} } }`);
    assert.deepEqual(
      cases.find(({ id }) => id === 'POST /books').ids.map(({ place }) => place),
      ['body /binId'],
    );
  });

  it('lie in the query and the headers too, but not in paging or tracing', async () => {
    const declaration =
      'queryParameters: { potId: integer, order: { example: desc } }, headers: { X-User-Id: integer, X-Correlation-ID: string }';
    const cases = await planned(`${AROUND}${collection('orders', 'string')}/stock: { get: { ${declaration} } }`);
    assert.deepEqual(
      cases.find(({ id }) => id === 'GET /stock').ids.map(({ place, learnedFrom }) => [place, learnedFrom]),
      [
        ['query potId', ['POST /pots', 'GET /pots']],
        ['header X-User-Id', ['POST /users', 'GET /users']],
      ],
    );
  });

  const addresses = [
    '/plant/{id}',
    '/plants/key={key}',
    '/plants/by-name/{name}',
    '/plants({id})',
    '/plants/{bed}/{row}',
  ];
  for (const path of addresses) {
    it(`take ${path} for an item of /plants`, async () => {
      const cases = await planned(`/plants: { post: { ${answers(201)} } }\n"${path}": { delete: }`);
      assert.deepEqual(
        [...new Set(cases[1].ids.map(({ collection, source }) => `${collection} ${source}`))],
        ['/plants created'],
      );
    });
  }

  it('order creates, cut a circle at its optional link, and order deletes in reverse', async () => {
    const linked = (name, properties) =>
      `/${name}: { post: { ${takes(properties)}, ${answers(201)} }, "/{id}": { delete: } }\n`;
    const cases = await planned(
      linked('teams', 'siteId: integer, "workerId?": { type: integer, example: 1 }') +
        linked('workers', 'teamId: integer') +
        linked('sites', 'name: string'),
    );
    assert.deepEqual(
      cases.map(({ id }) => id.replace('/{id}', '')),
      ['POST /sites', 'POST /teams', 'POST /workers', 'DELETE /workers', 'DELETE /teams', 'DELETE /sites'],
    );
  });
});

describe('a correction', () => {
  const stated = { effect: 'create', collection: '/pots', links: { maker: '/authors', userId: false } };
  const throwing = (runner = '') =>
    `${AROUND}/throw: { post: { ${runner} ${takes('maker: integer, userId: integer')} } }`;

  it('stands in place of the inference, in the config and in (runner), and moves nothing first', async () => {
    for (const cases of [
      await planned(throwing(), { corrections: { 'POST /throw': stated } }),
      await planned(throwing(`(runner): ${JSON.stringify(stated)},`)),
    ]) {
      const { effect, step, ids } = cases.find(({ id }) => id === 'POST /throw');
      assert.deepEqual(
        [effect, step, ids.map(({ place, collection }) => [place, collection])],
        ['create', 'create', [['body /maker', '/authors']]],
      );
    }
  });

  it('is refused where it names no operation, collection or effect', async () => {
    const corrected = (corrections) => planned(throwing(), { corrections });
    await assert.rejects(corrected({ 'POST /thrw': stated }), /no operation.*did you mean "POST \/throw"/);
    await assert.rejects(
      corrected({ 'POST /throw': { links: { maker: '/autors' } } }),
      /json:\d+:\d+: .*did you mean "\/authors"/,
    );
    await assert.rejects(corrected({ 'POST /throw': { effect: 'craete' } }), /json:\d+/);
    const { error } = (await planned(throwing('(runner): { effect: craete },'))).find(({ id }) => id === 'POST /throw');
    assert.match(error, /api\.raml:\d+:\d+: effect must be one of .*did you mean "create"/);
  });
});

describe('the item in a URL', () => {
  const kind = (form = '{}', count = 1) => ({
    name: 'boxes',
    address: { form, parameters: Array(count).fill({ name: 'id' }) },
  });
  const table = [
    ['b3', ['b3']],
    ['https://elsewhere.example/v2/box/b3/?x=1', ['b3']],
    ['/boxes/b3.json', ['b3']],
    ['/boxes/b3/_history/1', ['b3']],
    ['/boxes/b3/versions/2', ['b3']],
    ['/boxes/b3;v=1', ['b3']],
    ["/odata/Boxes('b3')", ['b3']],
    ['/odata/Boxes(ID=3)', ['3']],
    ["/odata/Boxes('b3')", ["'b3'"], kind('({})')],
    ['/boxes/attic/b3', ['attic', 'b3'], kind('{}/{}', 2)],
    ['/jobs/b3', undefined],
    ['/boxes/', undefined],
    ['/boxes/%20', undefined],
  ];
  for (const [location, keys, given = kind()] of table) {
    it(`is ${keys} for ${location}`, () =>
      assert.deepEqual(keysInLocation(location, 'http://host/boxes', given), keys));
  }

  it('is any id that was encoded into it', () =>
    holds(
      fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (text) => {
        const id = `x${text}x`;
        assert.deepEqual(keysInLocation(`/boxes/${encodeURIComponent(id)}`, 'http://host/boxes', kind()), [id]);
      }),
    ));
});

describe('names as words', () => {
  it('are the same in any style', () =>
    holds(
      fc.property(fc.array(fc.stringMatching(/^[a-z]{2,8}$/), { minLength: 1, maxLength: 4 }), (words) => {
        const camel = words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
        for (const name of [camel, words.join('_'), words.join('-').toUpperCase()]) {
          assert.deepEqual(wordsOf(name), words);
        }
      }),
    ));

  it('match a singular with its plural, and with nothing else', () => {
    const pairs =
      'box boxes,category categories,address addresses,status statuses,person people,shelf shelves,movie movies,case cases,key keys';
    for (const pair of pairs.split(',')) assert.ok(isSameNoun(...pair.split(' ')), pair);
    for (const pair of ['book bookings', 'user usages', 'car cards']) assert.ok(!isSameNoun(...pair.split(' ')), pair);
  });
});
