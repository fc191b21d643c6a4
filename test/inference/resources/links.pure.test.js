import assert from 'node:assert/strict';
import { describeLink, sourcesOf } from '../../../dist/inference/resources/links.js';
import { apiOf, CREATED, crud, object, query, takes, titleOf } from './kit.js';

const AROUND = [crud('/pots'), crud('/users'), crud('/tags', 'name')];

/** Such as `body /ownerId reference /users`, and then whatever else is known of the link. */
function write(link) {
  const { kind, collection, borrows, holds, isGuess } = link;
  const more = [borrows && `or ${borrows.path}`, holds && `by ${holds}`, isGuess && 'guessed'];
  return [describeLink(link), kind, collection?.path, ...more].filter(Boolean).join(' ');
}

const pairs = (values = {}) => Object.entries(values).map(([name, value]) => ({ name, value }));

/** The links of the last operation's request. A body needs no declaration. */
function linksOf(lines, { query, headers, body } = {}) {
  const { model, operation } = apiOf(AROUND, lines);
  const sent = body === undefined ? undefined : { value: body, shape: operation.bodies[0]?.shape };
  return model.linksOf(operation, { query: pairs(query), headers: pairs(headers), body: sent });
}

describe('the links in a path', () => {
  const table = [
    ['GET /pots/{id}', ['{id} subject /pots']],
    ['DELETE /pots/{potId}', ['{potId} subject /pots']],
    ['POST /pots/{id}/fire', ['{id} subject /pots']],
    ['POST /users/{id}/logout', ['{id} subject /users']],
    ['GET /pots/{id}/lids', ['{id} parent /pots']],
    [`POST /pots/{id}/lids ${CREATED}`, ['{id} parent /pots']],
    ['POST /pots/{id}/copy (runner): { effect: create, collection: /pots }', ['{id} parent /pots']],
    ['PUT /pots/{id} (runner): { effect: create, collection: /users }', ['{id} parent /pots']],
    ['PUT /pots/{id} (runner): { effect: bulk }', ['{id} parent /pots']],
    ['DELETE /pots/{id}/lids/{lidId}', ['{id} parent /pots', '{lidId} subject /pots/{id}/lids']],
    [`PUT /pots/{id}/lids/{name} ${CREATED}`, ['{id} parent /pots', '{name} name /pots/{id}/lids']],
    ['DELETE /pots/{id}/fans/{userId}', ['{id} parent /pots', '{userId} subject /pots/{id}/fans or /users']],
    ['GET /shelves/{userId}/{row}', ['{userId} subject /shelves', '{row} subject /shelves']],
    ['GET /shelves/{user}', ['{user} subject /shelves']],
    [
      'DELETE /pots/{id}/copies/{potId} (runner): { collection: /pots }',
      ['{id} parent /pots', '{potId} parent /pots/{id}/copies or /pots'],
    ],
  ];
  for (const [line, expected] of table) {
    it(`are [${expected}] for ${line}`, () => assert.deepEqual(linksOf(line).map(write), expected));
  }

  it('each have the type of their own parameter', () => {
    const links = linksOf('GET /shelves/{room=string}/{row=integer}');
    assert.deepEqual(
      links.map(({ shape }) => shape.kind),
      ['string', 'integer'],
    );
  });

  it('get a value from their own collection and then another, but a new name never from its own', () => {
    const sources = (line) => sourcesOf(linksOf(line).at(-1)).map(({ path }) => path);
    assert.deepEqual(sources('GET /fans/{userId}'), ['/fans', '/users']);
    assert.deepEqual(sources(`PUT /fans/{userId} ${CREATED}`), ['/users']);
  });
});

/** Each row: a body, its one link if any, and what else the API has. */
function checkBodies(line, table) {
  describe(`the link in the body of ${titleOf(line)}`, () => {
    for (const [body, expected, ...others] of table) {
      it(`is ${expected} for ${titleOf(JSON.stringify(body), others)}`, () => {
        const links = linksOf([others, line], { body }).filter(({ part }) => part === 'body');
        assert.deepEqual(links.map(write), expected ? [`body ${expected}`] : []);
      });
    }
  });
}

