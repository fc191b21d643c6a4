import assert from 'node:assert/strict';
import { raml10 } from '../../support/project.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { base64, ECHOES } from './echoes.js';

describe('secrets in a run', () => {
  /** Each holds `Zq7`, which no escape changes. */
  const SECRETS = {
    variable: 'Zq7 var/+&=é',
    header: 'Zq7-header"<x>',
    auth: 'Zq7-auth-token',
    hook: 'Zq7-hook-default',
    field: 'Zq7-from-login',
    cookie: 'Zq7-cookie',
  };
  const FILES = { pretty: 'r.txt', tap: 'r.tap', junit: 'r.xml', html: 'r.html', github: 'r.log' };
  const names = Object.keys(SECRETS);
  const raml =
    raml10(`
      securitySchemes:
        oauth: { type: OAuth 2.0 }
      securedBy: [oauth]
      /login:
        post:
          (runner): { after: hook.cjs }
          body: { example: { user: ann, password: Zq7-unused } }
          responses: { 200: { body: { properties: { accessToken: integer, pin: string } } } }
    `) + names.map((name) => `/${name}:\n  get: { responses: { 200: } }\n`).join('');

  const echoesOf = (secret) => Object.values(ECHOES).map((echo) => echo(secret));
  const run = (...args) =>
    runScenario({
      raml,
      files: {
        'hook.cjs': `module.exports = (axios) => { axios.defaults.headers.common.Tenant = '${SECRETS.hook}'; };`,
      },
      answer: ({ path }) =>
        path === '/login'
          ? json({ accessToken: SECRETS.field, pin: 987 }, 200, { 'set-cookie': `sid=${SECRETS.cookie}; Path=/` })
          : reply(500, echoesOf(SECRETS[path.slice(1)]).join(' | '), { 'x-echo': base64(SECRETS.auth) }),
      environment: { values: { password: '${LOGIN}' }, auth: { oauth: { token: SECRETS.auth } } },
      env: { LOGIN: SECRETS.variable, GITHUB_STEP_SUMMARY: 'summary.md' },
      args: [
        '-H',
        `X-Api-Key: ${SECRETS.header}`,
        ...Object.entries(FILES).flatMap((pair) => ['-r', pair.join('=')]),
        ...args,
      ],
      exit: 1,
    });

  it('reach no report, whatever their source and however a server echoes them', async () => {
    const { output, project, caseOf } = await run();
    const files = [...Object.values(FILES), 'report.json', 'summary.md'];
    for (const text of [output, ...files.map(project.read)]) assert.doesNotMatch(text, /Zq7|WnE3|got 987/);
    for (const name of names) {
      assert.equal(caseOf(`GET /${name}`).response.body.text, echoesOf('').fill('[redacted]').join(' | '));
    }
    assert.match(project.read('r.html'), /user: ann, password: \[redacted\]/);
  });

  it('are shown with --show-secrets', async () => {
    const { project, caseOf } = await run('--show-secrets');
    assert.match(caseOf('GET /auth').curl, /Bearer Zq7-auth-token/);
    assert.match(project.read('r.html'), /Zq7-unused/);
  });
});
