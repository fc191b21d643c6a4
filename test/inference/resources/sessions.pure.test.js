import assert from 'node:assert/strict';
import { endsMoreThanOneLogin } from '../../../dist/inference/resources/sessions.js';
import { answers, apiOf, CREATED, object, takes, titleOf } from './kit.js';

const FIRST = '(runner): ';
const PASSWORD = takes('user: string, password: string');
const TOKEN = answers(200, object('accessToken: string'));
const SECURED = 'securitySchemes: { basic: { type: Basic Authentication } }';

describe('the effect on a session', () => {
  const table = [
    ['login', 'POST /signin'],
    ['login', 'POST /users/log-in/'],
    ['login', 'POST /login.json'],
    ['login', `POST /loginWithGoogle ${TOKEN}`],
    ['login', `POST /api-token-auth ${PASSWORD}, ${TOKEN}`],
    ['login', `POST /user-login ${FIRST}`],
    ['login', 'POST /user-login responses: { 204: { headers: { Set-Cookie: string } } }'],
    ['login', `POST /oauth/access_token ${takes('grant_type: string')}`],
    ['login', `POST /issue-token ${takes('grant_type: string')}`],
    ['login', `POST /accounts:login ${CREATED}`],
    ['unknown', 'POST /loginWithGoogle'],
    ['unknown', 'POST /require-login'],
    ['unknown', `POST /login ${answers(202)}`],
    ['unknown', 'POST /settings/login'],
    ['unknown', `POST /smtp-auth ${PASSWORD}`],
    ['unknown', `POST /auth-policy ${takes('minPasswordLength: integer')}`],
    ['unknown', `POST /auth ${takes('minPasswordLength: integer')}`],
    ['login', 'POST /authenticate'],
    ['login', `POST /session ${PASSWORD}, ${CREATED}`],
    ['login', `POST /auth ${PASSWORD}`],
    ['login', `POST /createSession ${PASSWORD}, ${TOKEN}`],
    ['login', `GET /login ${FIRST}`],
    ['login', `POST /login/step ${FIRST}`],
    ['login', `POST /register ${FIRST}, securedBy: basic`, SECURED],
    ['login', `POST /auth/start-here ${FIRST}`],
    ['login', `PUT /session ${FIRST}`],
    ['login', `POST /sessions ${FIRST}`, 'DELETE /sessions/{id}'],
    ['login', 'POST /connect (runner): { after: hook.js }, securedBy: basic', SECURED],
    ['unknown', `POST /connect ${FIRST}, securedBy: basic`, SECURED],
    ['unknown', `POST /reindex ${FIRST}`],
    ['unknown', 'POST /session'],
    ['unknown', `POST /session ${takes('colour: string')}`],
    ['unknown', `DELETE /token/cache ${FIRST}`],
    ['unknown', `POST /author ${PASSWORD}`],
    ['unknown', `POST /auth/ping ${PASSWORD}`],
    ['unknown', `POST /auth/delete ${FIRST}`],
    ['read', 'GET /login'],
    ['setting', 'PUT /login'],
    ['setting', `PATCH /session ${FIRST}`],
    ['setting', `PUT /session/theme ${FIRST}`],
    ['create', `POST /sessions ${PASSWORD}`, 'DELETE /sessions/{id}'],
    ['create', `POST /auth/keys ${FIRST}`, 'DELETE /auth/keys/{id}'],
    ['create', `POST /sessions/{id}/notes ${FIRST}, ${CREATED}`],
    ['logout', 'POST /log_off'],
    ['logout', 'DELETE /signout/'],
    ['logout', 'POST /logout.json'],
    ['logout', 'POST /logout/all'],
    ['logout', 'POST /logout-everywhere'],
    ['logout', 'POST /users/{id}/logout'],
    ['logout', 'POST /account/close'],
    ['logout', 'PUT /me/deactivate'],
    ['logout', 'POST /api-key/rotate'],
    ['logout', 'POST /tokens/revoke-all'],
    ['logout', 'DELETE /session'],
    ['logout', 'DELETE /sessions/current'],
    ['logout', 'DELETE /users/current'],
    ['logout', 'DELETE /api_keys', 'GET /api_keys/{id}'],
    ['logout', 'DELETE /sessions/{id}', `POST /sessions ${FIRST}`],
    ['logout', 'DELETE /signin', `POST /signin ${FIRST}`],
    ['read', 'OPTIONS /logout'],
    ['read', 'GET /logout-url'],
    ['unknown', 'GET /account/close'],
    ['read', 'GET /me'],
    ['setting', 'PUT /me'],
    ['unknown', 'POST /cache/invalidate'],
    ['unknown', 'POST /authors/revoke'],
    ['unknown', 'POST /token/inspect'],
    ['unknown', 'DELETE /me/avatar'],
    ['action', 'POST /tokens/{id}/revoke', 'DELETE /tokens/{id}'],
    ['action', 'DELETE /pots/{id}/user', 'DELETE /pots/{id}'],
    ['bulk', 'DELETE /user', 'GET /user/{id}'],
    ['delete', 'DELETE /sessions/{id}', `POST /sessions ${CREATED}`],
    ['delete', 'DELETE /pots/{id}', `POST /pots ${FIRST}`],
    ['delete', 'DELETE /auth/keys/{id}', `POST /auth ${FIRST}`],
  ];
  for (const [effect, line, ...others] of table) {
    it(`is ${effect} for ${titleOf(line, others)}`, () => assert.equal(apiOf(others, line).role.effect, effect));
  }

  it('makes and ends an item, where sessions are a collection', () => {
    const lines = [`POST /sessions ${FIRST}`, 'DELETE /sessions/{id}'];
    const paths = [lines, lines.toReversed()].map((each) => apiOf(each).role.collection.path);
    assert.deepEqual(paths, ['/sessions', '/sessions']);
  });
});

describe('a logout', () => {
  const table = [
    ['POST /logout', false],
    ['DELETE /session', false],
    ['DELETE /sessions/current', false],
    ['POST /firewall/logout', false],
    ['DELETE /user/session', false],
    ['POST /logout/all', true],
    ['POST /logoutAll', true],
    ['POST /token/rotate', true],
    ['POST /account/close', true],
    ['DELETE /me', true],
    ['DELETE /users/current', true],
  ];
  for (const [line, outlasts] of table) {
    it(`by ${line} ends ${outlasts ? 'more than' : 'only'} the run's own login`, () =>
      assert.equal(endsMoreThanOneLogin(apiOf(line).operation), outlasts));
  }
});