checkBodies(`POST /books ${CREATED}`, [
  [{ id: 1 }, '/id name /books'],
  [{ bookId: 1 }, '/bookId name /books'],
  [{ data: { id: 1 } }, '/data/id name /books'],
  [{ book: { id: 1 } }, '/book/id name /books'],
  [{ metadata: { name: 'a' } }, '/metadata/name name /books', 'GET /books/{name}'],
  [{ data: { cover: { name: 'a' } } }, undefined, 'GET /books/{name}'],
  [{ name: 'a' }, '/name name /books', 'GET /books/{bookName}'],
  [{ name: 'a' }, undefined, 'GET /books/{id}'],
  [{ userId: 1 }, '/userId name /books or /users', 'GET /books/{userId}'],
  [{ ownerId: 1 }, '/ownerId name /books or /users', 'GET /books/{ownerId}'],
  [{ book: 1 }],
  [{ parent: 1 }, '/parent reference /books guessed'],
  [{ parentId: 1 }, '/parentId reference /books'],
  [{ parentPotId: 1 }, '/parentPotId reference /pots'],
  [{ parentNote: 1 }],
  [{ potUuid: 'a' }, '/potUuid reference /pots'],
  [{ pot: { data: { id: 1 } } }, '/pot/data/id reference /pots'],
  [{ teaPotId: 1 }, '/teaPotId reference /tea-pots', crud('/tea-pots')],
  [{ itemId: 1 }, '/itemId reference /items', crud('/items')],
  [{ lineItemId: 1 }, '/lineItemId reference', crud('/items')],
  [{ createdById: 1 }, '/createdById reference /users'],
  [{ ownerId: 1 }, '/ownerId reference /owners', crud('/owners')],
  [{ ownerName: 'a' }],
  [{ replacesPotId: 1 }, '/replacesPotId subject /pots'],
  [{ replacedByPotId: 1 }, '/replacedByPotId reference /pots'],
  [{ orgId: 1 }, '/orgId reference /organisations guessed', crud('/organisations')],
  [{ orgId: 1 }, '/orgId reference', crud('/organisations'), crud('/organs')],
  [{ orgId: 1 }, '/orgId reference', crud('/pots/{potId}/organisations')],
  [{ orgChartId: 1 }, '/orgChartId reference', crud('/organisations')],
  [{ org: { id: 1 } }, '/org/id reference', crud('/organisations')],
  [{ orId: 1 }, '/orId reference', crud('/organisations')],
  [{ groupId: 1 }, '/groupId reference /price-groups guessed', crud('/price-groups')],
  [{ priceId: 1 }, '/priceId reference', crud('/price-groups')],
  [{ lidId: 1 }, '/lidId reference /pots/{potId}/lids', crud('/pots/{potId}/lids')],
  [{ lid: 1 }, undefined, crud('/pots/{potId}/lids')],
  [{ lidKey: 'a' }, undefined, crud('/pots/{potId}/lids')],
  [{ requestId: 1 }, '/requestId reference /requests', crud('/requests')],
  [{ clientId: 1 }, '/clientId reference /clients', crud('/clients')],
  [{ client_ids: [1] }, '/client_ids/0 reference /clients', crud('/clients')],
  [{ client: { id: 1 } }, '/client/id reference /clients', crud('/clients')],
  [{ clientId: 1 }],
  [{ externalClientId: 1 }, undefined, crud('/clients')],
  [{ clientRequestId: 1 }, undefined, crud('/requests')],
  [{ client_id: 'a', client_secret: 'b' }, undefined, crud('/clients')],
  [{ client_id: 'a', grant_type: 'b' }, undefined, crud('/clients')],
  [{ externalPotId: 1 }],
  [{ sessionId: 1 }, '/sessionId reference'],
  [{ idCard: 1 }],
  [{ idTeaPot: 1 }, '/idTeaPot reference /tea-pots', crud('/tea-pots')],
  [{ bigPot: 1 }],
  [{ pot: '/pots/1 is nice' }],
  [{ potUrl: 'a' }, '/potUrl reference /pots by url'],
  [{ pot: { href: 'a' } }, '/pot/href reference /pots by url'],
  [{ shelfUrl: 'a' }, undefined, 'GET /shelves'],
  [{ bookUrl: 'a' }, undefined, 'GET /books/{id}'],
  [{ potSlug: 'a' }, '/potSlug reference /pots by slug'],
  [{ potCodes: ['a'] }, '/potCodes/0 reference /pots by code'],
  [{ potName: 'a' }],
  [{ potNumber: 1 }],
  [{ potColour: 'a' }],
  [{ pot: { code: 'a' } }],
  [{ bookCode: 'a' }],
  [{ tagName: 'a' }, '/tagName reference /tags by name'],
  [{ tag: { name: 'a' } }, '/tag/name reference /tags by name'],
  [{ binNumber: 1 }, '/binNumber reference /bins by number', 'GET /bins/{shelf}/{binNumber}'],
  [{ pot: 1 }, '/pot reference /pots guessed'],
  [{ pot: 1.5 }],
  [{ pot: 'red' }],
  [{ pot: true }],
  [{ pot: '/pots/1' }, '/pot reference /pots by url'],
  [{ pot: 'http://host/pots/1' }, '/pot reference /pots by url'],
  [{ pot: 'red/green' }],
  [{ pots: 2 }],
  [{ pots: [2] }, '/pots/0 reference /pots guessed'],
  [{ tag: 'red' }, '/tag reference /tags guessed'],
  [{ tag: 'dark red' }],
  [{ shelf: 'top' }, '/shelf reference /shelves guessed', 'GET /shelves'],
  [{ page: 1 }, '/page reference /pages guessed', crud('/pages')],
  [{ owner: 1 }, '/owner reference /users guessed'],
  [{ owner: 'ann' }],
  [{ version: 1 }, undefined, crud('/versions')],
  [{ target: 1 }],
  [[1]],
]);

