import { once } from 'node:events';
import http from 'node:http';
import { demand, Refusal } from './refusal.js';
import { createShop } from './shop.js';

const BASE_PATH = '/api/v1';

function parseBody(text, has) {
  let body;
  try {
    body = JSON.parse(text);
  } catch (error) {
    if (has('crashes-on-bad-json')) throw error;
  }
  demand(typeof body === 'object' && body !== null, 'the body must be a JSON object');
  return body;
}

async function answer(req, routes, has) {
  try {
    const text = Buffer.concat(await req.toArray()).toString();
    const { pathname, searchParams: query } = new URL(req.url, 'http://localhost');
    // Every second segment of the shop's paths is an id.
    const segments = pathname.startsWith(`${BASE_PATH}/`) ? pathname.slice(BASE_PATH.length + 1).split('/') : [];
    const route = routes[`${req.method} /${segments.map((segment, index) => (index % 2 ? ':id' : segment)).join('/')}`];
    if (!route) throw new Refusal(404, 'There is no such resource.');
    const token = /^Bearer (.+)$/.exec(req.headers.authorization ?? '')?.[1];
    const ids = segments.filter((_, index) => index % 2);
    return route({ ids, query, token, ifMatch: req.headers['if-match'], body: () => parseBody(text, has) });
  } catch (error) {
    if (!(error instanceof Refusal)) return { status: 500, body: { message: error.message } };
    return {
      status: error.status,
      body: { code: has('error-without-code') ? undefined : error.code, message: error.message },
    };
  }
}

/** @param {{ port?: number, password?: string, faults?: string[] }} options */
export async function startStaging({ port = 0, password = 'teapot-4-ever', faults = [] } = {}) {
  const has = (fault) => faults.includes(fault);
  const { routes, snapshot } = createShop({ password, has });
  const server = http.createServer(async (req, res) => {
    const { status = 200, headers, body, text = JSON.stringify(body) } = await answer(req, routes, has);
    res.writeHead(status, { ...(text !== undefined && { 'Content-Type': 'application/json' }), ...headers }).end(text);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    snapshot,
    close: () => server.close().closeAllConnections(),
  };
}
