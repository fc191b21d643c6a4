import { raml10 } from './project.js';
import { runScenario } from './scenario.js';
import { json } from './server.js';

/** `GET /name` for each name, all answering with an `Item`, whose `id` is declared on line 7. */
export const reads = (...names) =>
  raml10(`
    types:
      Item:
        properties:
          id: integer
          name?: string
  `) + names.map((name) => `/${name}:\n  get:\n    responses: { 200: { body: Item } }\n`).join('');

export const LOGIN = '/login:\n  post:\n    (runner): { after: hook.cjs }\n';
export const item = json({ id: 1 });

/** Runs `raml` after a login whose `after` hook is the function in `hook`. */
export function runWithHook(hook, { raml = reads('a'), answer = item, files, ...options } = {}) {
  return runScenario({
    ...options,
    raml: raml + LOGIN,
    files: { 'hook.cjs': `module.exports = ${hook};`, ...files },
    answer: (request, res) =>
      request.path === '/login' ? json({}) : typeof answer === 'function' ? answer(request, res) : answer,
  });
}

/** A hook sends all requests through axios, so what concerns the wire is tested both ways. */
export const WAYS = {
  'without a hook': runScenario,
  'with a hook': (options) => runWithHook('() => {}', options),
};

/** The replies in turn, and then the last for ever. A reply may be a function of the response. */
export function inTurn(...replies) {
  return (_, res) => {
    const next = replies.length > 1 ? replies.shift() : replies[0];
    return typeof next === 'function' ? void next(res) : next;
  };
}

export const reset = (res) => res.socket.resetAndDestroy();

/** Answers `/name` from the entry of that name: a reply, a function of the response, or a list of these in turn. */
export function byPath(replies) {
  const answers = new Map(Object.entries(replies).map(([name, each]) => [`/${name}`, inTurn(...[each].flat())]));
  return (request, res) => (answers.has(request.path) ? answers.get(request.path)(request, res) : item);
}
