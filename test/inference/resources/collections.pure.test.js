import assert from 'node:assert/strict';
import { Model } from '../../../dist/inference/resources/model.js';
import { answers, apiOf, CREATED, crud, object, takes, titleOf } from './kit.js';

const collectionsOf = (lines) => apiOf(lines).model.collections;

describe('the collections of an API', () => {
  const table = [
    [['GET /pots/{id}'], ['/pots']],
    [['GET /pots/{id}/lids/{lidId}'], ['/pots', '/pots/{id}/lids under /pots']],
    [['GET /pots/{id}/lids'], ['/pots', '/pots/{id}/lids under /pots']],
    [['GET /a/{a}/b/{b}/lids'], ['/a', '/a/{a}/b under /a', '/a/{a}/b/{b}/lids under /a/{a}/b']],
    [['GET /pots/{id}', 'DELETE /pots/{potId}'], ['/pots']],
    [['GET /pots.json', 'GET /pots/{id}.json'], ['/pots']],
    [['GET /pots{ext}', 'GET /pots/{id}{ext}'], ['/pots']],
    [['GET /pots/', 'GET /pots/{id}/'], ['/pots']],
    [['GET /Pots', 'GET /Pots({id})'], ['/Pots']],
    [['POST /pots/{id}:fire'], ['/pots']],
    [['GET /pots', 'GET /pot/{id}'], ['/pots']],
    [[`POST /pot ${CREATED}`, 'GET /pot/{id}', 'GET /pots'], ['/pot']],
    [['GET /pots', 'GET /pots/by-name/{name}'], ['/pots']],
    [['GET /pots', 'GET /pots/code/{code}'], ['/pots']],
    [
      ['GET /pots', 'GET /pots/lids/{code}'],
      ['/pots', '/pots/lids'],
    ],
    [
      ['GET /pots', 'GET /pots/code', 'GET /pots/code/{code}'],
      ['/pots', '/pots/code'],
    ],
    [['GET /pots/by-name/{name}'], ['/pots/by-name']],
    [
      ['GET /pots/{id}', 'GET /pots/{id}/code/{code}'],
      ['/pots', '/pots/{id}/code under /pots'],
    ],
    [['GET /', 'GET /code/{code}'], ['/code']],
    [
      ['GET /pot', 'GET /pot/{id}', 'GET /pots', 'GET /pots/{id}'],
      ['/pot', '/pots'],
    ],
    [
      ['GET /parts', 'GET /parties/{id}'],
      ['/parties', '/parts'],
    ],
    [
      ['GET /v1/pots', 'GET /v2/pot/{id}'],
      ['/v1/pots', '/v2/pot'],
    ],
    [['GET /{tenant}/pots'], ['/', '/{tenant}/pots under /']],
    [['GET /health'], []],
    [['GET /pots.v1/{id}'], ['/pots.v1']],
    [['GET /pots.{ext}', 'GET /pots/{id}'], ['/pots']],
    [
      ['GET /pots/{id}', 'GET /pots/{id}/{side}'],
      ['/pots', '/pots/{id} under /pots'],
    ],
    [['GET /settings'], []],
    [['GET /list-pots'], []],
    [[`GET /stock ${answers(200, '"string[]"')}`], ['/stock']],
    [[`GET /stock ${answers(200, '{ example: [1] }')}`], ['/stock']],
    [[`GET /stock ${answers(200, object('items: array, total: integer'))}`], ['/stock']],
    [[`GET /stock ${answers(200, '{ example: { data: [], total: 0 } }')}`], ['/stock']],
    [[`GET /stock ${answers(200, object('_embedded: object'))}`], ['/stock']],
    [[`GET /pot ${answers(200, object('pots: array'))}`], ['/pot']],
    [[`GET /stock ${answers(200, object('data: object'))}`], []],
    [[`GET /stock ${answers(200, object('warnings: array'))}`], []],
    [[`GET /basket ${answers(200, object('id: integer, items: array'))}`], []],
    [[`GET /basket ${answers(200, object('shopId: integer, items: array'))}`], ['/basket']],
    [[`GET /limits ${answers(200, object('most: integer'))}`], []],
  ];
  for (const [lines, expected] of table) {
    it(`are [${expected}] for ${titleOf(lines)}`, () => {
      const found = collectionsOf(lines).map(({ path, parent }) => (parent ? `${path} under ${parent.path}` : path));
      assert.deepEqual(found.sort(), expected);
    });
  }
});

