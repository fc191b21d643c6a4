import { loadProject } from '../environment/config/project.js';
import { formatProblem } from '../base/data/problem.js';
import { surroundings } from '../environment/host/surroundings.js';
import { forecast } from '../run/safety/forecast.js';
import { reasonToHold } from '../run/safety/write-policy.js';
import type { Case } from '../run/cases/case.js';
import { loadContractSync } from '../contract/raml/load.js';
import { describeFailure } from '../results/report/wording.js';
import type { CaseResult } from '../results/results.js';
import { openBaseline } from '../results/baseline.js';
import { CaseRunner } from '../run/run-case.js';
import { planFor } from '../run/load-plan.js';
import { openTarget, type OpenTarget } from '../run/open-target.js';
import { suppliersAmong, supportOf } from '../run/plan/suppliers.js';
import { describeNotice } from '../results/notice.js';
import { withConsent, writesToNotice } from '../run/safety/consent.js';
import { followsCleanup } from '../run/schedule.js';
import { printable } from '../base/text/printable.js';
import type { RunOptions } from './api.js';
import { withSurroundings } from './options.js';
import { testFramework, type TestFunctions } from './test-framework.js';

type Unsupported =
  'onEvent' | 'signal' | 'concurrency' | 'waitFor' | 'minCoverage' | 'updateBaseline' | 'allowRemote' | 'verbose';
export type DescribeOptions = Omit<RunOptions, Unsupported> & {
  readonly title?: string;
  /** For a framework whose functions are no globals. */
  readonly framework?: TestFunctions;
};

/** Our own stack would say nothing about the server. */
function failure(message: string): Error {
  return Object.assign(new Error(message), { stack: `Error: ${message}` });
}

/** Registers each planned case as a test. The logins run even where the framework's filter leaves their tests out. */
export function describeContract(given: DescribeOptions = {}): void {
  const options = withSurroundings(given);
  const framework = testFramework(given.framework, surroundings().variables);
  const project = loadProject({ ...options, file: options.file ?? options.contract?.files[0]?.path });
  const contracts = options.contract
    ? [options.contract]
    : project.contracts.map((file) => loadContractSync(file, project.cwd));
  const setup = planFor(project, contracts, options);
  const { cases } = setup.plan;

  framework.describe(printable(options.title ?? contracts.map(({ title }) => title).join(', ')), () => {
    const results = new Map<Case, CaseResult>();
    let connection: OpenTarget | undefined;
    let runner: CaseRunner;

    const suppliersOf = suppliersAmong(cases);
    const started = new Set<Case>();
    const asked: Case[] = [];

    framework.before(async () => {
      const baseline = openBaseline(options);
      const agreed = await withConsent(setup);
      const notice = writesToNotice(agreed);
      if (notice.length > 0) console.warn(describeNotice(notice));
      connection = await openTarget(agreed, options);
      runner = new CaseRunner(connection, {
        ...options,
        baseline,
        onResult: (each, result) => results.set(each, result),
      });
    });

    /** Runs what a case needs too, since the framework's own filters may have left those tests out. */
    async function resultOf(testCase: Case): Promise<CaseResult> {
      asked.push(testCase);
      const earlier = cases.slice(0, cases.indexOf(testCase));
      const support = supportOf(testCase, suppliersOf);
      const isLogin = (each: Case): boolean => each.step === 'login' && each.isValid;
      const needed = earlier.filter((each) => !started.has(each) && (isLogin(each) || support.has(each)));
      // A probe that goes ahead of its valid request is judged only beside it.
      const main = testCase.probe
        ? cases.findIndex(({ isMain, operation }) => isMain && operation === testCase.operation)
        : -1;
      const following = cases
        .slice(earlier.length + 1, main + 1)
        .filter(({ operation }) => operation === testCase.operation);
      for (const each of [...needed, testCase, ...following].filter((other) => !started.has(other))) {
        if (followsCleanup(each.step)) await runner.cleanUp();
        started.add(each);
        await runner.run(each);
      }
      const unreported = needed
        .filter(isLogin)
        .map((each) => results.get(each)!)
        .find(({ outcome }) => outcome === 'failed' || outcome === 'errored');
      if (unreported) {
        throw failure(`${unreported.id} had to run first, and did not pass:\n${describeFailure(unreported)}`);
      }
      return results.get(testCase)!;
    }

    const forecasts = setup.target.address && forecast(setup.plan, setup.target, setup.policy);
    for (const testCase of cases) {
      const work = async (): Promise<string | undefined> => {
        const result = await resultOf(testCase);
        if (result.outcome === 'skipped' && (result.known || !options.failOnSkip)) {
          return printable(result.reason ?? '');
        }
        if (result.outcome !== 'passed') throw failure(describeFailure(result));
        return undefined;
      };
      const held = reasonToHold(forecasts?.get(testCase)?.hold, setup.policy, testCase.operation);
      framework.it(printable(testCase.id), work, !options.failOnSkip && (testCase.skip ?? held) !== undefined);
    }
    for (const gap of contracts.flatMap(({ gaps }) => gaps)) {
      framework.it(printable(`contract ${gap.at.file}:${gap.at.line}`), () =>
        Promise.reject(failure(printable(formatProblem(gap)))),
      );
    }

    framework.after(async () => {
      if (!connection) return;
      const { leftovers } = await runner.close();
      await connection.close();
      for (const { url, reason } of leftovers) console.warn(printable(`created and not deleted: ${url} (${reason})`));
      const beyondLogins = asked.filter(({ step, isSupport }) => step !== 'login' && !isSupport);
      const chosen = (beyondLogins.length > 0 ? beyondLogins : asked).map((each) => results.get(each)!);
      if (chosen.length > 0 && chosen.every(({ outcome, known }) => outcome === 'skipped' && !known)) {
        throw failure(`every case was skipped, so nothing was checked: ${printable(chosen[0]!.reason ?? '')}`);
      }
    });
  });
}
