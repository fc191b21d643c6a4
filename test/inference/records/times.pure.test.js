import assert from 'node:assert/strict';
import { creationTimeOf, wasCreatedEarlier } from '../../../dist/inference/records/times.js';

describe("the latest moment that a record's time of creation can mean", () => {
  for (const [record, expected] of [
    [{ createdAt: '2021-03-04T10:00:00Z' }, '2021-03-04T10:00:00'],
    [{ date_created: '2021-03-04T10:00:00.250+02:00' }, '2021-03-04T08:00:00'],
    [{ inserted_at: '2021-03-04 10:00:00' }, '2021-03-04T22:00:00'],
    [{ created: '2021-03-04' }, '2021-03-05T11:59:59'],
    [{ created: 1614852000 }, '2021-03-04T10:00:00'],
    [{ createTime: '1614852000000' }, '2021-03-04T10:00:00'],
    [{ creationDate: 'Thu, 04 Mar 2021 10:00:00 GMT' }, '2021-03-04T10:00:00'],
    [{ metadata: { creationTimestamp: '2021-03-04T10:00:00Z' } }, '2021-03-04T10:00:00'],
    [{ created: true }, undefined],
    [{ created: 3 }, undefined],
    [{ createdAt: '0001-01-01T00:00:00Z' }, undefined],
    [{ createdAt: '1970-01-01T00:00:00Z' }, undefined],
    [{ createdBy: '2021-03-04' }, undefined],
    [{ updatedAt: '2021-03-04T10:00:00Z' }, undefined],
    [{ owner: { createdAt: '2021-03-04T10:00:00Z' } }, undefined],
  ]) {
    it(`is ${expected ?? 'unknown'} for ${JSON.stringify(record)}`, () => {
      const time = creationTimeOf(record);
      assert.equal(time && new Date(time.latest).toISOString().slice(0, 19), expected);
    });
  }
});

describe('a record was created earlier', () => {
  const DATE = 'Thu, 04 Mar 2021 10:00:00 GMT';
  for (const [createdAt, sent, expected] of [
    ['2021-03-04T09:54:00Z', {}, true],
    ['2021-03-04T09:56:00Z', {}, false],
    ['2021-03-04 01:00:00', {}, false],
    ['2020-01-01T00:00:00Z', { createdAt: '2020-01-01T00:00:00Z' }, false],
    ['2020-01-01T00:00:00Z', [{ createdAt: '2020-01-01' }], false],
  ]) {
    it(`is ${expected} for ${createdAt}, where ${JSON.stringify(sent)} was sent`, () =>
      assert.equal(wasCreatedEarlier({ createdAt }, sent, DATE), expected));
  }
});
