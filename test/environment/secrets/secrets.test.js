import assert from 'node:assert/strict';
import fc from 'fast-check';
import { hideExampleSecrets } from '../../../dist/environment/secrets/examples.js';
import { Secrets } from '../../../dist/environment/secrets/secrets.js';
import { dedent, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';

const base64 = (text, alphabet = 'base64') => Buffer.from(text).toString(alphabet);
const hex = (character) => character.charCodeAt(0).toString(16).padStart(4, '0');
const inJson = (text) => JSON.stringify(text).slice(1, -1);
const ECHOES = {
  plain: (text) => text,
  component: encodeURIComponent,
  uri: encodeURI,
  lowerHex: (text) => encodeURIComponent(text).replace(/%../g, (code) => code.toLowerCase()),
  twice: (text) => encodeURIComponent(encodeURIComponent(text)),
  form: (text) => String(new URLSearchParams({ a: text })).slice(2),
  json: inJson,
  jsonInJson: (text) => inJson(inJson(text).replaceAll('/', '\\/')),
  asciiJson: (text) => text.replace(/[^\w]/g, (character) => `\\u${hex(character)}`),
  markup: (text) => text.replace(/[&<>"']/g, (character) => `&#x${hex(character)};`),
  base64,
  base64url: (text) => base64(text, 'base64url'),
  base64InUrl: (text) => encodeURIComponent(base64(text)),
};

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

describe('masking', () => {
  const knowing = (...values) => {
    const secrets = new Secrets();
    values.forEach((value) => secrets.add(value));
    return secrets;
  };
  const units = fc.constantFrom(...'abXY019 +/=&%"\'<>\\?#é€😀\n');
  const anySecret = fc.string({ unit: units, minLength: 6, maxLength: 30 });

  it('finds any secret in any echo, and leaves the text around it', () => {
    holds(
      fc.property(anySecret, fc.constantFrom(...Object.keys(ECHOES)), (secret, echo) => {
        assert.equal(knowing(secret).mask(`(%21\0\0${ECHOES[echo](secret)}&amp;)`), '(%21\0\0[redacted]&amp;)');
      }),
      1000,
    );
  });

  it('finds a secret at any offset of longer base64', () => {
    holds(
      fc.property(fc.string(), anySecret, fc.string(), (before, secret, after) => {
        const masked = knowing(secret).mask(base64(before + secret + after));
        assert.ok(masked.replaceAll('[redacted]', '').length <= base64(before + after).length + 8, masked);
        assert.match(masked, /\[redacted\]/);
      }),
    );
  });

  it('leaves no part of secrets that overlap', () => {
    assert.equal(knowing('abcdefgh', 'efghijkl').mask('<abcdefghijkl>'), '<[redacted]>');
  });

  it('keeps what is still in use while thousands of tokens pass by', () => {
    const secrets = knowing('from-the-user');
    for (let index = 0; index < 3000; index++) {
      secrets.addNamed({ token: `passing-${index}.`, cookie: 'sid=still-in-use' }, 'seen');
    }
    assert.equal(
      secrets.mask('from-the-user still-in-use passing-2999. passing-0.'),
      '[redacted] [redacted] [redacted] passing-0.',
    );
  });

  it('goes by name in each syntax', () => {
    const texts = [
      '{"user":"ann","password":"§","token_type":"bearer"}',
      "{'api_key': '§'}",
      '/go?next=/back?access_token=§&page=2',
      'user[password]=§&user[name]=ann',
      '<a href="/x?token=§"><ns:Password>§</ns:Password><token/>text',
      'postgres://ann:§@db/shop',
      '--b\r\nContent-Disposition: form-data; name="pin"\r\n\r\n§\r\n--b--',
    ];
    for (const text of texts) {
      assert.equal(knowing().maskDocument(text.replaceAll('§', 'x1')), text.replaceAll('§', '[redacted]'));
    }
    assert.equal(
      knowing().maskDocument('{"tokens":["a","b"],"secret":"cut sh'),
      '{"tokens":"[redacted]","secret":"[redacted]"',
    );
    assert.equal(knowing().maskDocument('<token><![CDATA[a<b]]></token>'), '<token>[redacted]</token>');
  });

  it("hides a contract's example secrets, and not its declarations", () => {
    const text = dedent(`
      #%RAML 1.0
      types:
        Login:
          properties:
            password: string
            pin?:
              minLength: 4
              example: §
            apiKey: { type: string, default: §}
          examples:
            first:
              user: ann
              secret: |
                §
              tokens:
                - §
            second: { password: §, user: ann }
      /token:
        example: shown
    `);
    const lines = (value) => text.replaceAll('§', value).split('\n');
    assert.deepEqual(hideExampleSecrets(lines('x1')), lines('[redacted]'));
    assert.deepEqual(hideExampleSecrets(['user: ann', 'password: x1']), ['user: ann', 'password: [redacted]']);
    const schema = ['{ "properties": { "password": { "type": "string" } } }'];
    assert.deepEqual(hideExampleSecrets(schema), schema);
  });
});
