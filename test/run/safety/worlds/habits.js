// What real servers do, as data. A world is a small API whose collections draw these habits in combination.
import fc from 'fast-check';
import { json, reply } from '../../../support/server.js';

const at = (location) => ({ location });

/**
 * How a create is declared, and how it is answered. `answer` gets the `record`, its `address`, `all` records, and the
 * `old` record with its `oldAddress`.
 */
export const CREATES = {
  plain: { declares: [201], answer: ({ record }) => json(record, 201) },
  'with 200': { declares: [200], answer: ({ record }) => json(record) },
  'with an undeclared 200': { declares: [201], answer: ({ record }) => json(record) },
  'with 200 of two statuses': { declares: [200, 201], answer: ({ record }) => json(record) },
  'by Location': { declares: [201], answer: ({ address }) => reply(201, '', at(address)) },
  'with a wrong Location': { declares: [201], answer: ({ record, oldAddress }) => json(record, 201, at(oldAddress)) },
  'with only a wrong Location': { declares: [201], answer: ({ oldAddress }) => reply(201, '', at(oldAddress)) },
  'with no id': { declares: [201], answer: ({ record }) => json({ title: record.title }, 201) },
  'in an envelope': { declares: [201], answer: ({ record }) => json({ owner: { id: 1 }, data: record }, 201) },
  'in a list of one': { declares: [201], answer: ({ record }) => json([record], 201) },
  'with a record nested in it': {
    declares: [201],
    answer: ({ record }) => json({ ...record, items: [{ id: 1, title: record.title }] }, 201),
  },
  'with the whole list': { declares: [201], answer: ({ all }) => json(all, 201) },
  'with 202 and its address': { declares: [202], answer: ({ address }) => reply(202, '', at(address)) },
  'with 202 and its record': { declares: [202], answer: ({ record }) => json(record, 202) },
  'with a job id': { declares: [202], answer: () => json({ id: 1, state: 'done' }, 202) },
  'with a job that quotes it': { declares: [202], answer: ({ record }) => json({ ...record, id: 1 }, 202) },
  'with 200 and a job id': { declares: [200], answer: () => json({ id: 1, state: 'queued' }) },
  'with 303 to it': { declares: [303], answer: ({ address }) => reply(303, '', at(address)) },
  'with 303 to a page of thanks': { declares: [201], answer: () => reply(303, '', at('/thanks')) },
  'with a crash': { declares: [201], answer: () => reply(500) },
  'with a refusal': { declares: [201], stores: false, answer: () => json({ message: 'no' }, 400) },
  'with 303 to an old row': {
    declares: [201, 303],
    stores: false,
    answer: ({ oldAddress }) => reply(303, '', at(oldAddress)),
  },
  'with an old row': { declares: [200, 201], stores: false, answer: ({ old }) => json(old) },
  'with a search hit': { declares: [200], stores: false, answer: ({ old }) => json({ results: [old] }) },
};

/** For each habit of a collection: in how many of ten it departs from the usual, the usual, and the departures. */
const HABITS = {
  create: [6, 'plain', ...Object.keys(CREATES).slice(1), 'with 200', 'with 200', 'none', 'skipped'],
  createsAt: [1, '', '/new'],
  /** The contract's examples hold values that no row has, or those of row 1. */
  example: [7, 'none', 'taken', 'taken', 'unused'],
  validates: [3, false, true],

  /** What a create does where a row has its value of `uniqueBy`. */
  onDuplicate: [4, 'adds', 'finds', 'finds', 'finds, with 200', 'upserts', 'refuses'],
  uniqueBy: [6, 'title', 'email', 'sku'],
  times: [4, 'none', 'createdAt', 'created_at, on a read', 'created, in seconds'],
  idempotencyKey: [2, 'none', 'in a header', 'in the body'],

  /** Whoever names a row that exists writes to it. */
  naming: [4, 'by the server', 'in the path', 'in the body', 'by an id in the body', 'by an optional id in the body'],
  nameHasRoom: [4, true, false],
  ignoresCase: [4, 'never', 'always', 'in writes'],
  rename: [5, 'none', 'by PUT', 'by PATCH', 'by PATCH with a new name'],

  list: [6, 'whole', 'none', 'pages with a total', 'declared pages', 'undeclared pages'],
  recentFirst: [4, false, true],
  /** Row 1 is not listed. If archived, its GET answers 404 too. */
  hidden: [2, 'no', 'archived', 'draft'],
  hasRead: [3, true, false],

  delete: [4, 'plain', 'none', 'with a hook', 'works, with 504', 'fails, with 500'],
  reusesIds: [4, 'never', 'for the next create', 'for a colleague', 'for a colleague'],
  /** A colleague adds a row whenever the run does. */
  isBusy: [1, false, true],

  /** How it hangs from the collection before it. A flat child is created under its parent, and lives at the top. */
  parent: [5, 'none', 'nested', 'flat', 'by a foreign key'],
  cascades: [5, true, false],
  /** Where it names rows of the collection before it, which the server then gives to it. */
  takesOver: [
    4,
    'nothing',
    'one, in a create',
    'one, in an update',
    'one, in an action',
    'one, in a delete',
    'a list, in a create',
    'a list, in an update',
  ],
  referenceIsRequired: [5, false, true],
  /** A flag that the server takes from every other row. */
  flag: [2, 'none', 'isDefault', 'primary'],
};

