import assert from 'node:assert/strict';
import { isPlural, isSameNoun } from '../../../dist/inference/names/nouns.js';

const words = (text) => text.trim().split(/\s+/);

const SINGULARS_AND_PLURALS = words(`
  status/statuses person/people person/persons child/children category/categories movie/movies cookie/cookies
  index/indices index/indexes matrix/matrices analysis/analyses address/addresses bus/buses cache/caches base/bases
  schema/schemas alias/aliases box/boxes shelf/shelves leaf/leaves leave/leaves archive/archives case/cases key/keys
  house/houses license/licenses size/sizes quiz/quizzes hero/heroes photo/photos logo/logos menu/menus sku/skus
  cpu/cpus uri/uris api/apis saga/sagas quota/quotas canvas/canvases lens/lenses criterion/criteria id/ids
  user-group/userGroups usergroup/user_groups SalesPerson/sales-people productSku/product-skus
`);
const DIFFERENT_NOUNS = words(`
  part/party parts/parties part/parties car/care cars/cares plan/plane plans/planes cap/cape stat/state stats/states
  stat/status state/status new/news book/bookings user/usages car/cards pass/pa site/sit count/county unit/unity
  rat/rates cook/cookies group/userGroups -/_
`);

describe('singulars and plurals', () => {
  for (const pair of SINGULARS_AND_PLURALS) {
    it(`${pair} are one noun`, () => {
      const [singular, plural] = pair.split('/');
      assert.ok(isSameNoun(singular, plural));
      assert.deepEqual([isPlural(singular), isPlural(plural)], [false, true]);
    });
  }

  for (const pair of DIFFERENT_NOUNS) it(`${pair} are two`, () => assert.ok(!isSameNoun(...pair.split('/'))));

  it('takes a name for a plural only where it may be that of a list', () => {
    const names = words('news series data userData metadata media contact-us previous access staff usersMe');
    assert.deepEqual(names.filter(isPlural), ['news', 'series']);
  });
});