describe("an item's address", () => {
  const table = [
    [['GET /pots/{id}'], '{} id'],
    [['GET /pots/{potId}/lid'], '{} potId'],
    [['GET /pots/{slug}', 'DELETE /pots/{id}'], '{} id'],
    [['DELETE /pots/{id}', 'GET /pots/{slug}'], '{} id'],
    [['PUT /pots/{key}', 'GET /pots/{slug}'], '{} slug'],
    [['DELETE /pots/{potId}/lid', 'PUT /pots/{key}'], '{} key'],
    [['GET /pots', 'GET /pots/by-name/{name}', 'GET /pots/{id}'], '{} id'],
    [['GET /pots', 'GET /pots/by-name/{name}'], 'by-name/{} name'],
    [['GET /pots/key={key}'], 'key={} key'],
    [['GET /pots({id})'], '({}) id'],
    [['POST /pots/{id}:fire'], '{} id'],
    [['GET /pots/{id}', 'GET /pots/{potId}'], '{} id'],
    [['GET /pots/{shelf}/{row}'], '{}/{} shelf,row'],
    [['GET /pots/{shelf}/{row}/{place}'], '{}/{}/{} shelf,row,place'],
    [['GET /pots/{id}', 'GET /pots/{id}/{side}'], '{} id'],
    [['GET /pots/{id}/lid', 'GET /pots/{id}/{side}'], '{} id'],
    [[`POST /pots ${CREATED}`, 'GET /pots/{shelf}', 'DELETE /pots/{shelf}/{row}'], '{}/{} shelf,row'],
    [['GET /pots/{id}', 'DELETE /pots/{id}/{side}'], '{} id'],
    [[`POST /pots ${CREATED}`, 'GET /pots/{id}', 'GET /pots/{id}/{side}'], '{} id'],
    [[...crud('/pots'), 'DELETE /pots/{id}/{side}'], '{} id'],
  ];
  for (const [lines, expected] of table) {
    it(`is ${expected} for ${titleOf(lines)}`, () => {
      const { form, parameters } = collectionsOf(lines).find(({ path }) => path === '/pots').address;
      assert.equal(`${form} ${parameters.map(({ name }) => name)}`, expected);
    });
  }
});

describe("the operations that a run may use on a collection's items", () => {
  const SKIP = '(runner): { skip: not now }';
  const table = [
    [crud('/pots'), { list: 'GET /pots', read: 'GET /pots/{id}', remove: 'DELETE /pots/{id}', creates: 'POST /pots' }],
    [crud('/pots').map((line) => line.replace(/^\S+ \S+/, `$& ${SKIP},`)), { creates: 'POST /pots' }],
    [['PUT /pots/{id}', 'GET /pots/{id}/lid', 'DELETE /pots/{id}/lid'], {}],
    [['DELETE /pots/{id} (runner): { effect: action }'], {}],
    [['POST /pots', 'POST /pots/{id}/delete'], { remove: 'POST /pots/{id}/delete', creates: 'POST /pots' }],
    [['POST /pots', `POST /pots/{id}/delete ${SKIP}`], { creates: 'POST /pots' }],
    [['POST /pots/{id}/delete', 'DELETE /pots/{id}'], { remove: 'DELETE /pots/{id}' }],
    [['GET /pots', `POST /pots/remove ${takes('id: integer')}`], { list: 'GET /pots', remove: 'POST /pots/remove' }],
    [['GET /pots', 'DELETE /pots'], { list: 'GET /pots' }],
    [['GET /pots queryParameters: { action: { enum: [delete] } }'], {}],
    [['HEAD /pots', 'GET /pots'], { list: 'GET /pots' }],
    ...[
      ['/pot/{id}', '/pots/{id}'],
      ['/pots/{id}', '/pot/{id}'],
    ].map((paths) => [
      ['GET /pots', ...paths.flatMap((path) => [`GET ${path}`, `DELETE ${path}`])],
      { list: 'GET /pots', read: 'GET /pots/{id}', remove: 'DELETE /pots/{id}' },
    ]),
    [['GET /pots', 'DELETE /pot/{id}'], { list: 'GET /pots', remove: 'DELETE /pot/{id}' }],
    [
      ['GET /pots/key={key}', 'DELETE /pots/key={key}', 'GET /pots/{id}', 'DELETE /pots/{id}'],
      { read: 'GET /pots/{id}', remove: 'DELETE /pots/{id}' },
    ],
    [['GET /pots/key={key}', 'DELETE /pots/{id}'], { remove: 'DELETE /pots/{id}' }],
    ...[
      ['/pots/by-name/{name}', '/pots/{id}'],
      ['/pots/{id}', '/pots/by-name/{name}'],
    ].map((paths) => [
      ['GET /pots', ...paths.flatMap((path) => [`GET ${path}`, `DELETE ${path}`])],
      { list: 'GET /pots', read: 'GET /pots/{id}', remove: 'DELETE /pots/{id}' },
    ]),
    [['GET /pots', 'GET /pot/{id}'], { list: 'GET /pots', read: 'GET /pot/{id}' }],
    [[`POST /pots ${CREATED}`, 'POST /pots/new'], { creates: 'POST /pots,POST /pots/new' }],
    [[`PUT /pots/{name} ${CREATED}`, `POST /pots ${CREATED}`], { creates: 'POST /pots' }],
  ];
  for (const [lines, expected] of table) {
    it(`are ${JSON.stringify(expected)} for ${titleOf(lines)}`, () => {
      const { list, read, remove, creates } = collectionsOf(lines).find(({ path }) => path === '/pots');
      const found = {
        list: list?.key,
        read: read?.key,
        remove: remove?.key,
        creates: creates.map(({ key }) => key).join(),
      };
      assert.deepEqual(Object.fromEntries(Object.entries(found).filter(([, key]) => key)), expected);
    });
  }
});

describe('an operation with a fault in its declaration', () => {
  it('is not used by a run for ends of its own', () => {
    const { operations } = apiOf(crud('/pots')).model;
    const [{ list, read, remove }] = new Model(operations.map((each) => ({ ...each, faults: [{}] }))).collections;
    assert.deepEqual([list, read, remove], [undefined, undefined, undefined]);
  });
});
