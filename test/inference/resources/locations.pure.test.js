import assert from 'node:assert/strict';
import { keysInLocation, locate, selfLinkOf } from '../../../dist/inference/resources/locations.js';
import { apiOf } from './kit.js';

describe('the keys in a URL', () => {
  const table = [
    ['GET /boxes/{id}', '/boxes/7/v2', ['7']],
    ['GET /boxes/{id}', '/boxes/7/v12', ['7']],
    ['GET /boxes/{id}', '/api/v1/boxes/7/revisions/3', ['7']],
    ['GET /boxes/{id}', '/Boxes(7)x', undefined],
    ['GET /boxes/{id}', "/Boxes('a=b')", ['a=b']],
    ['GET /boxes/{id}', '/v1/boxes', undefined],
    ['GET /boxes/{id}', '/boxes/v2', ['v2']],
    ['GET /boxes/{id}', '/boxes/7/v2x', undefined],
    ['GET /boxes/{id}', '/boxes/7/dev2', undefined],
    ['GET /boxes/{id}', '/boxes/7/conversions/2', undefined],
    ['GET /boxes/{id}', '/boxes/7/lids/2', undefined],
    ['GET /boxes/{id}', '/boxes/a.json.bak', ['a.json.bak']],
    ['GET /boxes/{id}', '/boxes/a(1)', ['a(1)']],
    ['GET /boxes/{id}', '/Jobs(7)', undefined],
    ['GET /boxes/{id}', '/Boxes(7)/lid', undefined],
    ['GET /boxes/{id}', '/Boxes(7,8)', undefined],
    ['GET /boxes/{id}', 'http://[', undefined],
    ['GET /boxes', '/boxes/7', ['7']],
    ['GET /boxes', '/Boxes(7)', ['7']],
    ["GET /boxes('{id}')", '/boxes(%27a%27)', ['a']],
    ['GET /boxes/{room}/{name}', "/Boxes(Room='a',Name='b=c')", ['a', 'b=c']],
    ['GET /boxes/{room}/{name}', '/boxes/a', undefined],
    ['GET /boxes/{room}/{name}', '/boxes/a/%20', undefined],
    ['GET /boxes/key={key}', '/boxes/key=a', ['a']],
    ['GET /boxes/key={key}', '/boxes/7', undefined],
  ];
  for (const [line, location, keys] of table) {
    it(`are ${keys} for ${location}, with ${line}`, () =>
      assert.deepEqual(keysInLocation(location, 'http://host/boxes/', apiOf(line).role.collection), keys));
  }
});

describe("a record's own URL", () => {
  const table = [
    [{ _links: { self: { href: '/a' } } }, '/a'],
    [{ links: { self: { href: '/a' } } }, '/a'],
    [{ links: { self: '/a' }, href: '/b' }, '/a'],
    [{ '@odata.id': '/a' }, '/a'],
    [{ links: ['/c', { rel: 'owner', href: '/b' }, { rel: 'self', href: '/a' }] }, '/a'],
    [{ _links: [{ rel: 'self', href: '/a' }] }, '/a'],
    [{ links: [{ rel: 'owner', href: '/b' }] }, undefined],
    [{ owner: { href: '/b' }, self: true }, undefined],
    [undefined, undefined],
  ];
  for (const [record, url] of table) {
    it(`is ${url} in ${JSON.stringify(record)}`, () => assert.equal(selfLinkOf(record), url));
  }
});

describe('the item at a URL, anywhere in the contract,', () => {
  const LINES = [
    'GET /{tenant}',
    'GET /notes',
    'GET /notes/{id}',
    'GET /pots/{potId}/notes/{noteId}',
    'GET /lids/{lidId}/',
  ];
  const table = [
    ['https://elsewhere.example/v2/notes/7', '/notes/{id} id,7'],
    ['/pots/1/notes/7', '/pots/{potId}/notes/{noteId} potId,1,noteId,7'],
    ['../lids/7.json', '/lids/{lidId}/ lidId,7'],
    ['/pots/%20/notes/7', '/notes/{id} id,7'],
    ['/notes', undefined],
    ['/jobs/7', undefined],
    ['http://[', undefined],
  ];
  for (const [location, expected] of table) {
    it(`is ${expected} for ${location}, in any order of the resources`, () => {
      for (const lines of [LINES, LINES.toReversed()]) {
        const found = locate(location, 'http://host/pots/1', apiOf(lines).model);
        assert.equal(found && `${found.role.operation.resource} ${[...found.values]}`, expected);
      }
    });
  }
});
