import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { readRefusal } from '../../../dist/inference/refusals/read-refusal.js';
import { holds } from '../../support/properties.js';
import { brief, inputsAfter, inputsOf } from './kit.js';

const textOf = (answer) => (typeof answer === 'string' ? answer : JSON.stringify(answer));
const byInput = (readings) => readings.toSorted((a, b) => a.input.localeCompare(b.input));

describe('refusals that real tools gave', () => {
  const file = new URL('../../fixtures/refusals/collected.json', import.meta.url);
  const { requests, refusals } = JSON.parse(fs.readFileSync(file, 'utf8'));
  for (const tool of new Set(refusals.map((each) => each.tool))) {
    it(tool, () => {
      for (const { request, changes, sent, answer, expected } of refusals.filter((each) => each.tool === tool)) {
        const inputs = request ? inputsAfter(requests[request], changes) : inputsOf(sent);
        assert.deepEqual(byInput(readRefusal(textOf(answer), inputs).map(brief)), byInput(expected), textOf(answer));
      }
    });
  }
});

const SENT = {
  label: 'box',
  span: 3,
  name: 'Ada',
  type: 'delta',
  code: 'abcd',
  message: 'hello',
  title: 'Kite',
  email: 'qwzx',
  authorId: 7,
  maker: { reach: 'far' },
  tags: ['red'],
};
const INPUTS = [
  ...inputsOf(SENT),
  { part: 'body', path: ['tail'] },
  { part: 'body', path: ['spar'] },
  { part: 'query', path: ['span'], value: '9' },
  { part: 'query', path: ['period'], value: 'day' },
];

/** Each row: an answer, then its objections as `input fault`, each perhaps with its facets. */
const ROWS = {
  shapes: [
    [{ code: ['This field takes no more than 2 characters.'] }, ['code invalid', { maxLength: 2 }]],
    [
      { title: 'Invalid', errors: [{ pointer: '#/maker/reach', detail: 'must be a valid email address' }] },
      ['maker.reach invalid', { format: 'email' }],
    ],
    [{ errors: [{ source: { pointer: '/data/attributes/label' }, detail: 'has already been taken' }] }, 'label taken'],
    [{ 'invalid-params': [{ name: 'span', reason: 'must be a positive integer' }] }, ['span invalid', { minimum: 1 }]],
    [{ detail: [{ loc: ['query', 'span'], msg: 'must be less than 5' }] }, ['query:span invalid', { maximum: 4 }]],
    [{ errors: { 'Maker.Reach': ['The Reach field is required.'] } }, 'maker.reach missing'],
    [{ errors: { title: "can't be blank", author: ['must exist'] } }, 'title missing', 'authorId dangling'],
    [{ errors: [{ field: 'tags[0]', code: 'invalid', maxLength: 2 }] }, ['tags.0 invalid', { maxLength: 2 }]],
    [{ message: JSON.stringify([{ path: ['tail'], message: 'Required' }]) }, 'tail missing'],
    ['period: expected "fortnight"', ['query:period invalid', { enum: ['fortnight'] }]],
    ['<errors><error field="span">must be at least 5</error></errors>', ['span invalid', { minimum: 5 }]],
    ['<e><field>tail</field><message>is required</message></e>', 'tail missing'],
    ['<html><style>label: x</style><p>Field <b>&quot;tail&quot;</b> is required<br>', 'tail missing'],
  ],
  sentences: [
    ['span must be between 5 and 9; tail is required', ['span invalid', { minimum: 5, maximum: 9 }], 'tail missing'],
    ['span must be one of 1, 2 or 4', ['span invalid', { enum: [1, 2, 4] }]],
    ['label must be one of: name, span', ['label invalid', { enum: ['name', 'span'] }]],
    ['label must start with "k."', ['label invalid', { pattern: '^k\\.' }]],
    ['label must end with -x.', ['label invalid', { pattern: '-x$' }]],
    ['label may hold only lower case letters and digits', ['label invalid', { pattern: '^[a-z0-9]+$' }]],
    [`label must match /${'a'.repeat(201)}/`, 'label invalid'],
    ['email is too short (minimum is 6 characters)', ['email invalid', { minLength: 6 }]],
    ['email is reserved', 'email invalid'],
    ['Invalid email', ['email invalid', { format: 'email' }]],
    ['Invalid type', 'type invalid'],
    ['code: too plain, label: too plain', 'code invalid', 'label invalid'],
    ['span must be at least 5, label should not be empty', ['span invalid', { minimum: 5 }], 'label missing'],
    ['Validation failed: Label has already been taken', 'label taken'],
    ['The author id field is required.', 'authorId missing'],
    ["Required request parameter 'period' for method parameter type String is not present", 'query:period missing'],
    ['Unknown field "label"', 'label unwanted'],
    ['Author 7 not found', 'authorId dangling'],
    ['span must be greater than 2.5', ['span invalid', { minimum: 2.501 }]],
    ['One of tail, spar is required', 'tail missing'],
    ['Either tail or spar must be provided', 'tail missing'],
    ['Missing required fields: tail, spar', 'tail missing', 'spar missing'],
    ['tail and spar are required', 'tail missing', 'spar missing'],
    ['Nobody lives at "far"', 'maker.reach invalid'],
    ['value too long for type character varying(4)'],
    ['label must not start with a digit', 'label invalid'],
    ['duplicate key value violates unique constraint "kites_label_key"', 'label taken'],
    ["Unknown column 'label' in 'field list'", 'label unwanted'],
  ],
  'undeclared properties': [
    [{ errors: { passcode: ["can't be blank"] } }, 'passcode undeclared'],
    ["body/maker must have required property 'city'", 'maker.city undeclared'],
    ['NOT NULL constraint failed: kites.owner_id', 'owner_id undeclared'],
    ['"two words" is required'],
    ['Authentication is required'],
    ['Missing or malformed request'],
    ['passcode is too short'],
  ],
  'no accusation': [
    [{ type: 'about:blank', title: 'Bad Request', code: 'E_BAD', message: 'Not acceptable', name: 'ValidationError' }],
    [{ name: 'ValidationError', message: 'Something is missing' }],
    [{ message: ['Something went wrong'] }],
    ['Invalid type of request: the name of the code is wrong'],
    [{ error: 'Bad request', ...SENT }],
    [{ error: 'Bad request', body: SENT }],
    [`Cannot use ${JSON.stringify(SENT)}`],
    ['Cannot POST /kites/tags'],
    [{ timestamp: 1, status: 400, error: 'Bad Request', path: '/kites/tags' }],
    ['Error: refused\n    at label (/app/span.js:1:2)'],
  ],
};

