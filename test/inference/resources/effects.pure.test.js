import assert from 'node:assert/strict';
import { answers, apiOf, CREATED, crud, object, query, takes, titleOf } from './kit.js';

const OK = answers(200);
const SILENT = answers(204);
const LIST = answers(200, '"object[]"');
const RECORD = answers(200, object('on: boolean'));

/** Each row: the effect and its collection, the operation, and what else the API has beside `/pots`. */
function check(table) {
  for (const [expected, line, ...others] of table) {
    it(`is ${expected} for ${titleOf(line, others)}`, () => {
      const { effect, collection } = apiOf(crud('/pots'), others, line).role;
      assert.equal(collection ? `${effect} ${collection.path}` : effect, expected);
    });
  }
}

describe('the effect, and its collection,', () => {
  describe('of what may create', () =>
    check([
      ['create /pots', 'POST /pots'],
      ['create /pots', 'POST /pots/new'],
      ['create /pots', 'POST /addPot'],
      ['create /lids', 'POST /lids/new'],
      ['create /pots/{id}/add', `POST /pots/{id}/add ${CREATED}`],
      ['action /pots', 'POST /pots/{id}/add'],
      ['create /addLid', `POST /addLid ${CREATED}`],
      ['unknown', 'POST /addLid'],
      ['unknown', 'POST /lids/addSpare'],
      ['unknown /pots', 'POST /pots/create-or-get'],
      ['create /lids', `POST /lids ${CREATED}`],
      ['create /lids', `POST /lids ${answers(202)}`],
      ['unknown', `POST /lids ${OK}`],
      ['unknown', `POST /inbox ${takes('text: string')}, ${answers(202)}`],
      ['unknown', `POST /inbox ${CREATED}`],
      ['create /inbox', `POST /inbox ${answers(201, 'object')}`],
      ['create /inbox', 'POST /inbox responses: { 201: { headers: { Location: string } }, 400: }'],
      ['unknown', 'POST /inbox responses: { 201: , 400: { body: object } }'],
      ['setting', `POST /inbox ${takes('text: string')}, ${CREATED}`, `GET /inbox ${RECORD}`],
      ['setting', `POST /limits ${CREATED}`, `GET /limits ${RECORD}`],
      ['action /pots', `POST /pots/{id}/glaze ${takes('colour: string')}, ${CREATED}`],
      ['setting', `POST /settings ${CREATED}`],
      ['create /settings', `POST /settings ${CREATED}`, 'DELETE /settings/{id}'],
      ['create /price-lists', 'POST /price-lists', 'GET /price-lists/{id}'],
      ['create /stop', 'POST /stop', 'GET /stop/{id}'],
      ['create /batch/lids', `POST /batch/lids ${CREATED}`],
      ['create /bulk', 'POST /bulk', 'DELETE /bulk/{id}'],
      ['create /stock', `POST /stock ${OK}`, `GET /stock ${LIST}`],
      ['action /pots', `POST /pots ${takes('ids: "integer[]"')}`],
      ['create /pots', `POST /pots ${takes('id: integer')}`],
      ['create /pots', `POST /pots ${takes('filters: object')}`],
      ['bulk /pots', 'POST /pots body: { example: { action: delete } }'],
      ['create /pots', `POST /pots body: { example: { action: delete } }, ${CREATED}`],
      ['create /pots', 'POST /pots body: { example: { action: show, title: delete } }'],
      ['create /lids', `PUT /lids ${CREATED}`, 'GET /lids/{id}'],
      ['setting', `PUT /lids ${CREATED}`, 'GET /lids'],
      ['bulk /lids', 'PUT /lids responses: { 200: , 201: }', 'GET /lids/{id}'],
      ['bulk /lids', 'PUT /lids responses: { 201: , 204: }', 'GET /lids/{id}'],
      ['bulk /lids', `PUT /lids body: "object[]", ${CREATED}`, 'GET /lids/{id}'],
      ['bulk /lids', `PATCH /lids ${CREATED}`, 'GET /lids/{id}'],
      ['bulk /pots', `PUT /pots ${CREATED}`],
      ['create /lids', `POST /lids/{id} ${CREATED}`],
      ['action /lids', `POST /lids/{id} ${CREATED}`, 'PUT /lids/{id}'],
      ['action /lids', 'POST /lids/{name}', 'GET /lids/{name}', 'DELETE /lids/{name}'],
      ['create /lids', 'PUT /lids/{lidKey}', 'GET /lids/{lidKey}', 'DELETE /lids/{lidKey}'],
      ['update /lids', 'PUT /lids/{name}', 'GET /lids/{name}'],
      ['update /lids', 'PUT /lids/{name}', 'DELETE /lids/{name}'],
      ['update /lids', 'PUT /lids/{id}/{name}', 'GET /lids/{id}/{name}', 'DELETE /lids/{id}/{name}'],
    ]));

  describe('of a create under one item, for items that live on their own,', () => {
    const NOTE = `POST /pots/{id}/notes ${takes('text: string')}, ${CREATED}`;
    check([
      ['create /notes', NOTE, 'DELETE /notes/{id}'],
      ['create /pots/{id}/notes', NOTE, 'GET /notes'],
      ['create /pots/{id}/notes', NOTE, 'DELETE /lids/{id}/notes/{noteId}'],
      ['create /pots/{id}/notes', NOTE, crud('/notes')],
      ['create /pots/{id}/notes', NOTE, 'DELETE /notes/{id}', 'DELETE /pots/{id}/notes/{noteId}'],
      ['create /pots/{id}/notes', `POST /pots/{id}/notes ${CREATED}`, 'DELETE /notes/{id}'],
      [
        'create /pots/{id}/notes',
        `POST /pots/{id}/notes ${takes('noteId: integer')}, ${CREATED}`,
        'DELETE /notes/{id}',
      ],
      ['action /pots', `POST /pots/{id}/note ${takes('text: string')}, ${CREATED}`, 'DELETE /notes/{id}'],
      ['create /v2/notes', `POST /v2/notes ${takes('text: string')}, ${CREATED}`, 'DELETE /notes/{id}'],
    ]);
  });

  describe('of what may only ask', () =>
    check([
      ['read /pots', 'GET /pots'],
      ['read /pots', 'HEAD /pots/{id}'],
      ['read /pots', 'GET /pots/{id}/lid'],
      ['read /pots', 'OPTIONS /pots/{id}/delete'],
      ['read /pots', 'GET /pots/{id}/delete', 'POST /pots/{id}/delete'],
      ['bulk /pots', 'GET /pots/purge'],
      ['unknown', `GET /clearCache ${SILENT}`],
      ['read', `GET /last-reset ${SILENT}`],
      ['unknown', `GET /manage ${query('cmd: { default: restart, required: true }')}`],
      ['unknown', `GET /manage ${query('op: { example: purge }')}`],
      ['read', `GET /manage ${query('topic: { example: purge }')}`],
      ['unknown', `GET /sql ${query('"q?": { example: DROP TABLE pots }')}`],
      ['read', `GET /sql ${query('q: { example: how to drop table salt }')}`],
      ['query /pots', `POST /pots ${takes('filter: object, limit: integer')}, ${LIST}`],
      ['create /pots', `POST /pots ${takes('filter: object')}, ${answers(201, '"object[]"')}`],
      ['create /pots', `POST /pots ${takes('name: string')}, ${LIST}`],
      ['action /pots', `POST /pots/{id} ${takes('filter: object')}, ${LIST}`],
      ['unknown /pots', `POST /pots/archive ${takes('filter: object')}, ${LIST}`],
      ['query /pots', `POST /pots/{id}/preview ${OK}`],
      ['query', 'POST /pot-search'],
      ['unknown', 'POST /address-check'],
      ['unknown', `POST /search ${CREATED}`],
      ['unknown', `POST /search ${OK}`, 'PUT /search'],
      ['unknown', `POST /search ${OK}`, 'DELETE /search'],
      ['unknown', `PUT /search ${OK}`],
      ['unknown', `PATCH /validate ${OK}`],
      ['unknown', `POST /query ${takes('query: { example: "mutation { wipe }" }')}`],
      ['unknown', 'POST /query body: { example: { request: { sql: "update pots set a = 1" } } }'],
      ['unknown', 'POST /query body: { text/plain: { example: "  INSERT  INTO pots VALUES (1)" } }'],
    ]));

  describe('of a write at or below an item', () =>
    check([
      ['delete /pots', 'DELETE /pots/{id}'],
      ['update /pots', 'PATCH /pots/{id}'],
      ['action /pots', 'POST /pots/{id}'],
      ['delete /pots', 'POST /pots/{id}/remove'],
      ['action /pots', 'POST /pots/{id}/remove-lid'],
      ['delete /pots', 'POST /pots/{id}:delete'],
      ['action /pots', 'POST /pots/{id}/lid/remove'],
      ['update /pots', 'PATCH /pots/{id}/lid'],
      ['update /pots', 'PUT /pots/{id}/rename'],
      ['action /pots', 'PUT /pots/{id}/archive'],
      ['action /pots', 'POST /pots/{id}/rename'],
      ['action /lids', 'POST /lids/{id}/polish', 'DELETE /lids/{id}'],
      ['action /lids', 'POST /lids/{id}/polish', `POST /lids ${CREATED}`],
      ['unknown', 'POST /lids/{id}/polish', 'GET /lids/{id}'],
      ['delete /pots/{id}/lids', 'DELETE /pots/{id}/lids/{lidId}'],
      ['bulk /pots/{id}/lids', 'DELETE /pots/{id}/lids', 'GET /pots/{id}/lids'],
      ['bulk /pots/{id}/lids', 'PUT /pots/{id}/lids', 'GET /pots/{id}/lids'],
      ['setting', 'PUT /config/{section}'],
      ['update /config', 'PUT /config/{id}', 'DELETE /config/{id}'],
      ['update /pots/{id}/config', 'PUT /pots/{id}/config/{section}'],
    ]));

  describe('of a write at or beside a collection', () =>
    check([
      ['delete /pots', `DELETE /pots ${query('id: integer')}`],
      ['delete /pots', 'DELETE /pots headers: { X-Pot-Id: integer }'],
      ['delete /pots', `DELETE /pots ${query('id: integer, "colour?": string')}`],
      ['delete /lids', `DELETE /lids ${query('code: string')}`, 'GET /lids/{code}'],
      ['bulk /pots', `DELETE /pots ${query('"id?": integer')}`],
      ['bulk /pots', `DELETE /pots ${query('colour: string')}`],
      ['bulk /pots', `DELETE /pots ${query('lidId: integer')}`],
      ['bulk /pots', `DELETE /pots ${takes('id: integer, "filter?": object')}`],
      ['delete /pots', 'POST /deletePot body: { example: { id: 1 } }'],
      ['bulk /pots', 'POST /deleteAllPots'],
      ['update /pots', `PATCH /pots ${takes('potId: integer')}`],
      ['update /pots', `POST /pots/update ${takes('id: integer')}`],
      ['bulk /pots', 'POST /pots/update'],
      ['action /pots', `POST /pots/archive ${takes('id: integer')}`],
      ['action /pots', `PUT /pots/archive ${takes('id: integer')}`],
      ['action /pots', `DELETE /pots/archive ${takes('id: integer')}`],
      ['unknown /pots', 'POST /pots/archive'],
      ['bulk /pots', `POST /pots/purge ${takes('id: integer')}`],
      ['unknown /pots', `POST /pots/restart ${takes('id: integer')}`],
      ['bulk /pots', 'DELETE /pots/all'],
      ['bulk /limits', 'DELETE /limits', 'GET /limits'],
      ['bulk /limits', `PATCH /limits ${query('"colour?": string')}`, 'GET /limits'],
      ['delete /lids', `DELETE /lids ${query('row: string')}`, 'GET /lids/{shelf}/{row}'],
      ['update /limits', `PATCH /limits ${takes('id: integer')}`, 'GET /limits'],
      ['bulk /limits', 'PATCH /limits', 'GET /limits', `POST /limits ${CREATED}`],
    ]));

  describe('of a write to the server itself', () =>
    check([
      ['setting', 'DELETE /banner', 'PUT /banner'],
      ['unknown', 'DELETE /banner'],
      ['bulk', 'DELETE /logs'],
      ['unknown', 'PUT /reindex'],
      ['setting', 'PUT /sync', 'GET /sync'],
      ['unknown', 'POST /sync', 'GET /sync'],
      ['unknown', 'PUT /shutdown', `GET /shutdown ${OK}`],
      ['unknown', 'PUT /reset', `GET /reset ${OK}`],
      ['unknown', 'PUT /delete', `GET /delete ${OK}`],
      ['setting', 'POST /log-level'],
      ['unknown', 'POST /ping'],
    ]));

  describe('that the user states', () =>
    check([
      ['create /pots', 'PUT /pots/{id} (runner): { effect: create }'],
      ['create /pots', 'POST /pots/copy (runner): { effect: create }'],
      ['create /throw', 'POST /throw (runner): { effect: create }'],
      ['update /pots', 'POST /pots/archive (runner): { effect: update }'],
      ['create /pots', `POST /lids (runner): { collection: /pots }, ${CREATED}`],
      ['query /pots', `POST /pots (runner): { effect: query }, ${CREATED}`],
      ['delete /pots', 'POST /smash (runner): { effect: delete, collection: /pots }'],
      ['delete /lids', 'POST /lids/{id}/smash (runner): { effect: delete }'],
      ['setting', 'POST /lids/{id}/smash (runner): { effect: setting }'],
      [
        'delete /pots/{id}/lids',
        'POST /smash (runner): { effect: delete, collection: "/pots/{x}/lids" }',
        'GET /pots/{id}/lids',
      ],
    ]));
});

