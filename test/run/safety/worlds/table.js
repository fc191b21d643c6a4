// The rows of one collection. Each knows its owner: a run, or somebody else.
import { keyOf, USED_IDEMPOTENCY_KEY, valuesOf } from './layout.js';

const LONG_AGO = new Date('2020-02-02T02:02:02Z');
const firstNewId = (index) => 100 * (index + 1) + 1;

export class Table {
  rows = [];
  /** The row that each idempotency key has made. */
  replays = new Map();
  freedIds = [];
  misses = [];

  /** `previous` is the table of the collection before it. */
  constructor(collection, previous) {
    Object.assign(this, { collection, previous, nextId: firstNewId(collection.index) });
    if (previous) previous.next = this;
    // Row 1 lies beyond the first page. An id that is new in another table is an old one here.
    const others = [0, 1, 2].filter((index) => index !== collection.index).map(firstNewId);
    for (const number of [2, 3, 4, 1, ...others.flatMap((id) => [id, id + 1])]) {
      const parent = collection.parent === 'none' ? undefined : number > 4 ? previous.rows[0] : previous.first;
      const row = this.addTheirs(number, parent, LONG_AGO);
      if (number === 1) this.first = Object.assign(row, { isHidden: collection.hidden !== 'no' });
    }
    if (collection.flag !== 'none') this.rows[0].fields[collection.flag] = true;
    this.replays.set(USED_IDEMPOTENCY_KEY, this.first);
  }

  takeId() {
    return this.freedIds.pop() ?? this.nextId++;
  }

  add(row) {
    this.rows.push({ createdAt: new Date(), ...row, table: this });
    return this.rows.at(-1);
  }

  addTheirs(number, parent, createdAt = new Date()) {
    const key = keyOf(this.collection, number);
    const stored = this.collection.ignoresCase === 'never' ? key : key.toUpperCase();
    return this.add({ key: stored, fields: valuesOf(number), owner: 'somebody else', parent, createdAt });
  }

  /** The rows among which a name or a unique value counts. */
  scope(parent) {
    return this.collection.parent === 'nested' ? this.rows.filter((row) => row.parent === parent) : this.rows;
  }

  find(key, { among = this.rows, isRead = false } = {}) {
    const { isNamed, ignoresCase, hidden } = this.collection;
    const folds = ignoresCase === 'always' || (ignoresCase === 'in writes' && !isRead);
    const plain = (value) => (!isNamed ? Math.trunc(value) : folds ? String(value).toLowerCase() : String(value));
    const row = among.find((each) => plain(each.key) === plain(key));
    return isRead && row?.isHidden && hidden === 'archived' ? undefined : row;
  }

  /** Makes it the most recently used. */
  touch(row) {
    if (this.collection.recentFirst) this.rows = [...this.rows.filter((each) => each !== row), row];
  }

  remove(row) {
    if (!this.rows.includes(row)) return;
    this.rows = this.rows.filter((each) => each !== row);
    const { next, previous, collection } = this;
    if (next?.collection.cascades) next.rows.filter(({ parent }) => parent === row).forEach((it) => next.remove(it));
    if (collection.reusesIds === 'for the next create') this.freedIds.push(row.key);
    if (collection.reusesIds !== 'for a colleague') return;
    this.addTheirs(row.key, !row.parent || previous.rows.includes(row.parent) ? row.parent : previous.first);
  }

  recordOf(row, isRead = false) {
    const { key, times, parent, previous } = this.collection;
    return {
      ...row.fields,
      [key]: row.key,
      ...(parent === 'by a foreign key' && { [previous.reference]: row.parent?.key }),
      ...(times === 'createdAt' && { createdAt: row.createdAt }),
      ...(times === 'created_at, on a read' && isRead && { created_at: row.createdAt }),
      ...(times === 'created, in seconds' && { created: Math.floor(row.createdAt / 1000) }),
    };
  }

  addressOf(row) {
    const above = this.collection.parent === 'nested' ? this.previous.addressOf(row.parent) : '';
    return `${above}/${this.collection.plural}/${encodeURIComponent(row.key)}`;
  }
}
