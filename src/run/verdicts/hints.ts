// What to do next about a failure.
import { exampleMismatches } from '../../contract/check/examples.js';
import type { Verdict } from '../../contract/check/response.js';
import { toPointer } from '../../base/data/pointer.js';
import { valuesEqual } from '../../base/data/value.js';
import { madeUpIn } from '../cases/inputs.js';
import { previewValue } from '../../contract/schema/mismatch.js';
import { formatPosition } from '../../base/data/position.js';
import type { Exchange } from '../../environment/net/client.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import { examplesOf } from '../../inference/values/choose.js';
import { headerText } from '../../contract/wire/http.js';
import { credentialNames } from '../session/tampering.js';
import { serverMessage } from '../../results/server-message.js';
import { streamHint } from './undeclared-stream.js';

const MOST_MADE_UP = 8;

export interface Failure {
  readonly testCase: Case;
  readonly planned: PlannedRequest;
  readonly exchange: Exchange;
  readonly verdict: Verdict;
  /** The answer came from the contract itself, through the built-in mock. */
  readonly isFromContract: boolean;
}

function credentialsHint({ testCase: { operation }, exchange }: Failure): string {
  const sent = credentialNames(exchange.request, operation);
  const names = [...sent.headers, ...sent.query];
  const scheme = operation.securedBy[0]?.scheme;
  if (operation.runner?.first) {
    return 'the login was refused; set the real credentials under "values" for this environment';
  }
  if (names.length > 0) {
    return `the credentials in ${names.join(' and ')} were refused; check "auth", -H or the login hook`;
  }
  const forScheme = scheme
    ? `set "auth": { "${scheme.name}": … } for this environment, pass -H`
    : 'the contract has no securedBy here; pass -H';
  return `no credentials were sent; ${forScheme}, or log in with a (runner) hook`;
}

function brokenRequestExample({ testCase: { operation }, planned }: Failure): string | undefined {
  const declared = [...operation.uriParameters, ...operation.queryParameters, ...operation.headers];
  const inputs = [...planned.uri, ...planned.query, ...planned.headers].map((input) => ({
    ...input,
    shape: declared.find(({ name }) => name === input.name)?.shape,
  }));
  const broken = [...inputs, ...(planned.body ? [planned.body] : [])].find(
    ({ shape, example }) =>
      shape && example && (example.syntax === 'malformed' || exampleMismatches(shape, example).length > 0),
  );
  return (
    broken?.example &&
    `the contract's own fault: the request example at ${formatPosition(broken.example.at)} breaks its type`
  );
}

function contractHint({ verdict, exchange, testCase }: Failure): string | undefined {
  const { body, hasExpectedStatus, violations } = verdict;
  if (!hasExpectedStatus) {
    return exchange.response.status === 400 && testCase.isValid
      ? "the contract's own fault: it gives no request that fits its own types"
      : undefined;
  }
  const examples = body && violations.some(({ part }) => part === 'body') ? examplesOf(body.shape) : [];
  const example = examples.find(({ name }) => name === testCase.exampleName) ?? examples[0];
  if (example) {
    return `the contract's own fault: the mock answered with the example at ${formatPosition(example.at)}, which breaks its type`;
  }
  return body?.shape.xmlSchema
    ? 'the XML that the mock made does not cover this XSD; give the body an example'
    : "the contract's own fault: the mock found no answer in it that fits its types";
}

function madeUpValues({ query, body }: PlannedRequest): string[] {
  const values = [
    ...query.filter(({ source }) => source === 'generated').map(({ name, value }) => [`query ${name}`, value] as const),
    ...madeUpIn(body).map(({ path, value }) => [toPointer(path) || 'body', value] as const),
    ...(body?.source === 'generated' && valuesEqual(body.value, {}) ? [['body', body.value] as const] : []),
  ];
  return values.map(([place, value]) => `${place} = ${previewValue(value)}`);
}

export function hintFor(failure: Failure): string | undefined {
  const { testCase, planned, exchange, verdict, isFromContract } = failure;
  const { status, headers } = exchange.response;
  const isRefused = !verdict.hasExpectedStatus && testCase.isValid;
  if (isRefused && status === 401) return credentialsHint(failure);
  const ofExample = isRefused && (status === 400 || status === 422) ? brokenRequestExample(failure) : undefined;
  if (ofExample ?? isFromContract) return ofExample ?? contractHint(failure);
  if (!isRefused) return streamHint(exchange.response, verdict);
  if (status === 429) return 'the server limits its rate; slow down with --rate or --concurrency';
  if (status >= 300 && status < 400 && headers.location) {
    return `redirects are not followed; this one leads to ${headerText(headers, 'location')}`;
  }
  const fromContract = planned.uri.find(({ source }) => source === 'example' || source === '(uriParameters)');
  if (status === 404 && fromContract) {
    return `{${fromContract.name}} is the contract's example; if this target has no such item, name one under "values"`;
  }
  if (testCase.probe || status < 400 || (status >= 500 && testCase.role.effect !== 'create')) return undefined;
  const madeUp = madeUpValues(planned);
  if (madeUp.length === 0 || [403, 404, 405].includes(status)) return undefined;
  const message = serverMessage(exchange.response.body);
  const shown = [...madeUp.slice(0, MOST_MADE_UP), ...(madeUp.length > MOST_MADE_UP ? ['…'] : [])].join(', ');
  return `${message === undefined ? '' : `the server says ${JSON.stringify(message)}; `}these values were generated from their types: ${shown}; if it needs more than those say, add an example`;
}
