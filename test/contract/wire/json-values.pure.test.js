import assert from 'node:assert/strict';
import { progressOfJson } from '../../../dist/contract/wire/json-values.js';

describe('the start of a JSON body', () => {
  const table = {
    nothing: ['', ' \r\n'],
    unfinished: ['{"a":', '[{},{},', '"a}', '12', '{"a":"\\"}{}"', '{}{"a"', 'not json at all ', '}{}{}', '{a}{b}'],
    one: ['{}', ' [1, [2]]\n\n', '{"a":"}{}"}', '"a b"', '12\n', '{"a":"\\\\"}'],
    several: ['{}{}', '{"a":1}\r\n{"a":2}\r\n{"a', '[] []', '1\nnull\n', '"a""b"'],
  };
  for (const [progress, texts] of Object.entries(table)) {
    for (const text of texts) {
      it(`${JSON.stringify(text)} is ${progress}`, () => assert.equal(progressOfJson(text), progress));
    }
  }
});
