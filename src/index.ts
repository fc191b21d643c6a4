/// <reference types="node" preserve="true" />
import { initProject, loadApi } from './library/scenario.js';

/** What a default import of @xbl/raml-mocker gives. */
export default { initProject, loadApi };

export { loadContract, plan, run, startMock, stubApi } from './library/api.js';
export type { MockOptions, PlanOptions, RunningMock, RunOptions } from './library/api.js';
export { checkResponse, type CheckResult, type ResponseToCheck } from './library/check-response.js';
export { describeContract, type DescribeOptions } from './library/describe-contract.js';
export { diff, type DiffOptions } from './library/diff.js';
export { initProject, loadApi, type ProjectOptions } from './library/scenario.js';
export type { ApiCall } from './library/scenario-call.js';
export { SetupError } from './base/data/problem.js';
export { InvalidStubbingError, type StubbedResponse } from './mock/stubs/registry.js';

export type { AuthSettings, EnvironmentSettings, RamlConfig } from './environment/config/settings.js';
export type { Contract, Operation } from './contract/model/contract.js';
export type { Position } from './base/data/position.js';
export type { Problem } from './base/data/problem.js';
export type { Shape } from './contract/model/shape.js';
export type { Value } from './base/data/value.js';
export type { Change, DiffReport } from './commands/diff/change.js';
export type { Controller, Plugin, WebApi } from './mock/controller-types.js';
export type { ListedCase } from './commands/plan/listing.js';
export type { HookRequest } from './run/session/hook-request.js';
export type { AfterHook, BeforeHook, HookContext } from './run/session/hooks.js';
export type { CaseResult, ReportedViolation, RunEvent, RunReport } from './results/results.js';
export type { ApiStubs, Stubbing } from './mock/stubs/api-stubs.js';
