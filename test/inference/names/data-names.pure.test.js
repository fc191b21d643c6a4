import assert from 'node:assert/strict';
import { tellsOfClash } from '../../../dist/inference/names/lifecycle.js';
import * as paging from '../../../dist/inference/names/paging.js';
import * as parts from '../../../dist/inference/names/record-parts.js';
import * as recordings from '../../../dist/inference/names/recordings.js';

describe('the names in records, pages and recordings', () => {
  for (const [test, yes, no] of [
    [parts.isBareId, 'id _id ID', '@id uuid potId identity'],
    [parts.isIssuedId, 'id _id UUID', 'guid potId pot_uuid uuids'],
    [parts.isOwnId, 'uuid pk objectId sys_id', 'potId pot_uuid valid parentObjectId objectIdentity'],
    [parts.isOwnerName, 'owner createdBy _links', 'pot userPot'],
    [parts.isCreationTime, 'created created_at dateCreated creationTime', 'createdBy updatedAt potsCreated'],
    [parts.isChangeTime, 'updatedAt lastModified', 'modifiedBy createdAt'],
    [paging.isTotalName, 'total total_count X-Total-Count @odata.count', 'count totalPages subtotal'],
    [paging.isAnyValue, 'all ANY *', 'small none allowed'],
    [recordings.isBaseSegment, 'api v2 v1beta 2.0', 'apis videos 2'],
    [recordings.isNumberedWord, 'utf-8 step_2', 'p-100 topic-7'],
    [recordings.isAssetJsonPath, '/manifest.json /locales/en.json /a.js.map', '/pots.json /assets/7'],
    [recordings.issuesTokens, '/login /oauth/token /sessions.json', '/tokens/7 /authors'],
    [recordings.precedesToken, 'reset-password verify', 'pots'],
    [recordings.mayHoldPlainSecret, 'password pw apiKey', 'session key'],
    [recordings.isApiHeader, 'X-Shop Stripe-Version Tenant-Id', 'Accept'],
    [recordings.isTransportHeader, 'Cookie X-Forwarded-For traceparent X-Request-Id', 'X-Shop'],
  ]) {
    it(`${test.name} holds for ${yes}, and not for ${no}`, () => {
      assert.deepEqual(`${yes} ${no}`.split(' ').filter(test), yes.split(' '));
    });
  }

  it('tells a value that is taken from one that does not exist', () => {
    const texts = ['name is taken', 'slug already exists', 'the unique key does not exist', 'too short'];
    assert.deepEqual(texts.filter(tellsOfClash), texts.slice(0, 2));
  });

  it('knows the total of a list by its noun', () => {
    const names = ['potsCount', 'pot_count', 'total_pots', 'lidCount', 'pots'];
    assert.deepEqual(
      names.filter((name) => paging.isTotalOf(name, 'pots')),
      names.slice(0, 3),
    );
  });

  it('reads which page a link leads to', () => {
    assert.deepEqual(['@odata.nextLink', 'prev_page', 'lastPageUrl', 'lastName'].map(paging.pageLinkIn), [
      { relation: 'next', mayBeNumber: false },
      { relation: 'prev', mayBeNumber: true },
      { relation: 'last', mayBeNumber: false },
      undefined,
    ]);
  });
});