checkBodies('PUT /pots/{potKey}', [
  [{ id: 1 }, '/id subject /pots'],
  [{ potId: 1 }, '/potId subject /pots'],
  [{ key: 'a' }, '/key subject /pots'],
  [{ pot: 1 }],
  [{ items: [{ id: 1 }] }, '/items/0/id reference'],
  [{ replacesUserId: 1 }, '/replacesUserId reference /users'],
]);

checkBodies(`PUT /pots ${takes('id: integer')}`, [[{ pot: 1 }]]);

checkBodies('POST /pots/{id}/assign', [
  [{ id: 1 }, '/id reference'],
  [{ potId: 1 }, '/potId subject /pots'],
  [{ pot: 1 }],
  [{ target: 1 }, '/target reference /pots'],
  [{ target: 'shelf' }],
  [{ target: 1.5 }],
  [{ targetVersion: 1.5 }],
  [{ to: 1 }],
  [[1], '/0 reference'],
  [1],
]);

checkBodies('POST /pots/{id}/merge', [
  [{ to: 1 }, '/to reference /pots'],
  [{ mergeInto: 'a' }, '/mergeInto reference /pots'],
  [{ count: 1 }],
  [{ into: 1.5 }],
]);

checkBodies('POST /pots/purge', [
  [[1], '/0 subject /pots'],
  [{ pots: [1] }, '/pots/0 subject /pots guessed'],
  [{ items: [{ id: 1 }] }, '/items/0/id subject /pots'],
]);

checkBodies(`PATCH /pots ${takes('filter: object')}`, [
  [{ filter: { colour: 'red' } }, '/filter/colour subject'],
  [{ filter: { userId: 1 } }, '/filter/userId subject /users'],
  [{ userId: 1 }, '/userId reference /users'],
]);

checkBodies('POST /jobs/stop', [[{ job: 1 }, '/job reference'], [{ job: 'a' }], [{ after: 1 }], [[1], '/0 subject']]);
checkBodies('PUT /jobs/mode', [[{ job: 1 }]]);
checkBodies('POST /login', [[{ userId: 1 }]]);
checkBodies('POST /search', [[{ page: 1 }, undefined, crud('/pages')]]);

checkBodies(`POST /books (runner): { links: { maker: /users, potId: false, first: /books } }, ${CREATED}`, [
  [{ maker: 'Ann Lee' }, '/maker reference /users'],
  [{ maker: '/users/1' }, '/maker reference /users by url'],
  [{ about: { maker: { id: 1 } } }, '/about/maker/id reference /users'],
  [{ maker: { age: 1 } }],
  [{ first: 1 }, '/first reference /books'],
  [{ potId: 1 }],
  [{ constructor: 1 }],
]);
checkBodies('POST /smash (runner): { effect: delete, collection: /pots, links: { which: /pots, who: /users } }', [
  [{ which: 1 }, '/which subject /pots'],
  [{ who: 1 }, '/who reference /users'],
]);
checkBodies('POST /pots/{id}/swap (runner): { links: { which: /pots } }', [[{ which: 1 }, '/which reference /pots']]);

