// What a run tells its reporters. It is all plain data, with secrets masked and long bodies cut.
import type { MessagePart } from '../contract/check/violation.js';
import type { Position } from '../base/data/position.js';
import type { NoticedWrite } from './notice.js';
import type { ProbeKind } from './probe-kinds.js';

export type Outcome = 'passed' | 'failed' | 'errored' | 'skipped';

/** Why a case errored. `setup` makes the exit code 2, the others 3. */
export type ErrorCause = 'setup' | 'connection' | 'timeout' | 'limit' | 'hook' | 'interrupted';

export interface ReportedViolation {
  readonly part: MessagePart;
  readonly name?: string;
  readonly pointer: string;
  readonly rule: string;
  /** Such as `body /price`. */
  readonly place: string;
  readonly message: string;
  readonly expected: string;
  /** A short form of the value; absent where it is missing. */
  readonly actual?: string;
  readonly at: Position;
  /** The baseline lists it. */
  readonly known?: boolean;
}

export interface Warning {
  readonly message: string;
  readonly at?: Position;
}

export interface BodyExcerpt {
  readonly text: string;
  /** The size of the whole body. */
  readonly bytes: number;
  readonly isCut: boolean;
  /** The lines of `text`, from 1, that hold a wrong value, each with the index of its violation. */
  readonly marks: readonly { readonly line: number; readonly violation: number }[];
}

export interface ReportedRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: BodyExcerpt;
}

export interface ReportedResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: BodyExcerpt;
}

export interface CaseResult {
  readonly id: string;
  /** Both are empty for an entry about the run as a whole, such as a missed --min-coverage. */
  readonly method: string;
  readonly resource: string;
  readonly outcome: Outcome;
  readonly probe?: ProbeKind;
  readonly status?: number;
  readonly durationMs: number;
  /** For traffic: how many exchanges it stands for, and for a failure, which side broke the contract. */
  readonly exchanges?: number;
  readonly blame?: 'client' | 'server';
  /** Attempts beyond the first. */
  readonly retries?: number;
  /** Why it was skipped, why it errored, or why an entry about the run failed. */
  readonly reason?: string;
  readonly cause?: ErrorCause;
  /** It failed only in ways that the baseline lists. Its outcome is then `skipped`. */
  readonly known?: boolean;
  readonly violations: readonly ReportedViolation[];
  /** Violations beyond those listed. */
  readonly moreViolations?: number;
  readonly warnings: readonly Warning[];
  /** What to do about it. */
  readonly hint?: string;
  /** What the body of a wrong status gives as its reason. */
  readonly serverMessage?: string;
  /** These three are kept only where something went wrong, or under `verbose`. */
  readonly request?: ReportedRequest;
  readonly response?: ReportedResponse;
  readonly curl?: string;
  readonly at?: Position;
}

/** A request that no case's verdict rests on: a lookup, a first try, the clean-up, a token, or a hook's own. */
export type OtherExchange = Required<Pick<CaseResult, 'request' | 'response' | 'curl' | 'durationMs'>>;

export type Summary = Readonly<Record<Outcome, number>>;

export interface Tally {
  readonly covered: number;
  readonly total: number;
  /** What was not exercised. */
  readonly missing: readonly string[];
}

export interface OperationCoverage {
  readonly method: string;
  readonly resource: string;
  readonly isCovered: boolean;
  /** Each declared status, then each undeclared one that arrived. */
  readonly statuses: readonly {
    readonly status: number;
    readonly isDeclared: boolean;
    readonly outcome?: 'passed' | 'failed';
  }[];
}

export interface Coverage {
  readonly operations: Tally & { readonly percent: number };
  readonly statuses: Tally;
  readonly parameters: Tally;
  /** Item types that were seen only as empty lists. */
  readonly uncheckedItems: readonly string[];
  readonly byOperation: readonly OperationCoverage[];
}

/** Something that a run created and did not delete, or changed and did not put back. */
export interface Leftover {
  readonly url: string;
  readonly createdBy: string;
  readonly reason: string;
}

/** What the server asks of an input, beyond what the contract says. */
export interface LearnedDemand {
  /** Such as `POST /kites`. */
  readonly operation: string;
  /** Such as `body /colour`. */
  readonly input: string;
  /** Such as `must be one of "ochre", "teal"`. */
  readonly demand: string;
  /** Where the contract should state it. */
  readonly at: Position;
  /** What would state it there, such as `enum: [ochre, teal]`. */
  readonly raml?: string;
}

export interface UndocumentedEndpoint {
  readonly method: string;
  /** With `{id}` for what looks like one. */
  readonly path: string;
  readonly exchanges: number;
  readonly statuses: readonly number[];
  readonly isUnderBasePath: boolean;
}

/** What became of the exchanges that `check` or `proxy` saw. */
export interface TrafficSummary {
  readonly checked: number;
  readonly unchecked: number;
  readonly undocumented: number;
  /** Pages, assets, preflights and the calls to other hosts. */
  readonly ignored: number;
  readonly undocumentedEndpoints: readonly UndocumentedEndpoint[];
}

export interface ReportedTarget {
  /** The environment, if there is one. */
  readonly name?: string;
  readonly url: string;
  readonly isMock: boolean;
}

export interface RunStart {
  readonly title: string;
  readonly target: ReportedTarget;
  readonly startedAt: string;
  /** About the config and the contract. */
  readonly warnings: readonly Warning[];
  /** Where no choice of writes was made: those that are sent, and that `own` would hold. */
  readonly notice?: readonly NoticedWrite[];
}

/** The JSON report. */
export interface RunReport extends RunStart {
  readonly version: 1;
  readonly exitCode: 0 | 1 | 2 | 3 | 130;
  readonly durationMs: number;
  readonly summary: Summary;
  readonly cases: readonly CaseResult[];
  readonly coverage: Coverage;
  readonly leftovers: readonly Leftover[];
  readonly learned?: readonly LearnedDemand[];
  /** What the answers of the run as a whole point to, such as a wrong base path. */
  readonly diagnosis?: string;
  readonly traffic?: TrafficSummary;
  /** Under `verbose`, in the order in which their answers came. */
  readonly otherExchanges?: readonly OtherExchange[];
  readonly baseline?: {
    readonly file: string;
    readonly known: number;
    /** Entries that no longer fail. */
    readonly fixed: readonly string[];
    readonly wasUpdated: boolean;
  };
}

/** `case` events come in plan order; `progress` comes as cases finish. `end` always follows `start`. */
export type RunEvent =
  | ({ readonly type: 'start'; readonly total: number } & RunStart)
  | { readonly type: 'progress'; readonly done: number; readonly total: number; readonly failed: number }
  | { readonly type: 'case'; readonly result: CaseResult }
  | { readonly type: 'end'; readonly report: RunReport };

export function summarise(cases: readonly CaseResult[]): Summary {
  const summary = { passed: 0, failed: 0, errored: 0, skipped: 0 };
  for (const { outcome } of cases) summary[outcome]++;
  return summary;
}

/** Where several codes apply, the lowest above 0. An interruption overrides them, since the verdict is incomplete. */
export function exitCodeOf(cases: readonly CaseResult[], wasInterrupted: boolean): RunReport['exitCode'] {
  if (wasInterrupted) return 130;
  if (cases.some(({ outcome }) => outcome === 'failed')) return 1;
  const errored = cases.filter(({ outcome }) => outcome === 'errored');
  if (errored.length > 0) return errored.some(({ cause }) => cause === 'setup') ? 2 : 3;
  return cases.some(({ outcome, known }) => outcome === 'passed' || known) ? 0 : 2;
}
