import assert from 'node:assert/strict';
import { validate } from '../../../dist/contract/schema/validate.js';
import { raml10 } from '../../support/project.js';
import { startServer } from '../../support/server.js';
import { readSound } from '../raml/reading.js';

describe('JSON Schema', () => {
  it('fetches nothing for an id that is a URL', async () => {
    const server = await startServer();
    const files = {
      'a.json': { id: `${server.url}/a.json`, items: { $ref: `${server.url}/b.json` } },
      'b.json': { type: 'integer' },
    };
    const [shape] = readSound(raml10('types: { A: !include a.json }'), files).types;
    server.close();
    assert.deepEqual([validate(shape, ['']).length, server.requests], [1, []]);
  });
});
