// What a contract must show before a request counts as harmless.
import assert from 'node:assert/strict';
import { answers, apiOf, CREATED, crud, object, query, takes, titleOf } from './kit.js';

const OK = answers(200);
const LATER = answers(202);
const SILENT = answers(204);
const LIST = answers(200, '"object[]"');
const RECORD = answers(200, object('id: integer'));
const FILTER = takes('filter: object');

const words = (text) => text.trim().split(/\s+/);

/** Each row: what `read` should give, the operation, and what else the API has beside `/pots`. */
function check(read, table) {
  for (const [expected, line, ...others] of table) {
    it(`is ${expected} for ${titleOf(line, others)}`, () =>
      assert.equal(read(apiOf(crud('/pots'), others, line)), expected));
  }
}

const effectOf = ({ role }) => role.effect;

describe('the proof of a create', () => {
  const proofOf = ({ role: { effect, doubt } }) => {
    assert.equal(effect, 'create');
    return doubt ? (doubt.isEndedByList ? 'left to the list' : 'missing') : 'there';
  };
  const collections = (expected, names) =>
    words(names).map((name) => [expected, `POST /${name} ${CREATED}`, `GET /${name}/{id}`]);
  check(proofOf, [
    ['there', `POST /lids ${CREATED}`],
    ['there', 'POST /lids responses: { 202: { headers: { location: string } } }'],
    ['there', 'POST /lids', `GET /lids ${LIST}`],
    ['there', 'POST /lids', 'GET /lids/{id}'],
    ['there', 'POST /pots/new'],
    ['there', 'POST /lids (runner): { effect: create }'],
    ['there', 'POST /purges (runner): { effect: create }'],
    ['left to the list', 'POST /lids', 'GET /lids'],
    ['missing', 'POST /lids', 'GET /lids (runner): { skip: not now }'],
    ['missing', `POST /lids ${LATER}`],
    ['missing', 'POST /lids/new'],
    ['missing', 'POST /purges', 'GET /purges'],
    ...collections(
      'missing',
      `purges imports import migrations restores restorations rollbacks resets deletions removals merges syncs reindexes
      bulk-updates batch-jobs password-resets cancellations data-purges purge-jobs deletionRequests revocations closures
      refunds`,
    ),
    ...collections(
      'there',
      `exports searches orders blocks copies runs submissions updates shipments stops batches presets jobs import-templates
      export-jobs pull-requests bulk-orders`,
    ),
  ]);
});

describe('the effect of a POST with a word for a question', () =>
  check(effectOf, [
    ...words(`/pots/search /_search /search.json /pots:search /pots.search /searchPots /pot-search /listPots
      /validatePot /pots/findByColour /getPotById`).map((path) => ['query', `POST ${path} ${OK}`]),
    ...words(`/count-adjustment /preview-deployment /preview-pot /pot-check /list-pot /searchLids /saved-search`).map(
      (path) => ['unknown', `POST ${path} ${OK}`],
    ),
    ['unknown', `POST /lookup ${LATER}`],
    ['query', `POST /searchLids ${FILTER}, ${LIST}`],
    ['query', `POST /pots/filter ${FILTER}, ${LIST}`],
    ['query', 'POST /check-quota (runner): '],
    ['unknown', `POST /pots/reprice ${FILTER}, ${LIST}`],
    ['unknown', `POST /purges ${FILTER}, ${LIST}`],
    ['action', `POST /validatePot ${takes('potId: integer')}`],
    ['action', `POST /pots/{id}/count-adjustment ${OK}`],
    ['setting', 'POST /health-check', `GET /health-check ${RECORD}`],
  ]));

describe('the effect of a GET', () => {
  const gets = (effect, paths) => words(paths).map((path) => [effect, `GET ${path} ${OK}`]);
  check(effectOf, [
    ...gets('action', '/pots/{id}/unlock /pots/{id}/stop /pots/{id}/archive /pots/{id}/unpublish /pots/{id}:cancel'),
    ...gets(
      'unknown',
      `/restartServer /cache/clear-expired /catalog/reindex /delete/{id} /force_sync /clearcache /cache-clear /reset.php
      /pots/unlock/{id} /pots/stop/{id} /deletePot/{id} /cache/flush/all /stopServer /lockPot /clear-history /resync
      /send-reminders`,
    ),
    ...gets(
      'read',
      `/cache/stats /pots/{id}/export /update-history /lock-status /stop-words /last-run /blocks/{id} /block/{id} /stop/{id}
      /archive /pots/archive /pots/new /pots/create /pots/{id}/edit /index /restart-count /pots/{id}/can-delete /add-ons
      /reset-status /publish-history /pots/deleted /clearance /publishers /address /release /pots/all /change-log
      /restore-points /pots/{id}/preview-delete /repo/archive /settings /report`,
    ),
    ['action', 'HEAD /pots/{id}/unlock'],
    ['unknown', `GET /import-catalog ${SILENT}`],
    ['read', `GET /pots/{id}/refund ${RECORD}`],
    ['read', `GET /pots/{id}/archive ${answers(200, '{ application/zip: }')}`],
    ['read', `GET /sync ${LIST}`],
    ['read', 'GET /pots/{id}/lock', 'PUT /pots/{id}/lock'],
    ['read', 'GET /sync', 'GET /sync/status'],
    ['read', 'GET /restore/{id}', 'POST /restore'],
    ['read', 'GET /restartServer (runner): { effect: read }'],
    ['read', 'GET /start (runner): { capture: { job: /id } }'],
    ['unknown', 'GET /reindex', 'GET /reindex/status'],
    ['bulk', `GET /pots/purge ${LIST}`],
  ]);

  it('serves as no list and no read where it commands', () => {
    const { model } = apiOf('GET /resend-invites', 'GET /delete/{id}', 'GET /lids (runner): { effect: unknown }');
    assert.deepEqual(
      model.collections.flatMap(({ list, read }) => list ?? read ?? []),
      [],
    );
  });
});

