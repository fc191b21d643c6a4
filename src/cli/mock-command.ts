import { contractWarnings } from '../contract/check/examples.js';
import { loadProject } from '../environment/config/project.js';
import type { MockSettings } from '../environment/config/settings.js';
import { mockPortOf } from '../environment/config/variables.js';
import { CONSOLE_PATH } from '../commands/docs/console/protocol.js';
import { messageOf } from '../base/data/problem.js';
import { MockServer, type ServerOptions } from '../mock/server.js';
import { loadMock, type LoadedMock } from '../mock/loaded-mock.js';
import { paletteFor, type Palette } from '../results/report/palette.js';
import { renderWarnings } from '../results/report/pretty.js';
import { loadContracts } from '../run/load-plan.js';
import { lazy } from '../base/system/libraries.js';
import { countOf, printable } from '../base/text/printable.js';
import { surroundings } from '../environment/host/surroundings.js';
import { stderr, stdout } from './terminal.js';

interface MockFlags extends MockSettings {
  readonly config?: string;
  readonly allowRemote?: boolean;
  readonly host?: string;
  readonly port?: number;
  readonly quiet?: boolean;
  readonly watch: boolean;
}

function warningsOf({ project, contracts, code }: LoadedMock, paint: Palette): string {
  const own = [...code.errors.map(({ message }) => message), ...project.warnings].map((message) => ({ message }));
  return renderWarnings([...own, ...contracts.flatMap((contract) => contractWarnings(contract))], paint);
}

function requestLog(paint: Palette): ServerOptions['log'] {
  const { write } = stdout();
  return (method, url, status, cause) => {
    const colour = status < 400 ? paint.green : status < 500 ? paint.yellow : paint.red;
    write(
      `${method} ${printable(url)} ${colour(String(status))}${cause === undefined ? '' : ` ${printable(cause)}`}\n`,
    );
  };
}

export async function mock(file: string | undefined, flags: MockFlags): Promise<number> {
  const { cwd, variables } = surroundings();
  const { stateful, requireAuth, delay, cors } = flags;
  const paint = paletteFor(stdout().hasColor);
  const load = async (generation: number): Promise<LoadedMock> => {
    const project = loadProject({ cwd, file, config: flags.config });
    const overrides = { stateful, requireAuth, delay, cors, validate: flags.validate === false ? false : undefined };
    return loadMock(project, await loadContracts(project, flags.allowRemote), variables, overrides, generation);
  };
  const loaded = await load(0);
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const onStrayError = (error: unknown): void =>
    stderr().write(`error: users' code failed outside its call: ${printable(messageOf(error))}\n`);
  process.on('unhandledRejection', onStrayError).on('uncaughtException', onStrayError);

  // Watching starts first, so that no change is missed once the port answers.
  const served: { server?: MockServer } = {};
  if (flags.watch) {
    await (
      await import('../mock/reload.js')
    ).reloadOnChange({
      current: () => served.server?.loaded ?? loaded,
      load,
      onReload(next) {
        if (served.server) served.server.loaded = next;
        stdout().write(`reloaded\n${warningsOf(next, paint)}`);
      },
      onRefusal: (cause) => stderr().write(`error: ${printable(cause)}\nstill serving the last good version\n`),
    });
  }
  const loadConsole = lazy(
    async () => new (await import('../commands/docs/console/console.js')).Console(served.server!, variables),
  );
  const server = (served.server = await MockServer.start(loaded, {
    host: flags.host,
    port: flags.port ?? mockPortOf(loaded.project, variables),
    log: flags.quiet ? undefined : requestLog(paint),
    mount: { path: CONSOLE_PATH, handle: async (req, res, body) => (await loadConsole()).handle(req, res, body) },
  }));
  for (const { title, basePath, operations } of loaded.contracts) {
    stdout().write(
      `${paint.bold(printable(title))}: mock of ${countOf(operations.length, 'operation')} at ${paint.cyan(server.url + printable(basePath))}\n`,
    );
  }
  stdout().write(`documentation and console: ${paint.cyan(server.url + CONSOLE_PATH)}\n${warningsOf(loaded, paint)}`);
  await stopped;
  await server.close();
  return 0;
}
