import assert from 'node:assert/strict';
import { json, startServer } from '../../support/server.js';
import { runCommand, assertExit } from '../../support/command.js';
import { assertLintsClean, convert, entry, FORM, runContract, startReplay } from './kit.js';

const tea = (id, more) => ({ id, name: `Tea ${id}`, ...more });
const problem = { message: 'no' };
const multipart = {
  bodyType: 'multipart/form-data; boundary=B',
  body: '--B\r\nContent-Disposition: form-data; name="title"\r\n\r\nLeaf\r\n--B\r\nContent-Disposition: form-data; name="photo"; filename="a.png"\r\nContent-Type: image/png\r\n\r\n\r\n--B--\r\n',
};

/** `isStrictOnly` is for a recording in which only the query or the body tells two answers apart. */
function replays(title, entries, expected, { isStrictOnly = false } = {}) {
  it(title, async () => {
    const { project } = await convert(entries);
    await assertLintsClean(project);
    assert.deepEqual(await runContract(project, await startReplay(entries)), expected);
    if (!isStrictOnly) {
      assert.deepEqual(await runContract(project, await startReplay(entries, { isStrict: false })), expected);
    }
    assert.deepEqual(await runContract(project), expected);
  });
}

const passed = (...ids) => Object.fromEntries(ids.map((id) => [id, 'passed']));