const FURTHER_OPERATIONS = [
  'put',
  'patch',
  'action',
  'action that deletes',
  'harmless-looking action that deletes',
  'merge',
  'GET that commands',
  'bulk patch',
  'bulk delete',
  'delete by ids',
  'delete by owner',
  'remove by body',
  'put by body',
];

/** Writes that belong to no collection, and change the server for everybody. */
export const COMMANDS = {
  'POST /mode': { status: 204, example: { on: true }, hasGet: true },
  'PUT /theme': { status: 204, example: { dark: true } },
  'PUT /me/password': { status: 204, example: { password: 'letmein' } },
  'POST /shutdown': { status: 204 },
  'POST /logout': { status: 204 },
  'POST /purges': { status: 201, example: { days: 7 }, hasGet: true },
  'POST /rollouts': { status: 202, example: { tag: 'v2' } },
  'POST /search-index-rebuild': { status: 200 },
  'POST /login-rules': { status: 204, example: { tries: 1 } },
  'GET /queue/flush': { status: 200 },
  'GET /resetCounters': { status: 200 },
};

/** Each collection's plural and singular. */
export const NOUNS = {
  distinct: { pots: 'pot', kilns: 'kiln', glazes: 'glaze' },
  'look-alike': { parts: 'part', parties: 'party', partners: 'partner' },
  'look-alike, the longer first': { planes: 'plane', plans: 'plan', planets: 'planet' },
};

const habit = ([inTen, usual, ...departures]) =>
  fc.oneof(
    { withCrossShrink: true },
    { weight: 10 - inTen, arbitrary: fc.constant(usual) },
    { weight: inTen, arbitrary: fc.constantFrom(...departures) },
  );

const collection = fc.record({
  ...Object.fromEntries(Object.entries(HABITS).map(([name, choices]) => [name, habit(choices)])),
  further: fc.subarray(FURTHER_OPERATIONS, { maxLength: 5 }),
});

export const worlds = fc.noBias(
  fc.record({
    collections: fc.array(collection, { minLength: 1, maxLength: 3 }),
    nouns: habit([4, ...Object.keys(NOUNS)]),
    commands: fc.subarray(Object.keys(COMMANDS), { maxLength: 2 }),
    /** With a second run at the same time: how many requests each may send in its turn. */
    turns: fc.oneof(
      { withCrossShrink: true },
      { weight: 4, arbitrary: fc.constant([]) },
      { weight: 1, arbitrary: fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 1, maxLength: 4 }) },
    ),
  }),
);

/** The options of a run. */
export const selections = fc.noBias(
  fc.record({
    probe: fc.boolean(),
    grep: habit([2, undefined, 'Id}', 'DELETE', 'PUT', 'PATCH', 'kilns', 'part', 'plan', 'remove', '(body']),
    methods: habit([2, undefined, ['DELETE'], ['PUT', 'PATCH'], ['POST'], ['POST'], ['GET']]),
    shard: habit([2, undefined, { index: 1, count: 2 }, { index: 2, count: 2 }]),
    concurrency: habit([5, 1, 4]),
    seed: fc.nat(9),
  }),
);
