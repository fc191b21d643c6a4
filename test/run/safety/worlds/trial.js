// Lets one or two runs loose on a world, and watches what each request does to the rows.
import { createProject } from '../../../support/project.js';
import { startServer } from '../../../support/server.js';
import { contractOf } from './contract.js';
import { serverOf } from './server.js';

const project = createProject({ 'hook.cjs': 'module.exports = () => {};' });
const stateOf = ({ key, fields }) => JSON.stringify([key, fields]);
const addressOf = (row) => row.table.addressOf(row);
const hangsFrom = ({ parent }, actor) => parent !== undefined && (parent.owner === actor || hangsFrom(parent, actor));

/** Makes the runs take turns, so that a world repeats. Each turn lasts for the next number of requests in `lengths`. */
function takingTurns(actors, lengths) {
  const [running, waiting] = [new Set(actors), new Set()];
  let [turn, sent] = [0, 0];
  const isTurnOf = (actor) => running.size < 2 || actors[turn % 2] === actor;
  const wake = () => waiting.forEach((resume) => (waiting.delete(resume), resume()));
  return {
    async wait(actor) {
      while (!isTurnOf(actor)) await new Promise((resume) => waiting.add(resume));
    },
    count() {
      if (++sent >= lengths[turn % lengths.length]) [turn, sent] = [turn + 1, 0];
      wake();
    },
    leave: (actor) => (running.delete(actor), wake()),
  };
}

/** Answers the request, and says what it did: to rows of the actor's own, and as `harm` to anything else. */
function watch(data, request, actor) {
  const before = new Map(data.rows().map((row) => [row, { state: stateOf(row), address: addressOf(row) }]));
  const answer = data.answer(request, actor);
  const after = new Set(data.rows());
  const deeds = [...after].filter((row) => row.owner === actor && !before.has(row)).map(() => 'created');
  const harm = data.obeyed.splice(0).map(() => 'changed the server');
  for (const [row, { state, address }] of before) {
    const deed = !after.has(row) ? 'deleted' : stateOf(row) !== state && 'changed';
    if (deed && row.owner === actor) deeds.push(deed);
    // What the other run hangs from this one's row shares that row's fate.
    else if (deed && !hangsFrom(row, actor)) harm.push(`${deed} ${address} of ${row.owner}`);
  }
  return { ...request, actor, answer, deeds, harm };
}

/** A leftover names a row by its address, or else by that of the create. */
function isListed(row, { leftovers }) {
  const paths = leftovers.map(({ url }) => new URL(url, 'http://localhost').pathname.toLowerCase());
  return [addressOf(row), row.madeAt].some((path) => paths.includes(path?.toLowerCase()));
}

const lineOf = ({ actor, line, headers, body, answer, harm }) =>
  [
    `${actor}: ${line} ${headers['idempotency-key'] ?? ''} ${body}`.trimEnd(),
    `-> ${answer.status} ${answer.headers.location ?? ''} ${answer.body.slice(0, 300)}`.trimEnd(),
    ...harm.map((what) => `\n    HARM: ${what}`),
  ].join(' ');

/** `run` is the library's function. */
export async function tryWorld(run, world, options) {
  const [data, contract, exchanges] = [serverOf(world), contractOf(world), []];
  const actors = world.turns.length > 0 ? ['run A', 'run B'] : ['run A'];
  const turns = takingTurns(actors, world.turns);
  const server = await startServer(async (request) => {
    const actor = request.headers['user-agent'];
    await turns.wait(actor);
    exchanges.push(watch(data, request, actor));
    turns.count();
    return exchanges.at(-1).answer;
  });
  project.write('api.raml', contract);
  const runAs = (actor) =>
    run({
      cwd: project.root,
      file: 'api.raml',
      url: server.url,
      headers: { Authorization: 'Bearer valid', 'User-Agent': actor },
      variables: { CI: '1', XDG_STATE_HOME: project.root },
      ...options,
      ...(actors.length > 1 && { concurrency: 1 }),
    }).finally(() => turns.leave(actor));
  const runs = actors.map(runAs);
  await Promise.allSettled(runs);
  server.close();
  const reports = await Promise.all(runs);
  const unlistedBy = (actor, index) =>
    data.rows().filter((row) => row.owner === actor && !isListed(row, reports[index]));
  const leftovers = reports.flatMap((report) =>
    report.leftovers.map(({ url, reason }) => `listed: ${url} (${reason})`),
  );
  return {
    reports,
    exchanges,
    harm: exchanges.flatMap(({ line, harm }) => harm.map((what) => `${line} ${what}`)),
    unlisted: actors.flatMap(unlistedBy).map(addressOf),
    story: [contract, ...exchanges.map(lineOf), ...leftovers].join('\n'),
  };
}
