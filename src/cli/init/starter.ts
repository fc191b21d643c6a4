// The files of a new project.

const STARTER_HOOK = 'runner-hooks/after-login.cjs';

export const STARTER_FILES: Readonly<Record<string, string>> = {
  'raml/api.raml': `#%RAML 1.0
title: Notes API
baseUri: https://api.example.com
mediaType: application/json

annotationTypes:
  runner: any

securitySchemes:
  token:
    type: x-bearer
    describedBy:
      headers:
        Authorization: string
      responses:
        401:

types:
  NewNote:
    properties:
      text:
        maxLength: 200
    example: { text: Buy tea }
  Note:
    type: NewNote
    properties:
      id: integer
    example: { id: 1, text: Buy tea }

/login:
  post:
    description: Log in
    (runner):
      after: ./${STARTER_HOOK}
    body:
      properties:
        username: string
        password: string
      example: { username: demo, password: change-me }
    responses:
      200:
        body:
          properties:
            token: string
          example: { token: example-token }

/notes:
  securedBy: [token]
  get:
    description: List the notes
    responses:
      200:
        body: Note[]
  post:
    description: Add a note
    body: NewNote
    responses:
      201:
        body: Note
  /{noteId}:
    securedBy: [token]
    uriParameters:
      noteId: integer
    get:
      description: Show a note
      responses:
        200:
          body: Note
        404:
    delete:
      description: Delete a note
      responses:
        204:
`,
  [STARTER_HOOK]: `// Runs once the login has answered. Every later request carries the token.
module.exports = (axios, response) => {
  axios.defaults.headers.common.Authorization = \`Bearer \${response.data.token}\`;
};
`,
};
