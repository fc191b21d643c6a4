// What `check` and `proxy` share: from the options to a judge, and from the judge to a report.
import { contractWarnings } from '../../contract/check/examples.js';
import { loadProject, type Project, type ProjectOptions } from '../../environment/config/project.js';
import type { Variables } from '../../environment/config/target.js';
import type { Contract } from '../../contract/model/contract.js';
import { LIMITS } from '../../base/data/limits.js';
import { SetupError } from '../../base/data/problem.js';
import { openBaseline, type Baseline } from '../../results/baseline.js';
import { Recorder } from '../../run/verdicts/recorder.js';
import {
  exitCodeOf,
  summarise,
  type CaseResult,
  type ReportedTarget,
  type RunEvent,
  type RunReport,
  type Warning,
} from '../../results/results.js';
import { missedGates, type Gates } from '../../run/verdicts/whole-run.js';
import { loadContracts } from '../../run/load-plan.js';
import { Secrets } from '../../environment/secrets/secrets.js';
import { countOf } from '../../base/text/printable.js';
import { Judge, type JudgeOptions } from './judge.js';
import { TrafficRouter } from './routing.js';
import { isUndocumentedId } from './undocumented.js';

export interface ReviewOptions extends ProjectOptions, Gates, Pick<JudgeOptions, 'strict' | 'verbose' | 'onProblem'> {
  readonly variables: Variables;
  readonly allowRemote?: boolean;
  readonly showSecrets?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly maxBody?: number;
}

export interface Ending {
  readonly target: ReportedTarget;
  readonly warnings?: readonly Warning[];
  /** How the command behind the proxy went wrong. */
  readonly commandFault?: string;
  readonly wasInterrupted?: boolean;
  /** What to do where there was no traffic at all. */
  readonly ifSilent?: string;
}

export class Review {
  readonly secrets: Secrets;
  readonly judge: Judge;
  readonly variables: Variables;
  private readonly baseline?: Baseline;
  private readonly startedAt = new Date();

  private constructor(
    readonly project: Project,
    readonly contracts: readonly Contract[],
    private readonly options: ReviewOptions,
    basePath: string | undefined,
  ) {
    this.variables = options.variables;
    this.secrets = new Secrets(options.showSecrets, contracts);
    this.baseline = openBaseline(options);
    const { secrets, baseline } = this;
    const maxBody = options.maxBody ?? LIMITS.responseBytes;
    this.judge = new Judge(new TrafficRouter(contracts, basePath), { ...options, secrets, baseline, maxBody });
  }

  /** `basePath` replaces the path of `baseUri`. */
  static async open(options: ReviewOptions, basePath?: string, project = loadProject(options)): Promise<Review> {
    const contracts = await loadContracts(project, options.allowRemote);
    if (contracts.every(({ operations }) => operations.length === 0)) {
      const [gap] = contracts.flatMap(({ gaps }) => gaps);
      throw gap
        ? new SetupError(gap.message, gap.at)
        : new SetupError(`${contracts[0]!.files[0]!.name} declares no method, so there is nothing to check against`);
    }
    return new Review(project, contracts, options, basePath);
  }

  /** Tells the whole as a run's events, since no case is settled before the last exchange. */
  finish(ending: Ending, onEvent: (event: RunEvent) => void): RunReport {
    const { judge, contracts } = this;
    const { target, wasInterrupted = false } = ending;
    const { operations } = judge.router;
    const recorder = new Recorder(this.secrets);
    const coverage = judge.coverage.summarise(operations);
    const ofTraffic = judge.results();
    const cases = [
      ...ofTraffic,
      ...this.errors(ending, ofTraffic, recorder),
      ...missedGates({ cases: ofTraffic, coverage }, this.options, recorder),
    ];
    const start = {
      title: contracts.map(({ title }) => title).join(', '),
      target,
      startedAt: this.startedAt.toISOString(),
      warnings: [...(ending.warnings ?? []), ...this.setupWarnings()],
    };
    const names = operations.map((operation) => `${judge.router.nameOf(operation).split(' ').slice(1).join(' ')} `);
    const exists = (id: string): boolean => isUndocumentedId(id) || names.some((name) => `${id} `.includes(` ${name}`));
    const report: RunReport = {
      version: 1,
      ...start,
      exitCode: exitCodeOf(cases, wasInterrupted),
      durationMs: Date.now() - this.startedAt.getTime(),
      summary: summarise(cases),
      cases,
      coverage,
      leftovers: [],
      traffic: judge.summary,
      baseline: this.baseline?.finish(cases.filter(({ known }) => known).length, exists, !wasInterrupted),
    };
    onEvent({ type: 'start', total: cases.length, ...start });
    for (const result of cases) onEvent({ type: 'case', result });
    onEvent({ type: 'end', report });
    return report;
  }

  private setupWarnings(): Warning[] {
    const { contracts, project, secrets } = this;
    const gaps = new Set(contracts.flatMap((contract) => contract.gaps));
    const problems = contracts
      .flatMap((contract) => contractWarnings(contract, secrets.mask))
      .filter((each) => !gaps.has(each));
    return [
      ...project.warnings.map((message) => ({ message })),
      ...problems.map(({ message, at }) => ({ message, at })),
    ];
  }

  private *errors(
    { commandFault, wasInterrupted, ifSilent }: Ending,
    cases: readonly CaseResult[],
    recorder: Recorder,
  ): Generator<CaseResult> {
    for (const { message, at } of this.contracts.flatMap(({ gaps }) => gaps)) {
      const reason = `${message}; what it declares was not checked`;
      yield recorder.ofRun(`contract ${at.file}:${at.line}`, 'errored', reason, { cause: 'setup', at });
    }
    if (wasInterrupted) yield recorder.ofRun('run', 'errored', 'the run was interrupted', { cause: 'interrupted' });
    else if (commandFault !== undefined) yield recorder.ofRun('command', 'errored', commandFault);
    else if (cases.every(({ id }) => isUndocumentedId(id))) {
      yield recorder.ofRun('traffic', 'errored', this.whyNothingMatched(ifSilent), { cause: 'setup' });
    }
  }

  private whyNothingMatched(ifSilent: string | undefined): string {
    const { undocumented, ignored } = this.judge.summary;
    const fitting = this.judge.undocumented.fittingBasePath;
    if (undocumented + ignored === 0) {
      return `there was no traffic, so nothing was checked${ifSilent ? `; ${ifSilent}` : ''}`;
    }
    const remedy = fitting === undefined ? '' : `; try --base-path ${fitting}`;
    return `no operation of the contract matches ${undocumented + ignored === 1 ? 'the one exchange' : `any of ${countOf(undocumented + ignored, 'exchange')}`}${remedy}`;
  }
}
