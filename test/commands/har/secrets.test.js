import assert from 'node:assert/strict';
import { assertLintsClean, contractOf, convert, entry, FORM } from './kit.js';

const SECRET = 'Zq8/kW3+vT5xLp9sNd2';
const PLAIN = 'Zq8kW3vT5xLp9sNd2';
const JWT = `eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.${PLAIN}`;
const inUrl = encodeURIComponent(SECRET);
const read = (answer, options) => entry('GET /me', 200, answer, options);
const send = (body, bodyType) => entry('POST /send', 200, {}, { body, bodyType });
const echo = entry('GET /echo', 200, { said: `it was ${SECRET}`, [SECRET]: 1, link: `/x?y=${inUrl}` });

const PLACES = {
  'a bearer token': [read({}, { headers: { Authorization: `Bearer ${SECRET}` } }), echo],
  'a Basic password': [read({}, { headers: { authorization: `Basic ${btoa(`ada:${SECRET}`)}` } }), echo],
  'a key in a header': [read({}, { headers: { 'X-Api-Key': SECRET } }), echo],
  'a random header': [read({}, { headers: { 'X-Access': SECRET } })],
  'a cookie': [read({}, { headers: { Cookie: `lang=en; remember=${inUrl}` } }), echo],
  'a cookie set by a page': [
    entry('GET /', 200, '<p>', { type: 'text/html', responseHeaders: { 'Set-Cookie': `a=1\nsid=${SECRET}; Path=/` } }),
    echo,
  ],
  'a query': [entry(`GET /me?access_token=${inUrl}`, 200, {}), echo],
  'an OAuth code': [entry(`GET /callback?code=${inUrl}&state=1`, 200, {}), echo],
  'the user of a URL': [entry(`GET https://ada:${inUrl}@shop.example/me`, 200, {}), echo],
  'a path': [entry(`POST /reset-password/${PLAIN}`, 200, { was: PLAIN })],
  'a session in a path': [entry(`GET /me;jsessionid=${PLAIN}`, 200, {})],
  'a redirect': [entry('POST /go', 302, undefined, { responseHeaders: { Location: `/back#ticket=${PLAIN}` } })],
  'a nested password': [send({ users: [{ newPassword: SECRET }] }), echo],
  'an object of credentials': [send({ credentials: { a: SECRET } }), echo],
  'a named setting': [send([{ name: 'password', value: SECRET }]), echo],
  'a form': [send(`user=ada&user%5Bpassword%5D=${inUrl}`, FORM), echo],
  'a multipart form': [
    send(
      `--B\r\nContent-Disposition: form-data; name="token"\r\n\r\n${SECRET}\r\n--B--\r\n`,
      'multipart/form-data; boundary=B',
    ),
    echo,
  ],
  XML: [
    send(`<a key="${SECRET}"><password>${SECRET}</password><secret><![CDATA[${PLAIN}]]></secret></a>`, 'text/xml'),
    echo,
  ],
  'JSON sent as text': [send(JSON.stringify({ auth: [SECRET] }), 'text/plain'), echo],
  GraphQL: [send({ query: `mutation { login(password: "${SECRET}") }` }), echo],
  'a quoted password with an apostrophe': [send({ query: `login(password: "it's${PLAIN}")` })],
  'a link in a response': [read({ next: `https://shop.example/me?page=2&sig=${inUrl}` }), echo],
  'a token with no name': [read({ data: JWT })],
  'the whole answer to a login': [entry('POST /login', 200, SECRET, { type: 'text/plain' }), echo],
  'a login on another host': [entry('POST https://id.example/token', 200, { id_token: SECRET }), echo, echo],
  'a page': [entry('POST /send', 200, `<input name="csrf" value="${SECRET}">`, { type: 'text/html' })],
  'a table': [read(`user,password\nada,${SECRET}`, { type: 'text/csv' })],
  'JSON that was cut short': [read(`{"token":"${SECRET}","a`)],
};

describe('har: secrets', () => {
  for (const [place, entries] of Object.entries(PLACES)) {
    it(`keeps ${place} out of the contract, the scenario and the messages`, async () => {
      for (const { text, output } of await Promise.all(
        ['api.raml', 'a.spec.js'].map((output) => convert(entries, { output })),
      )) {
        assert.doesNotMatch(text + output, /vT5xLp9s|eyJ/);
        assert.ok(!text.includes(btoa(`ada:${SECRET}`)));
      }
    });
  }

  it('puts in stand-ins that fit their types', async () => {
    const body = {
      pin: 4711,
      password: 'hunter2!',
      hasPassword: true,
      secret: null,
      session: { expires: '2024-05-06T07:08:09Z' },
    };
    const { operation, project } = await contractOf([send(body), ...Object.values(PLACES).flat()]);
    assert.deepEqual(operation('POST /send').bodies[0].shape.examples[0].value, {
      pin: 0,
      password: 'REDACTED',
      hasPassword: true,
      secret: null,
      session: { expires: 'REDACTED' },
    });
    await assertLintsClean(project);
  });

  it('leaves ordinary data alone', async () => {
    const answer = {
      locale: 'en-US',
      theme: 'midnight',
      token_type: 'Bearer',
      author: 'Ada',
      id: 4711,
      tags: [{ key: 'colour', value: 'red' }],
      plan: 'Basic subscription',
    };
    const { operation } = await contractOf([
      send({ pin: 4711, password: 'admin' }),
      entry('GET /admin/users', 200, answer, { headers: { cookie: 'lang=en-US; theme=midnight' } }),
    ]);
    assert.deepEqual(operation('GET /admin/users').responses[0].bodies[0].shape.examples[0].value, answer);
  });
});
