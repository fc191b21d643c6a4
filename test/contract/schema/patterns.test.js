import assert from 'node:assert/strict';
import fc from 'fast-check';
import { longestQuickText } from '../../../dist/contract/schema/patterns/backtracking.js';
import { linearMatcher } from '../../../dist/contract/schema/patterns/linear.js';
import { validate } from '../../../dist/contract/schema/validate.js';
import { raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { readSound } from '../raml/reading.js';

const SENTENCE = 'Hand made ceramic teapot with a bamboo handle and two matching cups';
const rulesOf = (declaration, value) =>
  validate(readSound(raml10(`types:\n  T: ${JSON.stringify(declaration)}`)).types[0], value).map(({ rule }) => rule);

describe('patterns that could backtrack without end', () => {
  const nested = String.raw`^([a-zA-Z0-9]+\s?)*$`;
  const places = {
    'a pattern': [{ pattern: nested }, (text) => text],
    'a JSON Schema': [JSON.stringify({ type: 'string', pattern: nested }), (text) => text],
  };
  for (const [place, [declaration, wrap]] of Object.entries(places)) {
    it(`get their verdict in ${place}`, () => {
      assert.deepEqual(rulesOf(declaration, wrap(SENTENCE)), []);
      assert.deepEqual(rulesOf(declaration, wrap(`${SENTENCE}!`)), ['pattern']);
    });
  }

  it('get their verdict as the name of a property', () => {
    const declaration = { properties: { [`/${nested}/`]: 'integer' } };
    assert.deepEqual(rulesOf(declaration, { [SENTENCE]: 'x', [`${SENTENCE}!`]: 'x' }), ['type']);
  });

  it('get their verdict where the cost is a high power of the length', () => {
    assert.deepEqual(rulesOf({ pattern: 'a*a*a*a*a*b' }, 'a'.repeat(100_000)), ['pattern']);
  });

  it('never pass for want of time, even under not', () => {
    const pattern = String.raw`^(?=H)([a-zA-Z0-9]+\s?)*$`;
    assert.deepEqual(rulesOf({ pattern }, SENTENCE), []);
    assert.deepEqual(rulesOf({ pattern }, `${SENTENCE}!`), ['limit']);
    assert.deepEqual(rulesOf(JSON.stringify({ not: { pattern } }), `${SENTENCE}!`), ['limit']);
  });

  it('are told from those that cannot', () => {
    for (const quick of [/^[a-z]+$/, /^\d{4}-(0\d|1[0-2])$/, /abc/, /^(ab)*$/, /^[(|)+]+$/, /^\p{L}+$/u]) {
      assert.equal(longestQuickText(quick), Infinity, String(quick));
    }
    for (const slow of [/(a+)+b/, /^(a|a)*$/, /^(a?){40}a{40}$/, /^((a*))*$/, /^(?:\w+,){30}$/]) {
      assert.ok(longestQuickText(slow) < 10, String(slow));
    }
    assert.ok(longestQuickText(/^.+@.+\..+$/) < 200);
    assert.ok(longestQuickText(/^a|b+c/) < 2000);
  });

  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(
        ...String.raw`a B . \s \S \w \W \d \. [a-c] [^a\s] [\S\n] \u00e9 😀 \p{Lu} \P{L} [^\W1]`.split(' '),
      ),
      tie('pattern').map((inner) => `(${inner})`),
    ),
    part: fc.oneof(
      fc.tuple(tie('atom'), fc.constantFrom('', '', '*', '+?', '?', '{2}', '{1,2}')).map((parts) => parts.join('')),
      fc.constantFrom('^', '$', '|', String.raw`\b`),
    ),
    pattern: fc.array(tie('part'), { minLength: 1, maxLength: 4 }).map((parts) => parts.join('')),
  }));
  const text = fc.string({ unit: fc.constantFrom(...'aAbB1. \n\r\v\u00a0\u2028éÉ😀'), maxLength: 5 });

  it('mean to the linear engine what they mean to JavaScript', async () => {
    let compared = 0;
    await holds(
      fc.property(
        pattern,
        fc.constantFrom('u', 'su', 'iu'),
        fc.array(text, { minLength: 20 }),
        (source, flags, texts) => {
          const expression = new RegExp(source, flags);
          const matches = linearMatcher(expression);
          if (!matches) return assert.equal(flags, 'iu');
          compared++;
          for (const each of texts) assert.equal(matches(each), expression.test(each), JSON.stringify(each));
        },
      ),
    );
    assert.ok(compared > 100);
  });
});