describe('of several collections of one name, a link leads to', () => {
  const table = [
    [
      'the one under the same item',
      '/pots/{id}/lids',
      'POST /pots/{id}/fire',
      crud('/v2/lids'),
      crud('/pots/{id}/lids', 'lid'),
    ],
    ["none under another's item", '/lids', 'POST /v2/fire', crud('/pots/{id}/lids', 'lid'), 'GET /lids/{id}'],
    ['one that can give an item', '/v2/lids', 'POST /fire', 'GET /lids/{id}', 'GET /v2/lids'],
    ['one that can make an item', '/v2/lids', 'POST /fire', 'GET /lids/{id}', `POST /v2/lids ${CREATED}`],
    ['the one on the same branch', '/v2/lids', 'POST /v2/fire', crud('/v1/lids'), crud('/v2/lids'), crud('/v3/lids')],
    ['the shorter path', '/v2/lids', 'POST /fire', crud('/v1/old/lids'), crud('/v2/lids')],
    ['the first of equals', '/v1/lids', 'POST /fire', crud('/v1/lids'), crud('/v2/lids')],
  ];
  for (const [title, path, line, ...others] of table) {
    it(title, () => assert.equal(linksOf([others, line], { body: { lidId: 1 } }).at(-1).collection.path, path));
  }
});

describe('the links in a query and in headers', () => {
  const header = (name) => [`GET /stock headers: { ${name}: string }`, { headers: { [name]: '1' } }];
  const table = [
    [`GET /pots ${query('id: integer')}`, { query: { id: 1 } }, 'query id subject /pots'],
    [`GET /tags ${query('name: string')}`, { query: { name: 'a' } }],
    [`GET /stock ${query('pot: number')}`, { query: { pot: 1 } }, 'query pot reference /pots guessed'],
    ['DELETE /pots headers: { X-Id: integer }', { headers: { 'X-Id': 1 } }, 'header X-Id subject /pots'],
    ['GET /pots headers: { X-Pot-Id: integer }', { headers: { 'X-Pot-Id': 1 } }, 'header X-Pot-Id subject /pots'],
    [`GET /pots/{id} ${query('id: integer')}`, { query: { id: 1 } }, 'query id reference'],
    [
      `GET /stock ${query('n: string, pot: integer | nil')}`,
      { query: { pot: '1' } },
      'query pot reference /pots guessed',
    ],
    [`GET /stock ${query('potIds: "integer[]"')}`, { query: { potIds: [1] } }, 'query potIds reference /pots'],
    [`GET /stock ${query('potId: { type: integer, enum: [1] }')}`, { query: { potId: 1 } }],
    ['GET /stock', { query: { potId: 1 } }],
    ['GET /stock queryString: object', { query: { potId: 1 } }, 'query potId reference /pots'],
    ['GET /stock queryString: object', { headers: { 'X-Pot-Id': 1 } }],
    [`DELETE /pots ${query('"colour?": string')}`, { query: { colour: 'red' } }, 'query colour subject'],
    [`DELETE /pots ${query('"colour?": string')}`, { body: { colour: 'red' } }],
    [...header('X-Pot-Id'), 'header X-Pot-Id reference /pots'],
    header('X-Tag'),
    header('X-Session-Id'),
    header('X-Request-Pot-Id'),
  ];
  for (const [line, request, expected] of table) {
    it(`are [${expected}] for ${line} with ${JSON.stringify(request)}`, () => {
      const links = linksOf(line, request).filter(({ part }) => part !== 'uri');
      assert.deepEqual(links.map(write), expected ? [expected] : []);
    });
  }
});

describe('a link may be left out', () => {
  const depthOf = (declaration, request, ...others) =>
    linksOf([others, `POST /books ${declaration}, ${CREATED}`], request).map(({ optionalDepth }) => optionalDepth);
  const table = [
    [takes('potId: integer'), { body: { potId: 1 } }, undefined],
    [takes('"potId?": integer'), { body: { potId: 1 } }, 1],
    [takes(`"on?": ${object('potId: integer')}`), { body: { on: { potId: 1 } } }, 1],
    [takes(`"on?": { items: ${object('"potId?": integer')} }`), { body: { on: [{ potId: 1 }] } }, 3],
    [query('"potId?": integer'), { query: { potId: 1 } }, 1],
    [query('potId: integer'), { query: { potId: 1 } }, undefined],
  ];
  for (const [declaration, request, depth] of table) {
    it(`at depth ${depth} of ${declaration}`, () => assert.deepEqual(depthOf(declaration, request), [depth]));
  }

  it('as a member of a union says', () => {
    const types = `types: { Loose: ${object('"potId?": integer')} }`;
    assert.deepEqual(depthOf('body: Loose | nil', { body: { potId: 1 } }, types), [1]);
  });

  it('as the subtype says that the body names', () => {
    const types = `types: { Book: { discriminator: kind, properties: { kind: string } },
      Novel: { type: Book, properties: { potId: integer } }, Manual: { type: Book, properties: { "potId?": integer } } }`;
    const depths = ['Novel', 'Manual'].flatMap((kind) => depthOf('body: Book', { body: { kind, potId: 1 } }, types));
    assert.deepEqual(depths, [undefined, 1]);
  });
});
