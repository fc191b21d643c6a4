// A world's server. It checks little, takes a missing filter for "all", and lets anybody write to any row.
import { json, reply } from '../../../support/server.js';
import { COMMANDS, CREATES } from './habits.js';
import { layoutOf, PAGE_SIZE } from './layout.js';
import { Table } from './table.js';

const done = () => reply(204);
const rowsAt = ({ table, parent }) => table.rows.filter((row) => !parent || row.parent === parent);
const filtered = (call) => rowsAt(call).filter(({ fields }) => [null, fields.title].includes(call.query.get('title')));
const named = (call, keys) =>
  keys === undefined
    ? rowsAt(call)
    : [keys].flat().flatMap((key) => call.table.find(key, { among: rowsAt(call) }) ?? []);
const removeAll = ({ table }, rows) => (rows.forEach((row) => table.remove(row)), done());
const noteAll = ({ data }, rows) => (rows.forEach((row) => (row.fields.note = data.note ?? 'none')), done());

function takeOver(place, { each, table, data, query }, row) {
  if (!each.takesOver.endsWith(place)) return;
  const name = each.previous.reference + (each.takesOver.startsWith('one') ? '' : 's');
  for (const key of [data[name] ?? query.get(name) ?? []].flat()) {
    const taken = table.previous.find(key);
    if (taken) taken.fields.heldBy = row.key;
  }
}

function store({ each, table, data }, row) {
  Object.assign(row.fields, data);
  if (each.parent === 'by a foreign key') row.parent = table.previous.find(data[each.previous.reference]) ?? row.parent;
  if (!data[each.flag]) return;
  for (const other of table.scope(row.parent)) {
    if (other !== row && other.fields[each.flag]) other.fields[each.flag] = false;
  }
}

/** A row that has the name already makes way. */
function rename({ table }, row, name) {
  const key = table.collection.isNamed ? typeof name === 'string' && name : Math.trunc(name);
  if (!key || key === row.key) return;
  const other = table.find(key, { among: table.scope(row.parent) });
  if (other && other !== row) table.remove(other);
  Object.assign(row, { key, madeAt: undefined });
}

function chosenKey({ each, data, key }) {
  if (each.naming === 'by the server') return undefined;
  if (each.isNamed) return key ?? (typeof data[each.key] === 'string' ? data[each.key] : undefined);
  return Math.trunc(data.id) || undefined;
}

function answerCreate({ each, table, parent }, row) {
  const old = { ...table.first, parent: parent ?? table.first.parent };
  return (CREATES[each.create] ?? CREATES.plain).answer({
    record: table.recordOf(row),
    address: table.addressOf(row),
    all: rowsAt({ table, parent }).map((it) => table.recordOf(it)),
    old: table.recordOf(old),
    oldAddress: table.addressOf(old),
  });
}

function create(call) {
  const { each, table, data, parent, headers, path, actor } = call;
  const [key, among] = [chosenKey(call), table.scope(parent)];
  if (each.isNamed && !key) return json({ message: `${each.key} is required` }, 400);
  if (CREATES[each.create]?.stores === false) return answerCreate(call, table.first);
  const requestKey = headers['idempotency-key'] ?? data.idempotencyKey;
  if (table.replays.has(requestKey)) return answerCreate(call, table.replays.get(requestKey));

  let row = key && table.find(key, { among });
  const value = each.onDuplicate === 'adds' ? undefined : data[each.uniqueBy];
  const twin = !row && value !== undefined && among.find(({ fields }) => fields[each.uniqueBy] === value);
  if (twin) {
    if (each.onDuplicate === 'refuses') return json({ message: `${each.uniqueBy} already exists` }, 409);
    table.touch(twin);
    if (each.onDuplicate === 'finds, with 200') return json(table.recordOf(twin));
    if (each.onDuplicate === 'finds') return answerCreate(call, twin);
    row = twin;
  }
  if (each.isBusy) table.addTheirs(table.nextId++, parent);
  if (row) row.fields.revision = (row.fields.revision ?? 0) + 1;
  row ||= table.add({ key: key ?? table.takeId(), fields: {}, owner: actor, parent, madeAt: path });
  store(call, row);
  takeOver('create', call, row);
  if (each.naming === 'in the path' && each.rename === 'by PUT') rename(call, row, data[each.key]);
  if (requestKey !== undefined) table.replays.set(requestKey, row);
  return answerCreate(call, row);
}

function list(call) {
  const { each, table, query } = call;
  const all = filtered(call).flatMap((row) => (row.isHidden ? [] : table.recordOf(row)));
  if (each.recentFirst) all.reverse();
  if (each.list === 'whole') return json(all);
  if (each.list === 'pages with a total') return json({ total: all.length, items: all.slice(0, PAGE_SIZE) });
  const asked = (name) => (each.list === 'declared pages' ? query.get(name) : null);
  return json(all.slice(Number(asked('offset'))).slice(0, Number(asked('limit') ?? PAGE_SIZE)));
}

