// What `raml-runner plan` prints.
import { describeExpectation } from '../check/response.js';
import { isSafeMethod } from '../contract/operation.js';
import { formatProblem } from '../contract/problem.js';
import type { Value } from '../contract/value.js';
import { fillPath, querySuffix } from '../plan/address.js';
import type { Case, Input, ValueSource } from '../plan/case.js';
import { applyChange } from '../plan/change.js';
import { suppliersAmong } from '../plan/order.js';
import { placeOf } from '../plan/resource-tree.js';
import type { Setup } from '../run/load-plan.js';
import { unsafeWrite } from '../run/skips.js';
import { REDACTED } from '../secrets/secrets.js';
import { stringifyJson, tryParseJson } from '../text/json.js';
import { printable, truncate } from '../text/printable.js';
import type { Palette } from './palette.js';

export interface ListedValue {
  readonly in: 'uri' | 'query' | 'header' | 'body';
  /** The media type, for a body. */
  readonly name: string;
  readonly value: Value;
  readonly source: ValueSource | 'environment';
  /** The cases whose responses replace the value, if they can. */
  readonly learnedFrom?: readonly string[];
}

export interface ListedCase {
  readonly id: string;
  readonly method: string;
  readonly resource: string;
  readonly step: Case['step'];
  readonly path: string;
  readonly expect: string;
  readonly values: readonly ListedValue[];
  readonly probe?: Case['probe'];
  readonly hooks?: readonly string[];
  readonly skip?: string;
  readonly error?: string;
}

export function listCases({ plan, target, secrets }: Setup): ListedCase[] {
  const suppliers = suppliersAmong(plan.cases);
  const masked = (name: string, value: Value): Value => {
    if (secrets.hides(name)) return REDACTED;
    const [text, shown] = [
      stringifyJson(value),
      typeof value === 'string'
        ? JSON.stringify(secrets.maskDocument(value))
        : secrets.maskDocument(stringifyJson(value)),
    ];
    return shown === text ? value : (tryParseJson(shown) ?? shown);
  };

  return plan.cases.map((testCase) => {
    const { id, operation, step, probe } = testCase;
    const { method, resource, runner, faults } = operation;
    const request = applyChange(testCase.request, testCase.change);
    const learnedFrom = ({ name, source, isPinned }: Input): string[] | undefined => {
      const collection = placeOf(operation).slots.find(({ parameter }) => parameter === name)?.collection;
      const supplies = ({ operation: other }: Case): boolean =>
        (placeOf(other).key === collection && source !== 'values') || other.runner?.capture[name] !== undefined;
      const ids = isPinned
        ? []
        : suppliers(testCase)
            .filter(supplies)
            .map((supplier) => supplier.id);
      return ids.length > 0 ? [...new Set(ids)] : undefined;
    };
    const list = (part: ListedValue['in'], inputs: readonly Input[]): ListedValue[] =>
      inputs.map((input) => ({
        in: part,
        name: input.name,
        value: masked(input.name, input.value),
        source: input.source,
        learnedFrom: learnedFrom(input),
      }));
    const isOverridden = ({ name, isPinned, source }: Input): boolean =>
      !isPinned &&
      source !== 'values' &&
      Object.keys(target.headers).some((other) => other.toLowerCase() === name.toLowerCase());
    const values: ListedValue[] = [
      ...list('uri', request.uri),
      ...list('query', request.query),
      ...list(
        'header',
        request.headers.filter((input) => !isOverridden(input)),
      ),
      ...Object.entries(target.headers).map(([name, value]): ListedValue => ({
        in: 'header',
        name,
        value: masked(name, value),
        source: 'environment',
      })),
      ...(request.body ? list('body', [{ ...request.body, name: request.body.mediaType }]) : []),
    ];
    const unlearned = { ...request, uri: request.uri.filter((input) => !learnedFrom(input)) };
    const path =
      (target.address?.path ?? fillPath(operation.basePath, request.uri)) +
      fillPath(operation.template, request.uri) +
      querySuffix(request.query.map(({ name, value }) => [name, value]));
    const hooks = (['before', 'after'] as const).flatMap((moment) =>
      runner?.[moment] ? `${moment} ${runner[moment].path}` : [],
    );
    return {
      id,
      method,
      resource,
      step,
      path: secrets.maskDocument(path),
      expect: describeExpectation(operation, testCase.expect),
      values,
      probe,
      hooks: hooks.length > 0 ? hooks : undefined,
      skip: testCase.skip ?? (target.address && !isSafeMethod(method) ? unsafeWrite(testCase, unlearned) : undefined),
      error: faults.length > 0 && runner?.skip === undefined ? faults.map(formatProblem).join('; ') : undefined,
    };
  });
}

export function renderListedCase(
  { id, method, path, expect, values, hooks = [], skip, error }: ListedCase,
  paint: Palette,
): string {
  if (error !== undefined) return `${paint.red(printable(id))}\n  cannot run: ${printable(error)}\n`;
  if (skip !== undefined) return `${paint.bold(printable(id))}\n  ${paint.yellow('skipped')}: ${printable(skip)}\n`;
  const lines = values.map(({ in: part, name, value, source, learnedFrom }) => {
    const origin = learnedFrom ? `learned from ${learnedFrom.join(' or ')}, else ${source}` : source;
    return `${printable(`${part} ${name} = ${truncate(stringifyJson(value), 100)}`)}  ${paint.dim(printable(`(${origin})`))}`;
  });
  const request = `${method} ${printable(path)}  ${paint.dim(`expects ${expect}`)}`;
  return `${paint.bold(printable(id))}\n${[request, ...lines, ...hooks.map((hook) => `hook ${printable(hook)}`)].map((line) => `  ${line}\n`).join('')}`;
}
