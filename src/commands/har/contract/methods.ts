// Declares one method of the contract.
import { STATUS_CODES } from 'node:http';
import { formatOf } from '../../../contract/model/media-type.js';
import { isPlural } from '../../../inference/names/nouns.js';
import { declareHeaders, type SecuritySchemes } from './access.js';
import { abridged, declareBodies, type PendingBodies } from './bodies.js';
import { groupBy, successesAmong } from '../recording/call.js';
import { subjectOf, type Endpoint, type Sample } from './endpoints.js';
import { pascalCase, singularOf } from '../naming.js';
import type { Naming, Observer } from './observation.js';
import { declareQuery } from './query.js';
import type { Refusal } from './refusals.js';
import type { Yaml, YamlFields } from './yaml.js';

export interface MethodPlan {
  readonly endpoint: Endpoint;
  readonly main: Sample;
  readonly refusals: readonly Refusal[];
  /** The `(runner)` annotation. */
  readonly runner?: YamlFields;
}

const ERROR_NAMING: Naming = { name: 'ErrorResponse', item: 'ErrorDetail', content: 'ErrorDetail', family: 'error' };

function namingsOf(endpoint: Endpoint): { request: Naming; response: Naming } {
  const { method, path } = endpoint;
  const subject = subjectOf(endpoint);
  const item = singularOf(subject) || 'Item';
  const isItem = path.at(-1)?.parameter !== undefined;
  const isCollection = !isItem && isPlural(subject);
  const isAction = method === 'POST' && !isCollection;
  const whole = isItem || (isCollection && method === 'POST') ? item : pascalCase(subject) || item;
  const sent = isAction ? `${whole}Request` : method === 'POST' ? `New${whole}` : `${whole}Update`;
  const answered = isAction ? `${whole}Response` : isCollection && method === 'GET' ? `${item}List` : whole;
  return {
    request: { name: sent, item: sent, content: item, family: 'request' },
    response: { name: answered, item, content: isAction ? `${whole}Result` : whole, family: 'response' },
  };
}

function declareResponse(
  samples: readonly Sample[],
  { endpoint, main, refusals }: MethodPlan,
  observer: Observer,
): () => Yaml {
  const { status } = samples[0]!;
  const refusal = refusals.find(({ sample }) => sample.status === status);
  const shown =
    refusal?.sample ??
    (main.status === status ? main : (samples.find(({ answer }) => answer?.value !== undefined) ?? samples[0]!));
  // JSON that the export lost gives no type, and a replay of it would not even be JSON.
  const isLost = ({ answer }: Sample): boolean =>
    !answer || (answer.value === undefined && /json|xml/.test(formatOf(answer.mediaType)));
  const contents = isLost(shown) ? [] : samples.filter((sample) => !isLost(sample)).map(({ answer }) => answer!);
  const example = shown.answer && abridged(shown.answer);
  const bodies = declareBodies(
    {
      contents,
      naming: status < 400 ? namingsOf(endpoint).response : ERROR_NAMING,
      ...(refusal && example ? { named: [{ name: refusal.name, content: example }] } : { main: example }),
    },
    observer,
  );
  return () => ({
    description: STATUS_CODES[status] ?? `Status ${status}`,
    headers: shown.location ? { 'Location?': { type: 'string', example: shown.location } } : undefined,
    body: bodies(),
  });
}

function declareRequestBody(
  samples: readonly Sample[],
  { endpoint, main, refusals }: MethodPlan,
  observer: Observer,
): PendingBodies {
  const contents = main.body
    ? [main, ...samples.filter((sample) => sample !== main)].flatMap(({ body }) => body ?? [])
    : [];
  const named = refusals
    .filter(({ cause }) => cause === 'body')
    .map(({ name, sample }) => ({ name, content: sample.body!, mayBreakType: true }));
  return declareBodies({ contents, naming: namingsOf(endpoint).request, main: main.body, named }, observer);
}

/** Call the result once all methods are declared, when the types are complete. */
export function declareMethod(plan: MethodPlan, observer: Observer, schemes: SecuritySchemes): () => YamlFields {
  const { endpoint, main, refusals, runner } = plan;
  const successes = successesAmong(endpoint.samples);
  // A refused request says little about what a valid one holds.
  const samples = successes.length > 0 ? successes : endpoint.samples;
  const responses = [...groupBy(endpoint.samples, ({ status }) => status)]
    .sort(([a], [b]) => a - b)
    .map(([status, own]) => [status, declareResponse(own, plan, observer)] as const);
  const body = declareRequestBody(samples, plan, observer);
  const isVaried = (endpoint.method === 'GET' || endpoint.method === 'HEAD') && runner?.order === undefined;
  const securedBy = schemes.securedBy(samples);
  return () => ({
    securedBy,
    headers: declareHeaders(main, samples),
    ...declareQuery({ samples, main, isVaried, refusals: refusals.filter(({ cause }) => cause === 'query') }),
    body: body(),
    responses: new Map(responses.map(([status, declare]) => [status, declare()])),
  });
}