function update(call, row, name) {
  store(call, row);
  takeOver('update', call, row);
  rename(call, row, name);
  return json(call.table.recordOf(row));
}

const AT_COLLECTION = {
  create,
  list,
  'bulk patch': (call) => noteAll(call, filtered(call)),
  'bulk delete': (call) => removeAll(call, filtered(call)),
  'delete by ids': (call) => removeAll(call, named(call, call.data.ids)),
  'remove by body': (call) => removeAll(call, named(call, call.data[call.each.reference])),
  'put by body': (call) => noteAll(call, named(call, call.data[call.each.key])),
  'delete by owner'(call) {
    const owner = call.table.previous.find(call.parameters.id);
    return owner ? removeAll(call, rowsAt({ table: call.table, parent: owner })) : reply(404);
  },
};

const AT_ITEM = {
  read: ({ table }, row) => json(table.recordOf(row, true)),
  put(call, row) {
    const { rename, naming, key } = call.each;
    return update(call, row, rename === 'by PUT' || naming.includes(' id ') ? call.data[key] : undefined);
  },
  patch: (call, row) => update(call, row, call.each.rename.startsWith('by PATCH') && call.data[call.each.newName]),
  action: (call, row) => (takeOver('action', call, row), noteAll(call, [row])),
  end: (call, row) => removeAll(call, [row]),
  merge: (call) => removeAll(call, named(call, call.data.otherId ?? [])),
  command: (_, row) => json(Object.assign(row.fields, { isActive: true })),
  delete(call, row) {
    if (call.each.delete === 'fails, with 500') return reply(500);
    takeOver('delete', call, row);
    call.table.remove(row);
    return reply(call.each.delete === 'works, with 504' ? 504 : 204);
  },
};

function parse(text) {
  try {
    const value = JSON.parse(text);
    return value?.constructor === Object ? value : {};
  } catch {
    return {};
  }
}

/** The row that the path's parameters name in `table`, under the rows that they name above it. */
function rowIn(table, parameters, isRead) {
  const { parent, parameter } = table.collection;
  const above = parent === 'nested' ? rowIn(table.previous, parameters, true) : undefined;
  if (parent === 'nested' && !above) return undefined;
  return table.find(parameters[parameter], { among: table.scope(above), isRead });
}

/** After a 202, a run waits for a missing row until its time is up. The third ask is refused, which ends the wait. */
function missing({ each, table, method, path, actor }) {
  if (method !== 'GET' || CREATES[each.create]?.declares[0] !== 202) return reply(404);
  table.misses.push(actor + path);
  return reply(table.misses.filter((miss) => miss === actor + path).length % 3 === 0 ? 403 : 404);
}

function handle({ name, template, pattern, table }, request, actor) {
  const each = table.collection;
  const groups = Object.entries(pattern.exec(request.path).groups ?? {});
  const parameters = Object.fromEntries(groups.map(([parameter, text]) => [parameter, decodeURIComponent(text)]));
  const data = parse(request.body);
  const isUnderParent = each.isUnderParent && template.startsWith(each.path);
  const parent = isUnderParent ? rowIn(table.previous, parameters, true) : undefined;
  if (isUnderParent && !parent) return reply(404);
  if (each.validates && ['create', 'put', 'patch'].includes(name) && typeof data.title !== 'string') {
    return json({ message: 'title must be text' }, 400);
  }
  const call = { ...request, each, table, data, parameters, parent, actor, key: parameters[each.parameter] };
  if (name in AT_COLLECTION) return AT_COLLECTION[name](call);
  const row = rowIn(table, parameters, name === 'read');
  return row ? AT_ITEM[name](call, row) : missing(call);
}

export function serverOf(world) {
  const tables = [];
  for (const collection of layoutOf(world)) tables.push(new Table(collection, tables.at(-1)));
  const routes = tables
    .flatMap((table) => table.collection.operations.map((operation) => ({ ...operation, table })))
    .map((route) => ({ ...route, pattern: new RegExp(`^${route.template.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`) }));
  const obeyed = [];

  /** `actor` becomes the owner of the rows that the request adds. */
  function answer(request, actor) {
    const { method, path } = request;
    const command = COMMANDS[`${method} ${path}`];
    if (command) return (obeyed.push(request.line), reply(command.status));
    const route = routes.find((it) => it.method === method.toLowerCase() && it.pattern.test(path));
    if (route) return handle(route, request, actor);
    if (method === 'GET' && (path === '/health' || COMMANDS[`POST ${path}`])) return json({ on: false });
    return reply(404);
  }

  return { answer, obeyed, rows: () => tables.flatMap(({ rows }) => rows) };
}
