// The cases that an operation's examples give.
import type { Example } from '../../contract/model/shape.js';
import type { ValueObject } from '../../base/data/value.js';
import type { Model } from '../../inference/resources/model.js';
import type { Role } from '../../inference/resources/role.js';
import { stringifyJson } from '../../base/text/json.js';
import type { Case, Input, PlannedRequest } from '../cases/case.js';
import {
  pairedResponses,
  pairsWithError,
  requestExampleNames,
  requestExamples,
} from '../../contract/model/example-names.js';
import { applyValues, valuesFor } from '../cases/named-values.js';
import { generationFor, RequestPlanner } from '../cases/requests.js';
import { stepOf } from './steps.js';

export interface ExampleOptions {
  /** The id of the operation's plain case; the others add to it. */
  readonly id: string;
  readonly model: Model;
  readonly seed: number;
  readonly today?: number;
  readonly values: ValueObject;
  /** The request examples that any operation of the contract pairs with an error. */
  readonly errorExamples: ReadonlySet<Example>;
}

const BROKEN_ON_PURPOSE = 'its example breaks its type, under strict: false, so it is no valid request';

function fingerprint({ uri, query, headers, body }: PlannedRequest): string {
  const pairs = (inputs: readonly Input[]): string[] =>
    inputs.map(({ name, value }) => name + stringifyJson(value)).sort();
  return stringifyJson([pairs(uri), pairs(query), pairs(headers), body?.mediaType ?? null, body?.value ?? null]);
}

/** None, each alone, all: n + 2 cases, not 2 to the power of n. */
function queryVariants(base: Case, id: string, optional: readonly Input[], model: Model): Case[] {
  const variant = (label: string, added: readonly Input[]): Case => {
    const request = { ...base.request, query: [...base.request.query, ...added] };
    return { ...base, id: `${id} ${label}`, isMain: false, request, links: model.linksOf(base.operation, request) };
  };
  return [
    ...optional.map((input) => variant(`?${input.name}`, [input])),
    ...(optional.length > 1 ? [variant('?*', optional)] : []),
  ];
}

export function exampleCases(role: Role, options: ExampleOptions): Case[] {
  const { id, model, seed, today } = options;
  const { operation } = role;
  const values = valuesFor(options.values, operation);
  const names = requestExampleNames(operation);
  const expectsError = (name: string): boolean => pairsWithError(operation, name);
  // A parameter that several methods share brings its "unknown id" to those that declare no answer for it.
  const isErrorElsewhere = (name: string): boolean =>
    pairedResponses(operation, name).length === 0 &&
    requestExamples(operation).some((example) => example.name === name && options.errorExamples.has(example));
  const errorNames = new Set(names.filter((name) => expectsError(name) || isErrorElsewhere(name)));
  const generation = generationFor(role, today);
  const isRead = operation.method === 'GET' || operation.method === 'HEAD';
  const variesQuery = isRead && !operation.runner?.first;

  function plan(exampleName?: string, step?: Case['step']): { planned: Case; optional: Input[] } {
    const isValid = exampleName === undefined || !expectsError(exampleName);
    const planner = new RequestPlanner(operation, { seed, exampleName, errorNames, isPinned: !isValid, generation });
    const required = applyValues(planner.request(), operation, values);
    const optional = planner.optionalQuery(required.query);
    const request = variesQuery ? required : { ...required, query: [...required.query, ...optional] };
    const links = model.linksOf(operation, request);
    const statuses =
      exampleName === undefined ? [] : pairedResponses(operation, exampleName).map(({ status }) => status);
    const planned: Case = {
      id: exampleName === undefined ? id : `${id} [${exampleName}]`,
      operation,
      role,
      step: step ?? stepOf(role, links, request, model),
      request,
      links,
      expect: statuses.length > 0 ? statuses : 'success',
      isMain: false,
      isValid,
      exampleName,
      skip: operation.runner?.skip ?? (isValid && planner.breaksItsType ? BROKEN_ON_PURPOSE : undefined),
    };
    return { planned, optional };
  }

  const { planned: plain, optional } = plan();
  if (plain.skip !== undefined || operation.faults.length > 0) return [{ ...plain, isMain: true }];
  const { step } = plain;
  const named = names
    .filter((name) => expectsError(name) || !errorNames.has(name))
    .map((name) => plan(name, step).planned);
  const variants = variesQuery ? queryVariants(plain, id, optional, model) : [];
  if (named.length === 0) return [{ ...plain, isMain: true }, ...variants];

  // A named case that sends the same request replaces the unnamed one.
  const namedAs = new Map(named.toReversed().map((each) => [fingerprint(each.request), each]));
  const twin = namedAs.get(fingerprint(plain.request));
  const main = twin?.isValid && twin.skip === undefined ? twin : plain;
  const others = [
    ...named.filter((each) => each !== main),
    ...variants.filter((each) => !namedAs.has(fingerprint(each.request))),
  ];
  // A refusal goes first where the valid request would remove its subject, or end in a login that it might undo.
  const goesFirst = (each: Case): boolean => !each.isValid && (operation.method === 'DELETE' || step === 'login');
  return [...others.filter(goesFirst), { ...main, isMain: true }, ...others.filter((each) => !goesFirst(each))];
}
