import { raml10 } from '../../support/project.js';

export const raml = raml10(`
  baseUri: https://notes.example/v1
  types:
    NewNote: { properties: { text: { maxLength: 20 } } }
    Note: { type: NewNote, properties: { id: integer } }
  /notes:
    get:
      queryParameters: { "limit?": integer }
      responses: { 200: { body: "Note[]" } }
    post:
      body: NewNote
      responses: { 201: { body: Note }, 400: }
    /{id}:
      uriParameters: { id: integer }
      get: { responses: { 200: { body: Note }, 404: } }
      delete: { responses: { 204: } }
  /files:
    post:
      body: { "*/*": file }
      responses: { 200: { body: { "*/*": file } } }
  /events:
    get: { responses: { 200: { body: { text/event-stream: Note } } } }`);

export const NOTE = { id: 4, text: 'tea' };

/** Each case as its id and outcome, with the places that it finds wrong. */
export const findingsOf = ({ cases }) =>
  cases.map(({ id, outcome, violations }) => [`${id}: ${outcome}`, ...violations.map(({ place }) => place)].join(', '));
