import { json, reply } from './server.js';

const parse = (text) => {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
};

/**
 * A server with a table for each first segment of a path, each starting with rows 1 and 2.
 * `first` may answer ahead of it; it also gets the parsed `data`, the `rows`, the `id` and `add`.
 */
export function tables(first = () => undefined) {
  const all = {};
  let lastId = 500;
  const rowsOf = (name) => (all[name] ??= new Map([1, 2].map((id) => [String(id), { id, name: `old ${id}` }])));
  function answer(request) {
    const { method, path, body } = request;
    const [, name, id, action] = path.split('/');
    const [rows, data] = [rowsOf(name), parse(body)];
    const add = (fields = data) => rows.set(String(++lastId), { ...fields, id: lastId }).get(String(lastId));
    const own = first({ ...request, name, id, action, rows, rowsOf, data, add });
    if (own) return own;
    if (id === undefined) return method === 'POST' ? json(add(), 201) : json([...rows.values()]);
    if (!rows.has(id)) return reply(404);
    if (method === 'DELETE') rows.delete(id);
    else if (method !== 'GET' && !action) Object.assign(rows.get(id), data);
    return method === 'DELETE' || action ? reply(204) : json(rows.get(id));
  }
  return Object.assign(answer, { names: (name) => [...rowsOf(name).values()].map((row) => row.name) });
}

export const OLD = ['old 1', 'old 2'];
export const writesIn = (lines) => lines.filter((line) => !line.startsWith('GET'));
