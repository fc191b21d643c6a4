import { loadProject } from '../config/project.js';
import { formatProblem, SetupError } from '../contract/problem.js';
import type { Case } from '../plan/case.js';
import { loadContractSync } from '../raml/load.js';
import { describeFailure } from '../report/wording.js';
import type { CaseResult } from '../results/results.js';
import { openBaseline } from '../run/run-plan.js';
import { CaseRunner } from '../run/run-case.js';
import { planFor } from '../run/load-plan.js';
import { openTarget, type OpenTarget } from '../run/open-target.js';
import { printable } from '../text/printable.js';
import type { RunOptions } from './api.js';
import { withSurroundings } from './options.js';

type Unsupported = 'onEvent' | 'signal' | 'concurrency' | 'waitFor' | 'minCoverage' | 'updateBaseline' | 'allowRemote';
export type DescribeOptions = Omit<RunOptions, Unsupported> & { readonly title?: string };

interface MochaContext {
  timeout(ms: number): void;
  skip(): never;
}

type Body = (this: MochaContext) => void | Promise<void>;
type Bdd = Record<'describe' | 'it', (title: string, body: Body) => void> &
  Record<'before' | 'after', (body: Body) => void>;

/** Our own stack would say nothing about the server. */
function failure(message: string): Error {
  return Object.assign(new Error(message), { stack: `Error: ${message}` });
}

/** Registers each planned case as a Mocha test. The logins run even where --grep leaves their tests out. */
export function describeContract(given: DescribeOptions = {}): void {
  const { describe, it, before, after } = globalThis as unknown as Partial<Bdd>;
  if (!describe || !it || !before || !after) {
    throw new SetupError('describeContract() needs the describe, it, before and after of Mocha');
  }
  const options = withSurroundings(given);
  const project = loadProject({ ...options, file: options.file ?? options.contract?.files[0]?.path });
  const contracts = options.contract
    ? [options.contract]
    : project.contracts.map((file) => loadContractSync(file, project.cwd));
  const setup = planFor(project, contracts, options);
  const { cases } = setup.plan;

  describe(printable(options.title ?? contracts.map(({ title }) => title).join(', ')), function () {
    // Each request and hook has a limit of its own.
    this.timeout(0);
    const results = new Map<Case, CaseResult>();
    let stage: OpenTarget | undefined;
    let runner: CaseRunner;

    before(async () => {
      const baseline = openBaseline(options);
      stage = await openTarget(setup, options);
      runner = new CaseRunner(stage, { ...options, baseline });
    });

    async function resultOf(testCase: Case): Promise<CaseResult> {
      if (testCase.step === 'logout') await runner.cleanup.remove(({ createdBy }) => createdBy.step !== 'login');
      const logins = cases
        .slice(0, cases.indexOf(testCase))
        .filter((each) => each.step === 'login' && each.isValid && !results.has(each));
      for (const each of [...logins, testCase]) results.set(each, await runner.run(each));
      const unreported = logins
        .map((each) => results.get(each)!)
        .find(({ outcome }) => outcome === 'failed' || outcome === 'errored');
      if (unreported) {
        throw failure(`${unreported.id} had to run first, and did not pass:\n${describeFailure(unreported)}`);
      }
      return results.get(testCase)!;
    }

    for (const testCase of cases) {
      it(printable(testCase.id), async function () {
        const result = await resultOf(testCase);
        if (result.outcome === 'skipped' && (result.known || !options.failOnSkip)) this.skip();
        if (result.outcome !== 'passed') throw failure(describeFailure(result));
      });
    }
    for (const gap of contracts.flatMap(({ gaps }) => gaps)) {
      it(printable(`contract ${gap.at.file}:${gap.at.line}`), () =>
        Promise.reject(failure(printable(formatProblem(gap)))),
      );
    }

    after(async () => {
      if (!stage) return;
      await runner.cleanup.remove(() => true);
      await stage.close();
      for (const { url, reason } of runner.cleanup.leftovers()) {
        console.warn(printable(`created and not deleted: ${url} (${reason})`));
      }
      const isUnchecked =
        results.size > 0 && [...results.values()].every(({ outcome, known }) => outcome === 'skipped' && !known);
      if (isUnchecked) {
        throw failure(
          `every case was skipped, so nothing was checked: ${printable([...results.values()][0]!.reason ?? '')}`,
        );
      }
    });
  });
}
