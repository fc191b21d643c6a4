import { raml10 } from '../../support/project.js';

export const raml = raml10(`
  baseUri: https://shop.example/v1
  annotationTypes: { controller: string }
  types:
    NewTea:
      properties: { name: string, kind: { enum: [black, green] }, "note?": string, "password?": string }
    Tea:
      properties:
        id: integer
        name: string
        kind: { enum: [black, green] }
        note?: string
        stock: { type: integer, default: 0 }
        createdAt: datetime
    Review:
      properties: { id: { pattern: '^r-\\d+$' }, teaId: integer, stars: integer }
  /teas:
    get:
      queryParameters: { "kind?": string, "limit?": integer, "offset?": integer }
      responses:
        200:
          headers: { X-Total-Count: integer }
          body:
            properties: { items: "Tea[]", total: integer, next: string | nil }
            example:
              total: 2
              next: null
              items:
                - { id: 1, name: Assam, kind: black, stock: 4, createdAt: "2020-01-01T00:00:00Z" }
                - { id: 2, name: Sencha, kind: green, stock: 9, createdAt: "2020-01-02T00:00:00Z" }
    post:
      body: NewTea
      responses: { 201: { body: Tea } }
    /{teaId}:
      uriParameters: { teaId: integer }
      get:
        responses:
          200: { body: Tea }
          404: { body: { properties: { error: string }, example: { error: no such tea } } }
      put: { body: NewTea, responses: { 200: { body: Tea } } }
      patch:
        body: { application/json: object, application/json-patch+json: array }
        responses: { 200: { body: Tea } }
      delete: { responses: { 204: } }
      /reviews:
        get: { responses: { 200: { body: "Review[]" } } }
        post:
          body: { properties: { stars: integer } }
          responses: { 201: { body: Review } }
        /{reviewId}:
          get: { responses: { 200: { body: Review } } }
  /health:
    get: { responses: { 200: { body: { example: { ok: true } } } } }`);

export const OOLONG = { name: 'Oolong', kind: 'green', note: 'floral' };

export const clientOf =
  (base, send = fetch) =>
  async (method, path, data, headers) => {
    const response = await send(base + path, {
      method,
      headers: { ...(data && { 'Content-Type': 'application/json' }), ...headers },
      body: data && JSON.stringify(data),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
  };
