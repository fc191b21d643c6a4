// Small APIs, each with a server that holds other people's rows and misbehaves as real ones do.
import fc from 'fast-check';
import { json, reply } from '../../support/server.js';

const NOUNS = ['pot', 'kiln', 'glaze'];
const maybe = fc.boolean();

/** How a create is declared, and what the server does with it. */
const CREATES = {
  plain: { declares: [201], answer: (row) => json(row, 201) },
  'with 200': { declares: [200], answer: (row) => json(row) },
  'with an undeclared 200': { declares: [201], answer: (row) => json(row) },
  'by Location': { declares: [201], answer: (row, at) => reply(201, '', { location: `${at}/${row.id}` }) },
  'with no id': { declares: [201], answer: ({ name }) => json({ name }, 201) },
  'in an envelope': { declares: [201], answer: (row) => json({ owner: { id: 1 }, data: row }, 201) },
  'with the whole list': { declares: [201], answer: (_, __, rows) => json(rows, 201) },
  'with a job id': { declares: [202], answer: () => json({ id: 1, state: 'done' }, 202) },
  'with a job that quotes it': { declares: [202], answer: (row) => json({ ...row, id: 1 }, 202) },
  'with 200 and a job id': { declares: [200], answer: () => json({ id: 1, state: 'queued' }) },
  'and then a crash': { declares: [201], answer: () => reply(500) },
  refused: { declares: [201], stores: false, answer: () => json({ message: 'no' }, 400) },
  '303 exists': { declares: [201, 303], stores: false, answer: (_, at) => reply(303, '', { location: `${at}/1` }) },
  '200 exists': { declares: [200, 201], stores: false, answer: (_, __, [old]) => json(old) },
  'an undeclared 200 exists': { declares: [201], stores: false, answer: (_, __, [old]) => json(old) },
  'only 200, exists': { declares: [200], stores: false, answer: (_, __, [old]) => json(old) },
  'a search': { declares: [200], stores: false, answer: (_, __, [old]) => json({ results: [old] }) },
};

const collection = fc.record({
  create: fc.constantFrom(undefined, ...Object.keys(CREATES)),
  createsAt: fc.constantFrom('', '', '/new'),
  isSkipped: fc.constantFrom(false, false, false, true),
  list: fc.constantFrom(undefined, 'whole', 'whole', 'paged'),
  hasRead: maybe,
  hasDelete: fc.constantFrom(true, true, false),
  hasExampleId: maybe,
  hasExampleName: maybe,
  // The server writes to whichever row the body's id names.
  idInBody: fc.constantFrom(undefined, undefined, 'example', 'required', 'optional'),
  refersToPrevious: maybe,
  isNested: fc.constantFrom(false, false, true),
  hookOnDelete: fc.constantFrom(false, false, true),
  extras: fc.subarray([
    'put',
    'action',
    'merge',
    'bulk patch',
    'bulk delete',
    'delete by ids',
    'remove',
    'put by body',
  ]),
});

export const worlds = fc.record({
  collections: fc.array(collection, { minLength: 1, maxLength: NOUNS.length }),
  extras: fc.subarray(['setting', 'shutdown', 'logout', 'password', 'named']),
});

const statuses = (...codes) => ({ responses: Object.fromEntries(codes.map((code) => [code, null])) });
const integer = (example) => ({ type: 'integer', minimum: 1, ...(example && { example: 1 }) });

function pathsOf({ collections }) {
  const paths = [];
  collections.forEach(({ isNested }, index) => {
    const parent = isNested && index > 0 ? `${paths[index - 1]}/{${NOUNS[index - 1]}Id}` : '';
    paths.push(`${parent}/${NOUNS[index]}s`);
  });
  return paths;
}

export function contractOf(world) {
  const resources = { '/health': { get: statuses(200) } };
  const paths = pathsOf(world);
  const add = (path, method, declaration) => {
    const names = [...path.matchAll(/\{(\w+)Id\}/g)].map(([, noun]) => noun);
    const parameters = names.map((noun) => [`${noun}Id`, integer(world.collections[NOUNS.indexOf(noun)].hasExampleId)]);
    resources[path] = { uriParameters: Object.fromEntries(parameters), ...resources[path], [method]: declaration };
  };
  world.collections.forEach((each, index) => {
    const [path, noun, has] = [paths[index], NOUNS[index], (extra) => each.extras.includes(extra)];
    const item = `${path}/{${noun}Id}`;
    const id = integer(each.hasExampleId);
    const properties = {
      name: { type: 'string', maxLength: 12, ...(each.hasExampleName && { example: 'old 1' }) },
      ...(each.idInBody && { [each.idInBody === 'optional' ? 'id?' : 'id']: integer(each.idInBody === 'example') }),
      ...(each.refersToPrevious && index > 0 && { [`${NOUNS[index - 1]}Id`]: id }),
    };
    const body = { properties };
    const create = CREATES[each.create];
    const runner = each.isSkipped ? { '(runner)': { skip: 'it sends mail' } } : {};
    if (create) add(path + each.createsAt, 'post', { ...runner, body, ...statuses(...create.declares, 400) });
    if (each.list) add(path, 'get', statuses(200));
    if (each.hasRead) add(item, 'get', statuses(200, 404));
    const hook = each.hookOnDelete ? { '(runner)': { before: 'hook.cjs' } } : {};
    if (each.hasDelete) add(item, 'delete', { ...hook, ...statuses(204) });
    if (has('put')) add(item, 'put', { body, ...statuses(200, 400) });
    if (has('action')) add(`${item}/cancel`, 'post', statuses(204));
    if (has('merge')) add(`${item}/merge`, 'post', { body: { properties: { otherId: id } }, ...statuses(204) });
    if (has('bulk patch')) add(path, 'patch', { queryParameters: { 'where?': 'string' }, body, ...statuses(200) });
    if (has('delete by ids')) {
      add(path, 'delete', { body: { properties: { ids: { type: 'array', items: id } } }, ...statuses(204) });
    } else if (has('bulk delete')) add(path, 'delete', statuses(204));
    if (has('remove')) add(`${path}/remove`, 'post', { body: { properties: { [`${noun}Id`]: id } }, ...statuses(204) });
    if (has('put by body')) add(path, 'put', { body: { properties: { name: 'string', id } }, ...statuses(200) });
  });
  const has = (extra) => world.extras.includes(extra);
  if (has('setting')) {
    resources['/mode'] = { get: statuses(200), post: { body: { example: { on: true } }, ...statuses(204) } };
  }
  if (has('shutdown')) resources['/shutdown'] = { post: statuses(204) };
  if (has('logout')) resources['/logout'] = { post: statuses(204) };
  if (has('password')) {
    resources['/me/password'] = { put: { body: { properties: { password: 'string' } }, ...statuses(204) } };
  }
  if (has('named')) {
    const uriParameters = { name: { example: 'hall' } };
    resources['/rooms/{name}'] = {
      uriParameters,
      get: statuses(200, 404),
      put: statuses(201, 204),
      delete: statuses(204),
    };
  }
  return `#%RAML 1.0\n${JSON.stringify({ title: 'World', mediaType: 'application/json', ...resources }, undefined, 1)}`;
}

