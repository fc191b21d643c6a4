import assert from 'node:assert/strict';
import { hasMorePages } from '../../../dist/inference/records/pages.js';

describe('a list', () => {
  const table = [
    [false, 2, { value: [1, 2] }],
    [true, 2, { value: { total: 3 } }],
    [true, 2, { value: { meta: { totalElements: '3' } } }],
    [true, 2, { value: { count: 3 } }],
    [false, 2, { value: { total: 2, count: 1, discount: 5 } }],
    [false, 0, { value: { hasTotal: true } }],
    [true, 2, { headers: { 'x-total-count': '3' } }],
    [true, 2, { headers: { 'x-total': '3' } }],
    [false, 2, { headers: { 'x-total-count': '2' } }],
    [true, 2, { headers: { link: '</b>; rel="next"' } }],
    [true, 2, { headers: { link: '</b>; rel=next' } }],
    [false, 2, { headers: { link: '</a>; rel="prev"' } }],
    [true, 2, { value: { data: [], links: { next: '/b' } } }],
    [false, 2, { value: { data: [], next: null, hasMore: false } }],
    [true, 10, { query: ['colour', 'per_page'] }],
    [false, 9, { query: ['per_page'] }],
    [true, 5, { query: ['colour', 'limit'], size: 5 }],
    [false, 4, { query: ['limit'], size: 5 }],
    [false, 5, { query: ['colour'], size: 5 }],
    [false, 0, { query: ['limit'], size: 0 }],
    [false, 10, { query: ['colour'] }],
  ];
  for (const [isPage, count, given] of table) {
    it(`of ${count} is ${isPage ? 'one page' : 'whole'} with ${JSON.stringify(given)}`, () => {
      const { value, headers = {}, query = [], size } = given;
      const operation = { queryParameters: query.map((name) => ({ name, shape: { default: size, examples: [] } })) };
      assert.equal(hasMorePages({ value, header: (name) => headers[name] }, count, operation), isPage);
    });
  }

  it("is one page where it is as long as the size's example", () => {
    const queryParameters = [{ name: 'limit', shape: { examples: [{ value: 2 }] } }];
    assert.equal(hasMorePages({ header: () => undefined }, 2, { queryParameters }), true);
  });
});
