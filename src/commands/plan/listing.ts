// What `raml-runner plan` prints.
import { describeExpectation } from '../../contract/check/response.js';
import type { Effect } from '../../contract/model/contract.js';
import { formatProblem } from '../../base/data/problem.js';
import type { Value } from '../../base/data/value.js';
import { basePathsUnder, fillPath, withQuery } from '../../contract/wire/address.js';
import type { Case, Input, ValueSource } from '../../run/cases/case.js';
import { applyChange } from '../../run/cases/change.js';
import { forecast } from '../../run/safety/forecast.js';
import { isAllowed, reasonToHold } from '../../run/safety/write-policy.js';
import { describeLink, type LinkKind } from '../../inference/resources/links.js';
import type { Setup } from '../../run/load-plan.js';
import { REDACTED } from '../../environment/secrets/secrets.js';
import { stringifyJson, tryParseJson } from '../../base/text/json.js';
import { printable, truncate } from '../../base/text/printable.js';
import type { Palette } from '../../results/report/palette.js';

export interface ListedValue {
  readonly in: 'uri' | 'query' | 'header' | 'body';
  /** The media type, for a body. */
  readonly name: string;
  readonly value: Value;
  readonly source: ValueSource | 'environment';
  /** The cases whose responses replace the value, if they can. */
  readonly learnedFrom?: readonly string[];
}

/** An input that names an item. */
export interface ListedId {
  /** Such as `{orderId}` or `body /author/id`. */
  readonly place: string;
  readonly kind: LinkKind;
  /** The path of the item's collection, where the contract has one. */
  readonly collection?: string;
  /** As it will be if the creates and lists give items. */
  readonly source: ValueSource;
  readonly learnedFrom?: readonly string[];
}

export interface ListedCase {
  readonly id: string;
  readonly method: string;
  readonly resource: string;
  readonly step: Case['step'];
  readonly effect: Effect;
  readonly path: string;
  readonly expect: string;
  readonly values: readonly ListedValue[];
  readonly ids: readonly ListedId[];
  /** Why the write would be held on this target. It is then the `skip` too. */
  readonly held?: string;
  /** Why `--writes own` would hold a write that is sent as things stand. */
  readonly beyondOwn?: string;
  readonly probe?: Case['probe'];
  readonly hooks?: readonly string[];
  readonly skip?: string;
  readonly error?: string;
}

export function listCases({ plan, target, policy, secrets }: Setup): ListedCase[] {
  const forecasts = forecast(plan, target, policy);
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

  const basePathOf = basePathsUnder(target.address?.path, plan.model.operations);
  return plan.cases.map((testCase) => {
    const { id, operation, step, probe } = testCase;
    const { method, resource, runner, faults } = operation;
    const request = applyChange(testCase.request, testCase.change);
    const { ids, hold } = forecasts.get(testCase)!;
    const learnedFrom = (part: ListedValue['in'], { name, isPinned, source }: Input): readonly string[] | undefined => {
      const id = ids.find(({ link }) => link.part.startsWith(part) && part !== 'body' && link.path[0] === name);
      const capturing =
        isPinned || source === 'values' || !plan.captured.has(name)
          ? []
          : plan.cases.filter(
              (other) =>
                other.isMain && other.operation !== operation && other.operation.runner?.capture[name] !== undefined,
            );
      return id?.suppliers ?? (capturing.length > 0 ? capturing.map((other) => other.id) : undefined);
    };
    const held = target.address && testCase.skip === undefined ? reasonToHold(hold, policy, operation) : undefined;
    const list = (part: ListedValue['in'], inputs: readonly Input[]): ListedValue[] =>
      inputs.map((input) => ({
        in: part,
        name: input.name,
        value: masked(input.name, input.value),
        source: input.source,
        learnedFrom: learnedFrom(part, input),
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
    const path =
      basePathOf(operation, request.uri) +
      withQuery(
        fillPath(operation.template, request.uri),
        request.query.map(({ name, value }) => [name, value]),
      );
    const hooks = (['before', 'after'] as const).flatMap((moment) =>
      runner?.[moment] ? `${moment} ${runner[moment].path}` : [],
    );
    return {
      id,
      method,
      resource,
      step,
      effect: testCase.role.effect,
      path: secrets.maskDocument(path),
      expect: describeExpectation(operation, testCase.expect),
      values,
      ids: ids.flatMap(({ link, source, suppliers, value }) =>
        value === undefined
          ? []
          : {
              place: describeLink(link),
              kind: link.kind,
              collection: link.collection?.path,
              source,
              learnedFrom: suppliers,
            },
      ),
      held,
      beyondOwn:
        held === undefined && hold?.liftedBy === 'all' && !isAllowed(policy, operation) ? hold.reason : undefined,
      probe,
      hooks: hooks.length > 0 ? hooks : undefined,
      skip: testCase.skip ?? held,
      error: faults.length > 0 && runner?.skip === undefined ? faults.map(formatProblem).join('; ') : undefined,
    };
  });
}

export function renderListedCase(listed: ListedCase, paint: Palette): string {
  const { id, method, effect, path, expect, values, ids, hooks = [], held, beyondOwn, skip, error } = listed;
  if (error !== undefined) return `${paint.red(printable(id))}\n  cannot run: ${printable(error)}\n`;
  const heading = `${paint.bold(printable(id))}  ${paint.dim(effect)}\n`;
  if (held !== undefined) return `${heading}  ${paint.yellow('held')}${printable(held.replace(/^held/, ''))}\n`;
  if (skip !== undefined) return `${heading}  ${paint.yellow('skipped')}: ${printable(skip)}\n`;
  const origin = (learnedFrom: readonly string[] | undefined, source: string): string =>
    paint.dim(printable(learnedFrom ? `(learned from ${learnedFrom.join(' or ')}, else ${source})` : `(${source})`));
  const lines = [
    `${method} ${printable(path)}  ${paint.dim(`expects ${expect}`)}`,
    ...values.map(
      ({ in: part, name, value, source, learnedFrom }) =>
        `${printable(`${part} ${name} = ${truncate(stringifyJson(value), 100)}`)}  ${origin(learnedFrom, source)}`,
    ),
    ...ids
      .filter(({ place, learnedFrom }) => learnedFrom && place.startsWith('body'))
      .map(
        ({ place, learnedFrom }) =>
          `${printable(place)}  ${paint.dim(printable(`(learned from ${learnedFrom!.join(' or ')})`))}`,
      ),
    ...hooks.map((hook) => `hook ${printable(hook)}`),
    ...(beyondOwn === undefined ? [] : [`${paint.yellow('--writes own holds this')}: ${printable(beyondOwn)}`]),
  ];
  return heading + lines.map((line) => `  ${line}\n`).join('');
}
