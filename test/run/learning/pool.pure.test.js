import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Pool } from '../../../dist/run/learning/pool.js';
import { holds } from '../../support/properties.js';

function poolOf(template, body, bytes = 0) {
  const pool = new Pool((text) => text === 'masked');
  pool.add(template, body, bytes);
  return pool;
}

describe('the pool', () => {
  for (const [template, body, [name, noun], expected] of [
    ['/yard', { data: [{ clay_kind: 'grog' }, { clayKind: 'china' }] }, ['clayKind'], ['grog', 'china']],
    ['/yard', { id: 1, kiln: { id: 2 } }, ['id', 'kilns'], [2]],
    ['/yard', { id: 1, kiln: { id: 2 } }, ['kilnId'], [2]],
    ['/yard', { id: 1, kilnId: 3 }, ['id', 'kilns'], [3]],
    ['/yard', { id: 1 }, ['id', 'kilns'], []],
    ['/yard', { kilns: ['big', 'small'] }, ['id', 'kilns'], ['big', 'small']],
    ['/yards/{id}/kilns', { results: [{ name: 'big' }] }, ['kiln', 'kilns'], ['big']],
    ['/kilns', ['big'], ['kiln'], ['big']],
    ['/yard', { next: 'https://example.com/v1/kilns/b%20g' }, ['id', 'kilns'], ['b g']],
    ['/yard', { token: 'abc', credentials: { kiln: 'big' } }, ['token'], []],
    ['/yard', { credentials: { kiln: 'big' } }, ['kiln'], []],
    ['/yard', [{ kiln: 'masked' }, { kiln: '..' }, { kiln: '' }, { kiln: null }], ['kiln'], []],
  ]) {
    it(`gives ${JSON.stringify(expected)} for ${name} of ${noun ?? 'anything'} from ${JSON.stringify(body)}`, () => {
      for (const bytes of [0, 1e6]) assert.deepEqual(poolOf(template, body, bytes).valuesFor(name, noun), expected);
    });
  }

  it('gives the parts of an address from one record', () => {
    const repos = { name: 'repos', address: { form: '{}/{}', parameters: [{ name: 'owner' }, { name: 'repo' }] } };
    const body = {
      data: [
        { id: 1, name: 'tea', owner: { login: 'ana' } },
        { id: 2, name: 'pots', owner: { login: 'masked' } },
      ],
    };
    assert.deepEqual(poolOf('/repos/search', body).addressesOf(repos), [['ana', 'tea']]);
  });

  it('gives only a few plain values, whatever the answers were', () =>
    holds(
      fc.property(fc.array(fc.record({ kiln: fc.jsonValue() }), { maxLength: 60 }), (body) => {
        const values = poolOf('/yard', body).valuesFor('kiln');
        assert.ok(values.length <= 12 && values.every((value) => typeof value !== 'object'));
      }),
    ));
});
