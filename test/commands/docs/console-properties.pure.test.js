import assert from 'node:assert/strict';
import fc from 'fast-check';
import { refuseEscapes } from '../../../dist/commands/docs/console/guards.js';
import { Refusal } from '../../../dist/commands/docs/console/refusal.js';
import { lineOf } from '../../../dist/commands/docs/console/shown-body.js';
import { parseStep } from '../../../dist/commands/docs/console/steps.js';
import { fillPath } from '../../../dist/contract/wire/address.js';
import { holds } from '../../support/properties.js';

describe('console: properties', () => {
  it('lets no value lead out of its place in the path', () => {
    const value = fc
      .array(fc.constantFrom(...'./\\a?#;', '..', '%2e', '%2F', '%25'), { maxLength: 5 })
      .map((parts) => parts.join(''));
    return holds(
      fc.property(value, fc.constantFrom('/a/{id}/z', '/a/{+id}/z'), (text, template) => {
        const uri = [{ name: 'id', value: text }];
        try {
          refuseEscapes(template, uri, () => false);
        } catch (error) {
          return assert.ok(error instanceof Refusal);
        }
        const asRead = decodeURIComponent(fillPath(template, uri)).replace(/[?#]/g, 'x');
        assert.match(
          new URL(asRead, 'http://localhost').pathname,
          template.includes('+') ? /^\/a\/.+\/z$/ : /^\/a\/[^/]+\/z$/,
        );
      }),
      1000,
    );
  });

  it('reads back the parts of a step', () => {
    const word = fc.stringMatching(/^[\w-]{1,8}$/);
    const header = fc.tuple(
      word,
      fc.string().map((text) => text.trim()),
    );
    return holds(
      fc.property(
        word,
        word,
        fc.array(header),
        fc.json(),
        fc.constantFrom('\n', '\r\n'),
        (path, query, headers, body, end) => {
          const text = [`PUT /${path}?${query}`, ...headers.map((pair) => pair.join(': ')), '', body].join(end);
          assert.deepEqual(parseStep(text), { method: 'PUT', path: `/${path}`, query, headers, body });
        },
      ),
    );
  });

  it('finds the line of a value in indented JSON', () =>
    holds(
      fc.property(fc.jsonValue(), fc.jsonValue(), (first, second) => {
        const value = { first, list: [second, { wanted: 'here' }] };
        const lines = JSON.stringify(value, undefined, 2).split('\n');
        assert.equal(lines[lineOf(value, ['list', '1', 'wanted']) - 1].trim(), '"wanted": "here"');
      }),
    ));
});
