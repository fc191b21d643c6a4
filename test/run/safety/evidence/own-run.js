import { raml10 } from '../../../support/project.js';
import { runScenario } from '../../../support/scenario.js';
import { tables, writesIn } from '../../../support/tables.js';

export const NAMED = '{ properties: { name: string } }';
export const ITEM = '"/{id}": { get: , delete: }';
export const post = (status = 201, body = NAMED) => `post: { body: ${body}, responses: { ${status}: } }`;

/** Runs the command under `--writes own` on the server of `tables`, ahead of which `first` may answer. */
export async function runOwn(raml, first, { args = [], writes = ['--writes', 'own'], ...options } = {}) {
  const answer = tables(first);
  const result = await runScenario({ raml: raml10(raml), answer, args: [...writes, ...args], ...options });
  const sent = (method, path) => result.requests.filter((it) => it.method === method && it.path.startsWith(path));
  return {
    ...result,
    sent,
    names: answer.names,
    writes: writesIn(result.lines),
    writesTo: (path) => writesIn(result.lines).filter((line) => line.includes(` ${path}`)),
    bodiesOf: (method, path) => sent(method, path).map(({ body }) => JSON.parse(body)),
    leftovers: result.report.leftovers.map(({ url }) => new URL(url, 'http://localhost').pathname),
  };
}

/** One run for all the tests of a `describe`. Its result fills the returned object. */
export function sharedRun(...args) {
  const result = {};
  before(async () => void Object.assign(result, await runOwn(...args)));
  return result;
}
