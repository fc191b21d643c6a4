// Collections with list, create, read, update and delete. Each but the first refers to another, as in a binary tree.
import fs from 'node:fs';
import path from 'node:path';
import { startCounting } from './workload.js';

const nameOf = (n) => `${String.fromCharCode(97 + Math.floor(n / 26), 97 + (n % 26))}part`;
const referredBy = (n) => (n === 0 ? undefined : nameOf((n - 1) >> 1));

function collection(n) {
  const [name, other] = [nameOf(n), referredBy(n)];
  const fields = `label: string${other ? `, ${other}Id: integer` : ''}`;
  const input = `{ properties: { ${fields} }, example: { label: new${other ? `, ${other}Id: 1` : ''} } }`;
  const item = `{ properties: { id: integer, ${fields} } }`;
  return `/${name}s:
  get: { responses: { 200: { body: { type: array, items: ${item} } } } }
  post: { body: ${input}, responses: { 201: { body: ${item} } } }
  /{id}:
    uriParameters: { id: integer }
    get: { responses: { 200: { body: ${item} }, 404: } }
    put: { body: ${input}, responses: { 200: { body: ${item} } } }
    delete: { responses: { 204: } }`;
}

export function writeCrudWorkload(folder, collections, url) {
  const resources = Array.from({ length: collections }, (_, n) => collection(n));
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(
    path.join(folder, 'api.raml'),
    ['#%RAML 1.0', 'title: Bench', 'mediaType: application/json', ...resources, ''].join('\n'),
  );
  fs.writeFileSync(path.join(folder, '.raml-config.json'), JSON.stringify({ main: 'api.raml', runner: { dev: url } }));
  return folder;
}

/** Refuses a reference to a missing item, and the delete of an item that is referred to. */
export async function startCrudTarget(delayMs) {
  const items = new Map();
  let lastId = 100;

  function answer(method, [, plural, id], fields) {
    const key = `${plural}/${id}`;
    const references = Object.entries(fields).filter(([name]) => name.endsWith('Id'));
    if (references.some(([name, value]) => !items.has(`${name.slice(0, -2)}s/${value}`))) return [422];
    if (method === 'POST') {
      const item = { id: ++lastId, ...fields };
      items.set(`${plural}/${item.id}`, item);
      return [201, item];
    }
    if (id === undefined) return [200, [...items].filter(([at]) => at.startsWith(`${plural}/`)).map(([, it]) => it)];
    if (!items.has(key)) return [404];
    if (method !== 'DELETE') return [200, Object.assign(items.get(key), fields)];
    if ([...items.values()].some((item) => item[`${plural.slice(0, -1)}Id`] === Number(id))) return [409];
    items.delete(key);
    return [204];
  }

  const target = await startCounting(async (req, res) => {
    const text = String(Buffer.concat(await req.toArray()));
    const [status, body] = answer(req.method, req.url.split('?')[0].split('/'), JSON.parse(text || '{}'));
    const json = JSON.stringify(body);
    setTimeout(() => res.writeHead(status, json && { 'Content-Type': 'application/json' }).end(json), delayMs);
  });
  return { ...target, itemCount: () => items.size };
}
