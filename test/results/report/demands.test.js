import assert from 'node:assert/strict';
import { DEMAND_PREFIX } from '../../../dist/results/demands.js';
import { render, reportOf } from './arbitrary-reports.js';

const at = (line, file = 'api.raml') => ({ file, line, column: 1 });
const colour = {
  operation: 'POST /kites',
  input: 'body /colour',
  demand: 'must be "teal"',
  at: at(12),
  raml: 'enum: [teal]',
};
const passed = (...messages) => ({
  id: 'POST /kites',
  method: 'POST',
  resource: '/kites',
  outcome: 'passed',
  status: 201,
  durationMs: 1,
  violations: [],
  warnings: messages.map((message) => ({ message })),
});
const terminal = (learned, context) => render('pretty', reportOf([passed()], { learned }), context);
const section = (text) => /^What the server demands.*?(?=\nCoverage: )/ms.exec(text)?.[0];

describe("the server's demands in the terminal", () => {
  it('come last, by line, and once for all the operations that share them', async () => {
    const tail = { ...colour, input: 'body /tail', demand: 'is required', at: at(9), raml: 'tail:\n  type: string\n' };
    const taken = { ...colour, demand: 'must be unique', raml: undefined };
    assert.deepEqual(
      section(await terminal([colour, tail, taken, { ...colour, operation: 'PUT /kites/{id}' }])).split('\n'),
      [
        'What the server demands and the contract does not say:',
        '  api.raml:9',
        '    body /tail: is required',
        '      in POST /kites',
        '      RAML  tail:',
        '              type: string',
        '  api.raml:12',
        '    body /colour: must be "teal"',
        '      in POST /kites, PUT /kites/{id}',
        '      RAML  enum: [teal]',
        '    body /colour: must be unique',
        '      in POST /kites',
        '',
      ],
    );
  });

  it('leave no trace where there are none', async () => {
    assert.equal(await terminal([]), await terminal(undefined));
    assert.doesNotMatch(await terminal([]), /demand/);
  });

  it('are only a mark under their case, whose other warnings stay', async () => {
    const result = passed(`${DEMAND_PREFIX}must be "teal"`, `${DEMAND_PREFIX}is required`, 'a note');
    const text = await render('pretty', reportOf([result], { learned: [colour] }));
    assert.match(text, /ms\n {2}warning a note\n {2}learned 2 demands that the contract does not state; see the end\n/);
    assert.equal(text.match(/must be "teal"/g).length, 1);
  });

  it('fit 80 columns, and are bounded but for --verbose', async () => {
    const many = Array.from({ length: 40 }, (_, index) => ({
      ...colour,
      operation: `PUT /kites/{id}/lines/{line}/knots/${index}`,
      demand: `must be one of ${'"teal", '.repeat(100)}"last"`,
      at: at(Math.max(index, 10)),
    }));
    const [usual, whole] = [section(await terminal(many)), section(await terminal(many, { isVerbose: true }))];
    assert.doesNotMatch(usual + whole, /^.{81}/m);
    assert.match(usual, /and 8 more\n.*\n {2}and 15 more; --verbose/s);
    assert.deepEqual(
      [usual, whole].map((text) => text.match(/RAML/g).length),
      [15, 30],
    );
    assert.deepEqual(
      [usual, whole].map((text) => text.includes('"last"')),
      [false, true],
    );
  });
});
