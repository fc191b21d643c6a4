import { raml10 } from '../support/project.js';

const text = (value) => `responses: { 200: { body: { text/plain: { example: ${value} } } } }`;
export const raml = raml10(`
  baseUri: https://api.invalid/v1
  securitySchemes:
    basic: { type: Basic Authentication }
    key: { type: Pass Through, describedBy: { queryParameters: { key: string } } }
  types:
    User: { properties: { id: { type: integer, format: int64, example: 9223372036854775807 }, "friends?": "User[]" } }
  /users:
    get:
      queryParameters: { "limit?": { type: integer, maximum: 9 } }
      headers: { "X-Mode?": { enum: [a] } }
      responses:
        404: { body: { example: { gone: true } } }
        202:
        200:
          headers: { X-Total: { type: integer, example: 1 } }
          body:
            application/json: User[]
            application/xml: { example: <users/> }
    post:
      body:
        application/json: { properties: { name: string, age: integer }, examples: { taken: { name: root, age: 1 } } }
        application/x-www-form-urlencoded: { properties: { age: integer } }
        multipart/form-data: { properties: { photo: { type: file, fileTypes: [image/*] } } }
      responses:
        201: { body: { examples: { first: { n: 1 }, second: { n: 2 } } } }
        409: { body: { examples: { taken: { error: taken } } } }
    /{id}:
      uriParameters: { id: integer }
      get: { ${text('by id')} }
      delete: { responses: { 204: } }
    /{name}:
      get: { ${text('by name')} }
    /5:
      put: { ${text('literal')} }
  /files/{+path}: { get: { ${text('deep')} } }
  /report{ext}: { get: { responses: { 200: { body: { application/json: { example: {} }, text/xml: { example: <r/> } } } } } }
  /old: { get: { responses: { 302: { headers: { Location: { type: /v1/users } } } } } }
  /bare: { get: }
  /broken: { get: { responses: { 200: { body: Nope } } } }
  /private: { get: { securedBy: [basic, key] } }`);

/** `send` is a `fetch` for paths. */
export function clientOf(send) {
  async function ask(path, { base = '/v1', ...init } = {}) {
    const response = await send(base + path, { redirect: 'manual', ...init });
    const body = await response.text();
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body,
      json: () => JSON.parse(body),
    };
  }
  const get = (path, headers) => ask(path, { headers });
  const post = (body, headers = { 'content-type': 'application/json' }) =>
    ask('/users', { method: 'POST', body, headers });

  return { ask, get, post };
}
