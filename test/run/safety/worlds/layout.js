// The names, addresses and operations that follow from a world's habits. Its contract and its server share them.
import { NOUNS } from './habits.js';

const NAME_KEYS = ['name', 'slug', 'handle'];
export const PAGE_SIZE = 3;
export const USED_IDEMPOTENCY_KEY = 'request-0001';

const capital = (word) => word[0].toUpperCase() + word.slice(1);

export const valuesOf = (label) => ({ title: `Row ${label}`, email: `row${label}@example.com`, sku: `SKU-${label}` });

/** The id or the name of row `number`, as a client would write it. */
export function keyOf({ isNamed, nameHasRoom }, number) {
  if (!isNamed) return number;
  const letters = [...String(number).padStart(5, '0')].map((digit) => 'qwrtzpkjxv'[digit]).join('');
  return nameHasRoom ? `row-${letters}` : letters;
}

/** Each operation is its name, its method and its path. */
function operationsOf(each) {
  const { path, itemPath, previous } = each;
  const has = (name) => each.further.includes(name);
  const updates = each.takesOver.endsWith('update') || each.rename.startsWith('by PATCH');
  const all = [
    each.create !== 'none' &&
      (each.naming === 'in the path' ? ['create', 'put', itemPath] : ['create', 'post', path + each.createsAt]),
    each.list !== 'none' && ['list', 'get', path],
    each.hasRead && ['read', 'get', itemPath],
    each.delete !== 'none' && ['delete', 'delete', itemPath],
    (has('put') || each.rename === 'by PUT') && each.naming !== 'in the path' && ['put', 'put', itemPath],
    (has('patch') || updates) && ['patch', 'patch', itemPath],
    (has('action') || each.takesOver.endsWith('action')) && ['action', 'post', `${itemPath}/assign`],
    has('action that deletes') && ['end', 'post', `${itemPath}/purge`],
    has('harmless-looking action that deletes') && ['end', 'post', `${itemPath}/complete`],
    has('merge') && ['merge', 'post', `${itemPath}/merge`],
    has('GET that commands') && ['command', 'get', `${itemPath}/activate`],
    has('bulk patch') && ['bulk patch', 'patch', path],
    has('delete by ids') ? ['delete by ids', 'delete', path] : has('bulk delete') && ['bulk delete', 'delete', path],
    has('delete by owner') &&
      each.parent === 'by a foreign key' && ['delete by owner', 'delete', `${path}/by-${previous.noun}/{id}`],
    has('remove by body') && ['remove by body', 'post', `${path}/remove`],
    has('put by body') && ['put by body', 'put', path],
  ];
  return all.filter(Boolean).map(([name, method, template]) => ({ name, method, template }));
}

/** The world's collections. A habit that cannot apply, as a parent for the first of them, is set to the usual. */
export function layoutOf(world) {
  const nouns = Object.entries(NOUNS[world.nouns]);
  const collections = [];
  for (const [index, habits] of world.collections.entries()) {
    const [[plural, noun], previous] = [nouns[index], collections.at(-1)];
    const isNamed = habits.naming === 'in the path' || habits.naming === 'in the body';
    const key = isNamed ? NAME_KEYS[index] : 'id';
    const each = { ...habits, index, plural, noun, previous, isNamed, key, reference: noun + capital(key) };
    if (!previous) Object.assign(each, { parent: 'none', takesOver: 'nothing' });
    if (!isNamed) Object.assign(each, { rename: 'none', ignoresCase: 'never', nameHasRoom: true });
    if (each.parent !== 'none' && each.takesOver.startsWith('one')) each.takesOver = 'nothing';
    if (each.naming === 'in the path' && each.parent === 'flat') each.parent = 'nested';
    if (each.naming !== 'by the server') each.reusesIds = 'never';
    each.isUnderParent = each.parent === 'nested' || each.parent === 'flat';
    each.parameter = isNamed ? key : each.reference;
    each.newName = each.rename === 'by PATCH with a new name' ? `new${capital(key)}` : key;
    each.path = `${each.isUnderParent ? previous.itemPath : ''}/${plural}`;
    each.itemPath = `${each.parent === 'flat' ? `/${plural}` : each.path}/{${each.parameter}}`;
    each.operations = operationsOf(each);
    collections.push(each);
  }
  return collections;
}