describe('what an address picks', () => {
  const USERS = crud('/users');
  const pickOf = ({ model, operation, role }) => {
    const { borrows } = model.linksOf(operation, { query: [], headers: [] }).at(-1);
    return [role.effect, role.collection.path, borrows && `by ${borrows.path}`].filter(Boolean).join(' ');
  };
  check(pickOf, [
    ['bulk /pots by /users', 'DELETE /pots/by-user/{id}', USERS],
    ['bulk /pots by /users', 'DELETE /pots/user/{id}', USERS],
    ['bulk /pots by /users', 'PUT /pots/user/{user}', USERS],
    ['bulk /pots by /users', 'DELETE /pots/byUserId/{id}', USERS],
    ['bulk /pots by /users', 'DELETE /pots/by-owner/{id}', USERS],
    ['bulk /pots by /users', 'DELETE /pots/by-user/{id}', USERS, `GET /pots/by-user/{id} ${RECORD}`],
    ['bulk /pots by /users', 'DELETE /pots/users/{id}', USERS, `GET /pots/users/{id} ${LIST}`],
    ['bulk /pots by /users', 'DELETE /pots/by-maker/{id} (runner): { links: { id: /users } }', USERS],
    ['read /pots by /users', 'GET /pots/user/{id}', USERS],
    ['bulk /pots', 'DELETE /pots/by-status/{status}'],
    ['bulk /pots', 'DELETE /pots/status/{status}'],
    ['bulk /pots', 'DELETE /pots/by-maker-id/{makerId}'],
    ['bulk /pots', `POST /pots/by-status/{status} ${CREATED}`],
    ['bulk /pots', 'DELETE /pots/by-name/{name}', `GET /pots/by-name/{name} ${LIST}`],
    ['bulk /pots', 'DELETE /pots/maker/{id}', `GET /pots/maker/{id} ${LIST}`],
    ['delete /pots', 'DELETE /pots/by-name/{name}'],
    ['delete /pots', 'DELETE /pots/by-pot-number/{n}'],
    ['delete /pots', 'DELETE /pots/by-external-id/{id}'],
    ['delete /pots', 'DELETE /pots/by-stamp/{stamp}', `GET /pots/by-stamp/{stamp} ${RECORD}`],
    ['delete /pots/users', 'DELETE /pots/users/{id}', USERS],
    ['delete /pots/img', 'DELETE /pots/img/{label}', 'GET /lids/img/{hash}'],
  ]);

  it("is never the collection's own where it picks a group", () => {
    const { role } = apiOf(`POST /pots ${CREATED}`, 'GET /pots/by-user/{id}', 'DELETE /pots/by-user/{id}');
    const { address, read, remove } = role.collection;
    assert.deepEqual([address, read, remove, role.isAtItem], [undefined, undefined, undefined, false]);
  });
});

describe('the filter of a bulk write', () => {
  const filterOf = ({ role }) => role.selectors.map(({ name }) => name).join();
  const controls = words('limit offset page per_page page[size] $top sort sortBy order orderBy format cursor');
  check(filterOf, [
    ['colour', `DELETE /pots ${query([...controls, 'colour'].map((name) => `"${name}?": string`).join(', '))}`],
    ['after,orderId', `DELETE /pots ${query('"after?": datetime, "orderId?": integer')}`],
    ['', `POST /reindex ${query('"page?": integer')}`, crud('/pages')],
  ]);
});

describe('a create in a list', () =>
  check(
    ({ role }) => role.collection.isCreatedInList === true,
    [
      [true, `POST /pots ${answers(200, object('items: array'))}`],
      [false, `POST /pots ${answers(200, object('id: integer, items: array'))}`],
      [
        false,
        `POST /pots ${answers(200, object('items: array'))}`,
        `GET /pots/{id} ${answers(200, object('items: array'))}`,
      ],
      [false, 'POST /pots'],
    ],
  ));
