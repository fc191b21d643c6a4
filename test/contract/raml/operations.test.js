import assert from 'node:assert/strict';
import { raml08, raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { reply } from '../../support/server.js';

/** The request lines that the real command sends. */
const sent = async (raml) => (await runScenario({ raml, answer: reply(200), exit: 0 })).lines.sort();

describe('RAML 1.0 operations', () => {
  it('sends base parameters, {version}, {ext} and a queryString', async () => {
    const raml = raml10(`
      version: v3
      baseUri: https://{host}/{tenant}
      baseUriParameters: { tenant: { enum: [acme] } }
      /{version}/users{ext}: { get: }
      /find:
        get:
          queryString: { properties: { q: , tags: "string[]" }, example: { q: tea, tags: [a, b] } }
    `);
    assert.deepEqual(await sent(raml), ['GET /acme/find?q=tea&tags=a&tags=b', 'GET /acme/v3/users.json']);
  });
});

describe('RAML 0.8 operations', () => {
  it('sends {mediaTypeExtension}, overridden base parameters and repeated parameters', async () => {
    const raml = raml08(`
      baseUri: https://example.com/{area}
      baseUriParameters: { area: { enum: [api] } }
      /users{mediaTypeExtension}:
        uriParameters: { mediaTypeExtension: { enum: [.xml, .json] } }
        get:
      /files:
        baseUriParameters: { area: { enum: [content] } }
        get:
          queryParameters: { tag: { repeat: true, required: true, example: a } }
    `);
    assert.deepEqual(await sent(raml), ['GET /api/users.xml', 'GET /content/files?tag=a']);
  });
});