for (const [group, rows] of Object.entries(ROWS)) {
  describe(`reading refusals: ${group}`, () => {
    for (const [answer, ...objections] of rows) {
      it(textOf(answer).slice(0, 100), () => {
        const found = readRefusal(textOf(answer), INPUTS).map(brief);
        assert.deepEqual(
          found.map(({ input, fault, facets, isUndeclared }) => [
            `${input} ${isUndeclared ? 'undeclared' : fault}`,
            facets,
          ]),
          objections.map((each) => (typeof each === 'string' ? [each, {}] : each)),
        );
      });
    }
  });
}

describe('any refusal', () => {
  const words = fc.constantFrom(
    ...`label span maker reach tail tags 0 1.5 __proto__ constructor path loc field message errors params pattern body
      required unique must be one of at least match is missing property " ' / . , : [ ] ( { < >`.split(/\s+/),
  );
  const texts = fc.oneof(
    words,
    fc.string(),
    fc.tuple(fc.array(words, { maxLength: 12 }), fc.constantFrom(' ', '')).map(([all, gap]) => all.join(gap)),
  );
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 4 },
      texts,
      fc.jsonValue({ maxDepth: 1 }),
      fc.array(tie('data'), { maxLength: 4 }),
      fc.dictionary(words, tie('data'), { maxKeys: 4 }),
    ),
  }));

  it('gives each input once, and a known one unless it says otherwise', () => {
    const known = new Set(INPUTS.map((input) => brief(input).input));
    const property = fc.property(data, (answer) => {
      const found = readRefusal(textOf(answer), INPUTS).map(brief);
      assert.equal(new Set(found.map(({ input }) => input)).size, found.length);
      for (const { input, fault, facets, isUndeclared = false } of found) {
        assert.equal(known.has(input), !isUndeclared, input);
        if (isUndeclared) assert.match(`${fault} ${input}`, /^missing (.*[.:])?[A-Za-z_][\w-]*$/);
        assert.ok((facets.pattern ?? '').length <= 200);
      }
    });
    holds(property, 3000);
  });

  it('is read quickly, however long or deep', () => {
    const pieces = [
      '[',
      '<a>',
      '<style ',
      '<',
      '"',
      'a.',
      'a, ',
      ' ',
      '1',
      'label must be ',
      'span match "',
      'x is required\n',
    ];
    const many = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`p${at}`, ['is required']]));
    const started = performance.now();
    for (const body of [...pieces.map((piece) => piece.repeat(400_000 / piece.length)), textOf(many)]) {
      assert.ok(readRefusal(body, INPUTS).length <= 30);
    }
    assert.ok(performance.now() - started < 10_000);
  });
});

it('takes the only text that passes a length for the one that is too long', () => {
  const found = readRefusal('value too long for type character varying(4)', inputsOf({ label: 'diamond', code: 'ab' }));
  assert.deepEqual(found.map(brief), [{ input: 'label', fault: 'invalid', facets: { maxLength: 4 } }]);
});
