// The commands as functions.
import { loadProject, type Project, type ProjectOptions } from '../environment/config/project.js';
import type { MockSettings } from '../environment/config/settings.js';
import type { Contract } from '../contract/model/contract.js';
import { MockServer } from '../mock/server.js';
import { loadMock } from '../mock/loaded-mock.js';
import { loadContract as load, loadContractSync } from '../contract/raml/load.js';
import { listCases, type ListedCase } from '../commands/plan/listing.js';
import type { RunReport } from '../results/results.js';
import { withConsent } from '../run/safety/consent.js';
import { runSetup, type RunOptions as FullRunOptions } from '../run/run-plan.js';
import { loadContracts, planFor, type Setup, type SetupOptions } from '../run/load-plan.js';
import { createStubs, type ApiStubs } from '../mock/stubs/api-stubs.js';
import { withSurroundings, type WithDefaults } from './options.js';

interface Loaded {
  /** A contract that is already loaded, in place of `file`. */
  readonly contract?: Contract;
}

export type PlanOptions = WithDefaults<SetupOptions> & Loaded;
export type RunOptions = WithDefaults<FullRunOptions> & Loaded;
export type MockOptions = WithDefaults<ProjectOptions> &
  Loaded &
  MockSettings & { readonly host?: string; readonly port?: number; readonly allowRemote?: boolean };

export interface RunningMock {
  /** The origin, without the path of `baseUri`. */
  readonly url: string;
  readonly port: number;
  close(): Promise<void>;
}

/** A file or a contract may stand in place of the options. */
type Given<Options> = Options | string | Contract;

function optionsOf<Options extends Loaded & { readonly file?: string }>(given: Given<Options>): Options {
  if (typeof given === 'string') return { file: given } as Options;
  return 'operations' in given ? ({ contract: given } as Options) : given;
}

async function open(options: ProjectOptions & Loaded & { allowRemote?: boolean }): Promise<[Project, Contract[]]> {
  const { contract, file = contract?.files[0]?.path } = options;
  const project = loadProject({ ...options, file });
  return [project, contract ? [contract] : await loadContracts(project, options.allowRemote)];
}

async function prepare(options: SetupOptions & Loaded): Promise<Setup> {
  const [project, contracts] = await open(options);
  return planFor(project, contracts, options);
}

/** Reads a RAML 0.8 or 1.0 contract. Slips and faults are in its `problems`. */
export function loadContract(
  file: string,
  options: { readonly cwd?: string; readonly allowRemote?: boolean } = {},
): Promise<Contract> {
  return load(file, { base: withSurroundings(options).cwd, allowRemote: options.allowRemote });
}

/** The cases that `run` would send, in order. It sends nothing and runs no hook. */
export async function plan(given: Given<PlanOptions> = {}): Promise<ListedCase[]> {
  return listCases(await prepare(withSurroundings(optionsOf(given))));
}

/** Runs the contract and prints nothing. A broken server is a result; only a faulty set-up rejects. */
export async function run(given: Given<RunOptions> = {}): Promise<RunReport> {
  const full = withSurroundings(optionsOf(given));
  return runSetup(await withConsent(await prepare(full)), full);
}

/** Serves the mock, by default on a free loopback port. */
export async function startMock(given: Given<MockOptions> = {}): Promise<RunningMock> {
  const options = optionsOf(given);
  const { host, port, stateful, requireAuth, validate, delay, cors } = options;
  const full = withSurroundings(options);
  const [project, contracts] = await open(full);
  const loaded = await loadMock(project, contracts, full.variables, {
    stateful,
    requireAuth,
    validate,
    delay,
    cors: cors && [cors].flat(),
  });
  if (loaded.code.errors[0]) throw loaded.code.errors[0];
  const server = await MockServer.start(loaded, { host, port });
  return { url: server.url, port: server.address.port, close: () => server.close() };
}

/** Stubs for an HTTP client, checked against the contract. They open no socket. */
export function stubApi(contract: string | Contract, { stateful }: Pick<MockSettings, 'stateful'> = {}): ApiStubs {
  return createStubs(
    typeof contract === 'string' ? loadContractSync(contract, withSurroundings({}).cwd) : contract,
    stateful,
  );
}
