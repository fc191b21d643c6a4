// A world's contract. It declares the operations and their inputs, and tells nothing of the server's habits.
import { COMMANDS, CREATES } from './habits.js';
import { keyOf, layoutOf, PAGE_SIZE, USED_IDEMPOTENCY_KEY, valuesOf } from './layout.js';

const statuses = (...codes) => ({ responses: Object.fromEntries(codes.map((code) => [code, null])) });
const bodyOf = (properties) => ({ body: { properties } });
const exampleRow = ({ example }) => ({ taken: 1, unused: 77 })[example];

function keyType(each, row = exampleRow(each)) {
  const name = each.nameHasRoom ? { type: 'string' } : { type: 'string', pattern: '^[A-Za-z]{5}$' };
  return { ...(each.isNamed ? name : { type: 'integer', minimum: 1 }), ...(row && { example: keyOf(each, row) }) };
}

function fieldsOf(each) {
  const row = exampleRow(each);
  const field = (name) => [name, { type: 'string', maxLength: 40, ...(row && { example: valuesOf(row)[name] }) }];
  return {
    ...Object.fromEntries(['title', each.uniqueBy].map(field)),
    ...(each.flag !== 'none' && { [each.flag]: 'boolean' }),
    ...(each.parent === 'by a foreign key' && { [each.previous.reference]: keyType(each.previous) }),
  };
}

function referencesIn(place, { takesOver, previous, referenceIsRequired }) {
  if (!takesOver.endsWith(place)) return {};
  const optional = referenceIsRequired ? '' : '?';
  if (takesOver.startsWith('one')) return { [previous.reference + optional]: keyType(previous) };
  return { [`${previous.reference}s${optional}`]: { type: 'array', items: keyType(previous) } };
}

function namingIn(each) {
  if (each.naming === 'by the server' || each.naming === 'in the path') return {};
  return { [each.naming.includes('optional') ? 'id?' : each.key]: keyType(each) };
}

function create(each) {
  const key = { type: 'string', ...(each.example === 'taken' && { example: USED_IDEMPOTENCY_KEY }) };
  return {
    ...(each.create === 'skipped' && { '(runner)': { skip: 'it sends mail' } }),
    ...(each.idempotencyKey === 'in a header' && { headers: { 'Idempotency-Key': key } }),
    ...bodyOf({
      ...fieldsOf(each),
      ...namingIn(each),
      ...(each.naming === 'in the path' && each.rename === 'by PUT' && { [each.key]: keyType(each) }),
      ...referencesIn('create', each),
      ...(each.idempotencyKey === 'in the body' && { idempotencyKey: key }),
    }),
    ...statuses(...(CREATES[each.create] ?? CREATES.plain).declares, 400),
  };
}

const update = (each, naming) => ({
  ...bodyOf({ ...fieldsOf(each), ...naming, ...referencesIn('update', each) }),
  ...statuses(200, 400),
});

const PAGING = { 'limit?': { type: 'integer', default: PAGE_SIZE }, 'offset?': 'integer' };
const filterOf = (each) => ({ 'title?': fieldsOf(each).title, 'limit?': { type: 'integer', example: 50 } });

const DECLARATIONS = {
  create,
  list: (each) => ({
    queryParameters: {
      ...(each.further.includes('bulk delete') && { 'title?': 'string' }),
      ...(each.list === 'declared pages' && PAGING),
    },
    ...statuses(200),
  }),
  read: () => statuses(200, 404),
  delete: (each) => ({
    ...(each.delete === 'with a hook' && { '(runner)': { before: 'hook.cjs' } }),
    queryParameters: referencesIn('delete', each),
    ...statuses(204, 404),
  }),
  put: (each) => update(each, each.isNamed && each.rename !== 'by PUT' ? {} : namingIn(each)),
  patch: (each) => update(each, each.rename.startsWith('by PATCH') ? { [each.newName]: keyType(each) } : {}),
  action: (each) => ({ ...bodyOf({ note: 'string', ...referencesIn('action', each) }), ...statuses(204) }),
  end: () => statuses(204),
  merge: (each) => ({ ...bodyOf({ otherId: keyType(each) }), ...statuses(204) }),
  command: () => statuses(200),
  'bulk patch': (each) => ({ queryParameters: filterOf(each), ...bodyOf({ note: 'string' }), ...statuses(204) }),
  'bulk delete': (each) => ({ queryParameters: filterOf(each), ...statuses(204) }),
  'delete by ids': (each) => ({ ...bodyOf({ ids: { type: 'array', items: keyType(each) } }), ...statuses(204) }),
  'delete by owner': () => statuses(204),
  'remove by body': (each) => ({ ...bodyOf({ [each.reference]: keyType(each) }), ...statuses(204) }),
  'put by body': (each) => ({ ...bodyOf({ note: 'string', [each.key]: keyType(each) }), ...statuses(204) }),
};

export function contractOf(world) {
  const resources = { '/health': { get: statuses(200) } };
  const collections = layoutOf(world);
  for (const each of collections) {
    const typeOf = (name) => keyType(collections.find(({ parameter }) => parameter === name) ?? each.previous);
    for (const { name, method, template } of each.operations) {
      const parameters = [...template.matchAll(/\{(\w+)\}/g)].map(([, parameter]) => [parameter, typeOf(parameter)]);
      resources[template] ??= { uriParameters: Object.fromEntries(parameters) };
      resources[template][method] = DECLARATIONS[name](each);
    }
  }
  for (const command of world.commands) {
    const [[method, path], { status, example, hasGet }] = [command.split(' '), COMMANDS[command]];
    resources[path] = {
      ...(hasGet && { get: statuses(200) }),
      [method.toLowerCase()]: { ...(example && { body: { example } }), ...statuses(status) },
    };
  }
  const lines = Object.entries(resources).map((entry) => entry.map((part) => JSON.stringify(part)).join(': '));
  return ['#%RAML 1.0', 'title: World', 'mediaType: application/json', ...lines, ''].join('\n');
}