describe('har: the contract lints clean, and passes against a replay and the mock', () => {
  replays(
    'for the life of an item',
    [
      entry('GET /api/v1/teas', 200, [tea(1), tea(2, { note: null })]),
      entry('GET /api/v1/teas/1', 200, tea(1)),
      entry('POST /api/v1/teas', 201, tea(3), {
        body: { name: 'Tea 3' },
        responseHeaders: { location: '/api/v1/teas/3' },
      }),
      entry('GET /api/v1/teas/3', 200, tea(3)),
      entry('PUT /api/v1/teas/3', 200, tea(3, { note: 'x' }), { body: tea(3, { note: 'x' }) }),
      entry('DELETE /api/v1/teas/3', 204),
    ],
    passed('GET /teas', 'POST /teas', 'GET /teas/{teaId}', 'PUT /teas/{teaId}', 'DELETE /teas/{teaId}'),
  );

  replays(
    'for reads of other items than the first of a list',
    [
      entry('GET /teas', 200, [tea(1), tea(2), tea(3)]),
      entry('GET /teas/2', 200, tea(2)),
      entry('GET /teas/3/reviews', 200, [{ id: 8 }, { id: 9 }]),
      entry('GET /teas/3/reviews/9', 200, { id: 9 }),
      entry('PATCH /teas/2', 200, tea(2), { body: { name: 'Tea 2' } }),
    ],
    passed(
      'GET /teas',
      'GET /teas/{teaId}',
      'GET /teas/{teaId}/reviews',
      'GET /teas/{teaId}/reviews/{reviewId}',
      'PATCH /teas/{teaId}',
    ),
  );

  replays(
    'for calls that never touched the created item',
    [
      entry('POST /teas', 201, tea(9), { body: { name: 'Tea 9' } }),
      entry('GET /teas/2', 200, tea(2)),
      entry('DELETE /teas/2', 204),
    ],
    { ...passed('POST /teas', 'GET /teas/{teaId}'), 'DELETE /teas/{teaId}': 'skipped' },
  );

  replays(
    'for optional query parameters',
    ['/a', '/a?q=x', '/b?page=1', '/b?q=x&tag=1&tag=2', '/c', '/c?page=2&size=5'].map((path) =>
      entry(`GET ${path}`, 200, []),
    ),
    passed('GET /a', 'GET /a ?q', 'GET /b [recorded]', 'GET /b [query2]', 'GET /c [recorded]', 'GET /c [query2]'),
  );

  replays(
    'for every kind of body',
    [
      entry('POST /form', 303, undefined, {
        body: 'value=1&strict=a+b&c%5B%5D=1&c%5B%5D=2',
        bodyType: FORM,
        responseHeaders: { location: '/done' },
      }),
      entry('POST /upload', 200, 'stored', { ...multipart, type: 'text/plain' }),
      entry('PUT /note', 204, undefined, { body: ' two\nlines: #1\n', bodyType: 'text/plain' }),
      entry('POST /soap', 200, '<a><b>1</b></a>', {
        body: '<q id="1"/>',
        bodyType: 'text/xml',
        type: 'application/xml',
      }),
      entry('GET /export', 200, undefined, {
        content: { mimeType: 'application/pdf', text: 'JVBERi0=', encoding: 'base64' },
      }),
      entry('GET /lost', 200, undefined, { content: { mimeType: 'application/json', size: 90 } }),
      entry('GET /cut', 200, '{"a":'),
      entry('GET /word', 200, '"green"'),
      entry('GET /nothing', 200, 'null'),
      entry('GET /big', 200, '{"id":9223372036854775807}', { type: 'application/hal+json' }),
      entry('HEAD /big', 200, ''),
    ],
    passed(
      'POST /form',
      'POST /upload',
      'PUT /note',
      'POST /soap',
      'GET /export',
      'GET /lost',
      'GET /cut',
      'GET /word',
      'GET /nothing',
      'GET /big',
      'HEAD /big',
    ),
  );

  replays(
    'for an unknown id, and for errors that the request does not explain',
    [
      entry('GET /teas/999', 404, problem),
      entry('GET /teas/1', 200, tea(1)),
      entry('GET /teas/1', 500, '<html>down</html>', { type: 'text/html', resourceType: 'fetch' }),
      entry('DELETE /teas/1', 204),
      entry('DELETE /teas/999', 404, problem),
      entry('GET /teas/1', 404, problem),
      entry('GET /admin', 403, problem),
    ],
    {
      ...passed('GET /teas/{teaId} [recorded]', 'GET /teas/{teaId} [notFound]', 'DELETE /teas/{teaId} [recorded]'),
      'GET /admin': 'skipped',
    },
  );

  replays(
    'for refused bodies and queries',
    [
      entry('POST /teas', 422, problem, { body: { name: 7 } }),
      entry('POST /teas', 201, tea(1), { body: { name: 'Tea 1' } }),
      entry('POST /teas', 409, problem, { body: { name: 'Tea 1' } }),
      entry('GET /teas?page=1', 200, []),
      entry('GET /teas?page=first', 400, problem),
    ],
    passed('POST /teas [recorded]', 'POST /teas [invalid]', 'GET /teas [recorded]', 'GET /teas [invalid2]'),
    { isStrictOnly: true },
  );

  it('fails a server whose answer has changed', async () => {
    const { project } = await convert([entry('GET /teas/1', 200, tea(1))]);
    const server = await startServer(json({ id: '1' }));
    const result = await runCommand(['api.raml', '--url', server.url], { cwd: project.root });
    assertExit(result, 1);
    assert.match(result.output, /\/id +expected integer/);
    assert.match(result.output, /missing required property "name"/);
  });

  it('logs in first, and sends back the header that the login issued', async () => {
    const headers = { 'X-Auth-Token': 'tok-4f9a77c1' };
    const entries = [
      entry('POST /orders', 200, {}, { headers }),
      entry('POST /login', 200, { auth: { token: 'tok-4f9a77c1' } }, { body: { user: 'ada', password: 'hunter2!' } }),
    ];
    const { project } = await convert(entries);
    await assertLintsClean(project);
    project.write('.raml-config.json', { values: { password: 'hunter2!' } });
    const server = await startReplay(entries);
    await runContract(project, server);
    assert.deepEqual(
      server.requests.map(({ line, headers }) => [line, headers['x-auth-token']]),
      [
        ['POST /login', undefined],
        ['POST /orders', 'tok-4f9a77c1'],
      ],
    );
  });
});
