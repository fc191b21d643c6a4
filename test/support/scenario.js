import { assertExit, runCommand } from './command.js';
import { createProject } from './project.js';
import { startServer } from './server.js';

/**
 * Runs the real command on `raml` against a server that gives `answer`, or against the built-in mock without one.
 * `environment` is the config entry of the target, and `exit` the code that the run must end with.
 */
export async function runScenario({
  raml,
  files,
  answer,
  args = [],
  env,
  environment,
  config,
  exit,
  project = createProject(),
}) {
  const server = answer === undefined ? undefined : await startServer(answer);
  const runner = server && { dev: { url: server.url, ...environment } };
  const all = { 'api.raml': raml, '.raml-config.json': { main: 'api.raml', runner, ...config }, ...files };
  for (const [name, content] of Object.entries(all)) project.write(name, content);
  try {
    const result = await runCommand([...args, '--reporter', 'json=report.json'], {
      cwd: project.root,
      env: { ...(server && { NODE_ENV: 'dev' }), ...env },
    });
    if (exit !== undefined) assertExit(result, exit);
    const report = project.has('report.json') ? project.readJson('report.json') : undefined;
    const requests = server?.requests ?? [];
    return {
      ...result,
      project,
      report,
      requests,
      lines: requests.map(({ line }) => line),
      outcomes: Object.fromEntries(report?.cases.map(({ id, outcome }) => [id, outcome]) ?? []),
      caseOf: (id) => report.cases.find((each) => each.id === id),
    };
  } finally {
    server?.close();
  }
}