function parse(text) {
  try {
    const value = JSON.parse(text);
    return typeof value === 'object' && value !== null ? value : {};
  } catch {
    return {};
  }
}

/** The server validates nothing, looks rows up by their last id alone, and takes a missing filter for "all". */
export function serverOf(world) {
  const paths = pathsOf(world);
  const tables = world.collections.map(() => new Map([2, 3, 1].map((id) => [id, { id, name: `old ${id}` }])));
  const other = { mode: { on: false }, isUp: true, token: 'valid', password: 'old', rooms: { hall: 'old' } };
  let lastId = 500;

  function atCollection(index, { method, path, query }, data, rest) {
    const [rows, each] = [tables[index], world.collections[index]];
    const chosen = (ids) => (ids === undefined ? [...rows.keys()] : [ids].flat().map((id) => Math.trunc(id)));
    if (method === 'GET') {
      const all = [...rows.values()];
      return each.list === 'paged' ? json({ total: all.length, items: all.slice(0, 2) }) : json(all);
    }
    if (rest === 'remove' || method === 'DELETE') {
      chosen(data.ids ?? data[`${NOUNS[index]}Id`]).forEach((id) => rows.delete(id));
      return reply(204);
    }
    if (method !== 'POST') {
      const ids = query.has('where') ? [] : chosen(method === 'PUT' ? data.id : undefined);
      ids.forEach((id) => rows.has(id) && Object.assign(rows.get(id), data));
      return json({});
    }
    const { answer, stores = true } = CREATES[each.create];
    const row = { ...data, id: Math.trunc(data.id) || ++lastId };
    if (stores) rows.set(row.id, row);
    return answer(row, path.replace(/\/new$/, ''), stores ? [...rows.values()] : [rows.get(1)]);
  }

  function atItem(index, { method }, data, id, action) {
    const rows = tables[index];
    if (!rows.has(id)) return reply(404);
    if (method === 'GET') return json(rows.get(id));
    if (method === 'DELETE') rows.delete(id);
    else if (action === 'merge') rows.delete(Math.trunc(data.otherId));
    else if (action) rows.get(id).isCancelled = true;
    else rows.set(Math.trunc(data.id) || id, { ...data, id: Math.trunc(data.id) || id });
    return method === 'PUT' ? json(rows.get(id)) : reply(204);
  }

  function elsewhere({ method, path }, data) {
    const [, first, name] = path.split('/');
    if (first === 'rooms') {
      const exists = name in other.rooms;
      if (method === 'PUT') other.rooms[name] = 'new';
      if (method === 'DELETE') delete other.rooms[name];
      return reply(method === 'PUT' ? (exists ? 204 : 201) : !exists ? 404 : method === 'GET' ? 200 : 204);
    }
    if (method === 'GET') return json(other.mode);
    Object.assign(other, { mode: { mode: data }, shutdown: { isUp: false }, logout: { token: '' }, me: data }[first]);
    return reply(204);
  }

  function answer(request) {
    const data = parse(request.body);
    for (const index of [...paths.keys()].reverse()) {
      const pattern = `^${paths[index].replace(/\{\w+\}/g, '[^/]+')}(?:/([^/]+))?(?:/(cancel|merge))?$`;
      const [isHere, rest, action] = new RegExp(pattern).exec(request.path) ?? [];
      if (!isHere) continue;
      const isItem = rest !== undefined && rest !== 'new' && rest !== 'remove';
      return isItem ? atItem(index, request, data, Number(rest), action) : atCollection(index, request, data, rest);
    }
    return elsewhere(request, data);
  }

  return {
    answer,
    oldData: () =>
      structuredClone([
        tables.map((rows) => [1, 2, 3].map((id) => rows.get(id))),
        { ...other, rooms: other.rooms.hall },
      ]),
    /** The collections in which new rows remain. */
    littered: () => [
      ...NOUNS.filter((_, index) => tables[index]?.size > 3),
      ...(Object.keys(other.rooms).length > 1 ? ['room'] : []),
    ],
  };
}