describe('the inputs that narrow a write', () => {
  const table = [
    [`DELETE /pots ${query('id: integer, "colour?": string')}`, ['query id required id', 'query colour']],
    [`DELETE /pots ${query('"filter[colour]?": { default: red }')}`, ['query filter[colour]']],
    [`DELETE /pots ${query('"broken?": boolean, "size?": { default: big }, "reason?": string')}`, []],
    [`DELETE /pots ${query('"ownerId?": integer, shopId: integer, "client_id?": string')}`, ['query ownerId']],
    ['DELETE /pots headers: { X-Pot-Id: integer, X-Trace-Id: string }', ['headers X-Pot-Id required id']],
    [`PATCH /pots ${takes('"ids?": array, where: object, colour: string')}`, ['body ids id', 'body where required']],
    [`POST /pots/remove ${query('"colour?": string')}`, ['query colour']],
    [`POST /pots/update ${query('"colour?": string')}`, []],
    [`POST /pots/remove ${query('id: integer')}`, ['query id required id']],
    [`POST /pots/update ${query('"pot?": string')}`, []],
    [`POST /pots/archive ${query('"potId?": integer, "pot?": string')}`, ['query potId id', 'query pot']],
    [`PATCH /pots/{id}/lids ${takes('id: integer')}`, []],
    [
      `PUT /reindex ${query('"potId?": integer, "pot?": string, "depth?": integer, pots: string')}`,
      ['query potId', 'query pot'],
    ],
    [`DELETE /pots/{id} ${query('"colour?": string')}`, []],
    [`GET /pots ${query('"id?": integer')}`, []],
    [`POST /pots ${takes('id: integer')}`, []],
  ];
  const write = ({ part, name, isRequired, isId }) =>
    [part, name, isRequired && 'required', isId && 'id'].filter(Boolean).join(' ');
  for (const [line, expected] of table) {
    it(`are [${expected}] for ${line}`, () =>
      assert.deepEqual(apiOf(crud('/pots'), line).role.selectors.map(write), expected));
  }
});

