import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createShape } from '../../../dist/contract/model/shape.js';
import { fits } from '../../../dist/contract/schema/validate.js';
import { createRandom } from '../../../dist/inference/values/random.js';
import { loadContract } from '../../../dist/index.js';
import { applyChange } from '../../../dist/run/cases/change.js';
import { createPlan } from '../../../dist/run/plan/plan.js';
import { Mark } from '../../../dist/run/safety/mark.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';

const text = (facets) => ({ ...createShape('string', { file: '', line: 1, column: 1 }), ...facets });
const markOf = (seed = 1) => new Mark(createRandom(seed, ''));
/** `M` stands for the mark, and `..` for the two letters that tell names apart. */
const shown = (mark, name) => name?.replace(new RegExp(`${mark.letters}[a-z]{2}`, 'i'), 'M..');

async function casesOf(method) {
  const project = createProject({ 'api.raml': raml10(`/pots: { post: { ${method}, responses: { 201: } } }`) });
  return createPlan([await loadContract(`${project.root}/api.raml`)], { probe: true }).cases;
}

describe('the mark', () => {
  for (const [name, facets, expected] of [
    ['lobby', {}, 'lobbyM..'],
    ['ana@example.org', {}, 'anaM..@example.org'],
    ['notes.txt', {}, 'notesM...txt'],
    ['lobby', { maxLength: 10 }, 'loM..'],
    ['lobby', { maxLength: 8 }, 'M..'],
    ['LOBBY', { patterns: ['^[A-Z]+$'] }, 'LOBBYM..'],
    ['ABCDEFGHIJ', { patterns: ['^[A-Z]{10}$'] }, 'ABM..'],
    ['lobby', { maxLength: 7 }, undefined],
    ['AB-12', { patterns: ['^[A-Z]{2}-\\d+$'] }, undefined],
    ['lobby', { enum: ['lobby'] }, undefined],
  ]) {
    it(`makes ${expected ?? 'no name'} of ${name} under ${JSON.stringify(facets)}`, () => {
      const mark = markOf();
      assert.equal(shown(mark, mark.newName(name, text(facets))), expected);
    });
  }

  it('gives a UUID a random one, and knows it again in either case', () => {
    const [mark, example] = [markOf(), '3fa85f64-5717-4562-b3fc-2c963f66afa6'];
    const name = mark.newName(example);
    assert.match(name, /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    assert.deepEqual(
      [name, name.toUpperCase(), example].map((each) => mark.isOn(each)),
      [true, true, false],
    );
  });

  it('gives names that fit their type, bear it, and do not grow when renamed again', () =>
    holds(
      fc.property(
        fc.stringMatching(/^[a-z][\w.@-]{0,20}$/),
        fc.integer({ min: 1, max: 40 }),
        fc.nat(),
        (name, maxLength, seed) => {
          const [mark, shape] = [markOf(seed), text({ maxLength })];
          const marked = mark.newName(name, shape);
          if (marked === undefined) return assert.ok(maxLength < name.length + 8);
          assert.ok(fits(shape, marked) && mark.isOn(marked) && !markOf(seed + 1).isOn(marked));
          assert.equal(mark.newName(marked, shape).length, marked.length);
        },
      ),
    ));

  it('goes on made-up text, and on no example, choice or code', async () => {
    const properties =
      'title: string, email: string, homepage: string, sku: { pattern: "^[A-Z]+$" }, short: { maxLength: 4 }, ' +
      'country: string, kind: { enum: [plain] }, note: { example: written }, size: integer';
    const main = (await casesOf(`queryParameters: { label: string }, body: { properties: { ${properties} } }`)).find(
      (each) => each.isMain,
    );
    const mark = markOf();
    const { body, query } = mark.onMadeUp(main).request;
    const changed = Object.keys(body.value).filter((name) => body.value[name] !== main.request.body.value[name]);
    assert.deepEqual(changed, ['title', 'email', 'homepage', 'sku']);
    assert.equal(mark.textsIn([body.value, query[0].value]).length, 5);
    assert.ok(fits(body.shape, body.value));
    assert.deepEqual(mark.onMadeUp(mark.onMadeUp(main)).request.body.value, body.value);
  });

  it("keeps a probe's text as long, and as valid, as it was", async () => {
    const probes = (await casesOf('body: { properties: { title: { maxLength: 20 } } }')).filter(({ id }) =>
      /maxLength/.test(id),
    );
    const mark = markOf();
    const titles = probes
      .map((probe) => mark.onMadeUp(probe))
      .map(({ request, change }) => applyChange(request, change).body.value.title);
    assert.deepEqual(
      titles.map((title) => [title.length, mark.isOn(title)]),
      [
        [21, true],
        [20, true],
      ],
    );
  });
});
