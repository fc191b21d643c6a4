// The rules that turn on what the server has shown, which no forecast can reach.
import assert from 'node:assert/strict';
import { loadContract } from '../../../dist/index.js';
import { idsAsPlanned } from '../../../dist/run/cases/ids.js';
import { createPlan } from '../../../dist/run/plan/plan.js';
import { holdOf } from '../../../dist/run/safety/holds.js';
import { createProject, raml10 } from '../../support/project.js';

const ID = '{ type: integer, example: 3 }';
const body = (properties) => `body: { properties: { ${properties} } }`;
const RAML = raml10(`
  /rooms/{name}: { get: , delete: , put: { ${body('name: string')}, responses: { 201: } } }
  /pots:
    get:
    post: { ${body('id: integer')}, responses: { 201: } }
    /{potId}:
      delete: { queryParameters: { "tenantId?": ${ID} } }
      /lids: { get: , delete: , post: { responses: { 201: } }, "/{lidId}": { delete: } }
  /tenants: { get: }
  /notes: { get: , post: }
  /config/{section}: { get: , put: { ${body('on: boolean')} } }
  /sessions: { post: { (runner): , responses: { 201: } }, "/{sessionId}": { delete: } }`);

describe('a write with evidence', () => {
  let plan;
  before(async () => (plan = createPlan([await loadContract(`${createProject({ 'api.raml': RAML }).root}/api.raml`)])));

  /** `ids` changes the ids by their places. `own` stands for an item of the run's own. */
  function writeOf(key, { ids: changes = {}, name, isValid = true, ...evidence }) {
    const testCase = { ...plan.cases.find(({ id }) => id === key), isValid };
    const ids = idsAsPlanned(testCase.links, testCase.request).map((id) => {
      const { own, ...change } = changes[`${id.link.part} ${id.link.path[0]}`] ?? {};
      const item = own && { collection: id.link.collection, source: 'created', keys: new Map(), ...own };
      return { ...id, ...(own && { source: 'created', item }), ...change };
    });
    const names = ids.filter(({ link }) => link.kind === 'name');
    const newName = names.length > 0 ? { ids: names, state: name } : undefined;
    return { testCase, request: testCase.request, ids, newName, ...evidence };
  }

  const target = { auth: {}, headers: { Authorization: 'Bearer given' } };
  const choiceFor = (write) => {
    const hold = holdOf(write, { plan, target });
    return hold ? (hold.liftedBy ?? 'never') : 'own';
  };
  const [own, example, values] = [{ own: {} }, { source: 'example' }, { source: 'values' }];
  const probe = (value) => ({ source: 'probe', value });
  const room = (uri, inBody = uri) => ({ 'uri name': uri, 'body name': inBody });

  for (const [what, key, given, expected] of [
    ['a free made-up name', 'PUT /rooms/{name}', { name: 'free' }, 'own'],
    ['an unproved made-up name', 'PUT /rooms/{name}', {}, 'never'],
    ["an unproved name of the contract's", 'PUT /rooms/{name}', { ids: room(example) }, 'all'],
    ["an unproved name of the user's in the path", 'PUT /rooms/{name}', { ids: room(values) }, 'all'],
    ['a taken name', 'PUT /rooms/{name}', { ids: room(example), name: 'taken' }, 'all'],
    ["a probe's second name in the body", 'PUT /rooms/{name}', { ids: room({}, probe('~')), name: 'free' }, 'all'],
    ["an unproved id of the user's in the body", 'POST /pots', { ids: { 'body id': values } }, 'own'],
    ['an unproved made-up id in the body', 'POST /pots', {}, 'all'],
    ["a probe's free whole number", 'POST /pots', { ids: { 'body id': probe(0) }, name: 'free' }, 'own'],
    ["a probe's unproved whole number", 'POST /pots', { ids: { 'body id': probe(0) } }, 'never'],
    ["a probe's fraction", 'POST /pots', { ids: { 'body id': probe(1.5) }, name: 'free' }, 'never'],
    ['a text that a listed item has', 'POST /pots', { name: 'free', repeatsListed: 'body /sku' }, 'all'],
    ['a POST beside a GET that gave a list', 'POST /notes', {}, 'own'],
    ['a POST beside a GET that gave none', 'POST /notes', { lacksList: true }, 'all'],
    ['an empty section that can be put back', 'PUT /config/{section}', { isVacant: true, isRestorable: true }, 'all'],
    ['a made-up section with data', 'PUT /config/{section}', { isRestorable: true }, 'never'],
    ['an empty section that cannot', 'PUT /config/{section}', { isVacant: true }, 'never'],
    [
      "all lids of the run's pot",
      'DELETE /pots/{potId}/lids',
      { ids: { 'uri potId': own }, listsOnlyOwn: true },
      'own',
    ],
    ['them, where the list shows others', 'DELETE /pots/{potId}/lids', { ids: { 'uri potId': own } }, 'all'],
    [
      "all lids of the user's pot",
      'DELETE /pots/{potId}/lids',
      { ids: { 'uri potId': values }, listsOnlyOwn: true },
      'all',
    ],
    [
      "the run's lid on a listed pot",
      'DELETE /pots/{potId}/lids/{lidId}',
      { ids: { 'uri lidId': own, 'uri potId': { source: 'listed', item: {} } } },
      'own',
    ],
    [
      "the run's lid under a pot that a hook has set",
      'DELETE /pots/{potId}/lids/{lidId}',
      { ids: { 'uri lidId': own, 'uri potId': values } },
      'all',
    ],
    [
      "another's lid on the run's pot",
      'DELETE /pots/{potId}/lids/{lidId}',
      { ids: { 'uri lidId': values, 'uri potId': own } },
      'all',
    ],
    ['a tenant that its create did not have', 'DELETE /pots/{potId}', { ids: { 'uri potId': own } }, 'all'],
    [
      'the tenant of its create',
      'DELETE /pots/{potId}',
      { ids: { 'uri potId': { own: { createdWith: [{ link: { path: ['tenantId'] }, value: 3 }] } } } },
      'own',
    ],
    [
      'its owner in place of a tenant',
      'DELETE /pots/{potId}',
      { ids: { 'uri potId': { own: { createdWith: [{ link: { path: ['ownerId'] }, value: 3 }] } } } },
      'all',
    ],
    ["the end of the run's session", 'DELETE /sessions/{sessionId}', { ids: { 'uri sessionId': own } }, 'own'],
    ["the end of the user's session", 'DELETE /sessions/{sessionId}', { ids: { 'uri sessionId': values } }, 'allow'],
  ]) {
    it(`needs ${expected} for ${what}`, () => assert.equal(choiceFor(writeOf(key, given)), expected));
  }

  it('puts a setting back only at the address that it was changed at', () => {
    const write = writeOf('PUT /config/{section}', {});
    const elsewhere = { ...write.request, uri: [{ name: 'section', value: 'other' }] };
    const choices = [write.request, elsewhere].map((request) => choiceFor({ ...write, request, undoes: write }));
    assert.deepEqual(choices, ['own', 'never']);
  });
});