describe('a write below an item', () => {
  it('selects by its inputs where its collection is not the item in its path', () => {
    const { role } = apiOf(crud('/pots'), crud('/lids'), `POST /pots/{id}/deleteLid ${takes('lidId: integer')}`);
    assert.deepEqual(
      [role.effect, role.collection.path, role.selectors.map(({ name }) => name)],
      ['delete', '/lids', ['lidId']],
    );
  });
});

describe('what shows a change, and what puts a setting back,', () => {
  const BODY = takes('on: boolean');
  const SKIP = '(runner): { skip: not now }';
  const table = [
    [['GET /pots/{id}', 'POST /pots/{id}'], 'GET /pots/{id}'],
    [['GET /pots/{id}', `PUT /pots/{id} ${BODY}`], 'GET /pots/{id}'],
    [['GET /pots', `PUT /pots ${BODY}`, 'GET /pots/{id}']],
    [['GET /pots/{id}', 'GET /pots', `PUT /pots ${BODY}`]],
    [['GET /theme', `PATCH /theme ${BODY}`], 'GET /theme', 'PATCH /theme'],
    [['GET /theme', `PUT /theme ${BODY}`, 'POST /theme'], 'GET /theme', 'PUT /theme'],
    [['GET /theme', `PUT /theme ${BODY}`, `DELETE /theme ${BODY}`], 'GET /theme', 'PUT /theme'],
    [['GET /theme', `PUT /theme ${BODY}, ${SKIP}`, 'DELETE /theme'], 'GET /theme'],
    [['GET /theme', 'PUT /theme'], 'GET /theme'],
    [[`GET /theme ${SKIP}`, `PUT /theme ${BODY}`]],
    [[`PUT /theme ${BODY}`]],
    [['GET /theme (runner): { effect: setting }']],
  ];
  for (const [lines, reader, restorer] of table) {
    it(`are ${reader} and ${restorer} for ${titleOf(lines)}`, () => {
      const { role } = apiOf(lines);
      assert.deepEqual([role.reader?.key, role.restorer?.key], [reader, restorer]);
    });
  }
});
