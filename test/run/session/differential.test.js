import assert from 'node:assert/strict';
import path from 'node:path';
import axios from 'axios';
import { assertExit, runCommand } from '../../support/command.js';
import { createProject, raml10 } from '../../support/project.js';
import { json, reply, startServer } from '../../support/server.js';
import uses from './axios-uses.cjs';

const RAML = raml10(`
  /it:
    post:
      (runner): { before: ./hook.cjs#before, after: ./hook.cjs#after }
      body: { example: { text: hello } }
      responses: { 200: }`);
const REQUEST = {
  method: 'post',
  url: '/it',
  params: {},
  headers: { Accept: '*/*', 'Content-Type': 'application/json' },
  data: { text: 'hello' },
};
/** The hook uses axios first for a case, or else for a call of its own, after which it ends the run. */
const HOOK = `
  const use = require(${JSON.stringify(path.join(import.meta.dirname, 'axios-uses.cjs'))})[process.env.USE];
  const keep = ({ status, data }) => require('node:fs').writeFileSync('result.json', JSON.stringify({ status, data }));
  exports.after = (_, response) => keep(response);
  exports.before = async (axios, request) => {
    use(axios, request);
    if (process.env.OWN) throw new Error(keep(await axios.request(request)) ?? 'done');
  };`;

/** What a request means to a server, apart from the client's name and the framing that it chose. */
async function meaningOf({ method, url, headers, bytes }) {
  const own = Object.entries(headers).filter(
    ([name]) => !/^(user-agent|accept-encoding|connection|content-length|transfer-encoding)$/.test(name),
  );
  if (!headers['content-type']?.startsWith('multipart/')) {
    return { method, url, headers: Object.fromEntries(own), bytes };
  }
  const parts = [...(await new Response(bytes, { headers }).formData())];
  return Promise.all(parts.map(async ([name, part]) => [name, part.name, part.type, await (part.text?.() ?? part)]));
}

describe('axios in a hook, beside plain axios', () => {
  let server;
  before(async () => {
    server = await startServer(({ headers }, response) => {
      const fault = server.requests.length === 1 && headers['x-fault'];
      if (fault === 'reset') response.socket.destroy();
      return fault ? fault === '503' && reply(503) : json({ ok: true });
    });
  });
  after(() => server.close());
  const seen = () => Promise.all(server.requests.splice(0).map(meaningOf));

  for (const [name, use] of Object.entries(uses)) {
    it(`is the same with ${name}`, async () => {
      const { AxiosError, toFormData } = axios;
      const plain = Object.assign(axios.create({ baseURL: server.url, proxy: false }), { AxiosError, toFormData });
      const request = structuredClone(REQUEST);
      server.requests.length = 0;
      use(plain, request);
      const { status, data } = await plain.request(request);
      const wanted = { requests: await seen(), result: JSON.parse(JSON.stringify({ status, data })) };

      for (const OWN of ['', 'yes']) {
        const project = createProject({ 'api.raml': RAML, 'hook.cjs': HOOK });
        assertExit(
          await runCommand(['api.raml', '--url', server.url], { cwd: project.root, env: { USE: name, OWN } }),
          OWN ? 3 : 0,
        );
        assert.deepEqual({ OWN, requests: await seen(), result: project.readJson('result.json') }, { OWN, ...wanted });
      }
    });
  }
});
