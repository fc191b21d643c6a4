// The article of one method.
import type { Body, Contract, Operation, Response } from '../../contract/model/contract.js';
import { formatProblem } from '../../base/data/problem.js';
import { declaredTypeOf, isUntyped, type Shape } from '../../contract/model/shape.js';
import { truncate } from '../../base/text/printable.js';
import type { Anchors } from './anchors.js';
import { factList, headed, joinSpans, prose, sampleList } from './blocks.js';
import { valuesFact } from './constraints.js';
import { exampleCurl } from './example-request.js';
import type { Block, Fact, MethodArticle, Sample, Span } from './manual.js';
import { plainText } from './prose.js';
import { generatedSamples, schemaSamples, unlessFaulty, writtenSamples } from './samples.js';
import { typeTable, parameterTable, typeSpans } from './type-tables.js';

const LONGEST_SUMMARY = 70;
const MOST_REPEATED_PROPERTIES = 12;

function securityFacts({ securedBy, allowsAnonymous }: Operation, anchors: Anchors): Fact[] {
  if (securedBy.length === 0) return [];
  const choices = securedBy.map(({ scheme, parameters }): Span[] => [
    { code: scheme.name, anchor: anchors.of(scheme) },
    ...Object.entries(parameters)
      .flatMap(([name, value]) => valuesFact(name, [value].flat()))
      .flatMap(({ label, value }) => [` with ${label} `, ...value]),
  ]);
  return [{ label: 'Secured by', value: joinSpans(allowsAnonymous ? [...choices, ['nothing']] : choices, ' or ') }];
}

/** Errors recur on every method, and a long table would bury the other responses: such declared types are only linked. */
function isOnlyLinked(shape: Shape, status: number): boolean {
  const declared = declaredTypeOf(shape);
  const isLong = (shape.properties?.length ?? 0) > MOST_REPEATED_PROPERTIES;
  return declared !== undefined && declared.properties === shape.properties && (status >= 400 || isLong);
}

/** Media types that share a type share its table. `status` is set for a response. */
function bodyBlocks(bodies: readonly Body[], anchors: Anchors, status?: number): Block[] {
  const typeOf = ({ shape }: Body): object => shape.properties ?? shape.items ?? shape;
  return [...new Set(bodies.map(typeOf))].flatMap((type) => {
    const sharing = bodies.filter((body) => typeOf(body) === type);
    const { shape } = sharing[0]!;
    const declared = declaredTypeOf(shape);
    const lead = [
      ...valuesFact(
        'Media type',
        sharing.map(({ mediaType }) => mediaType),
      ),
      ...(isUntyped(shape) && !declared
        ? []
        : [{ label: 'Type', value: shape.xmlSchema && !declared ? ['XML Schema'] : typeSpans(shape, anchors) }]),
    ];
    const isLinked = status !== undefined && isOnlyLinked(shape, status);
    return isLinked ? factList(lead) : [...prose(shape.description), ...typeTable(shape, anchors, lead)];
  });
}

export function responseBlocks(responses: readonly Response[], anchors: Anchors): Block[] {
  return responses
    .toSorted((a, b) => a.status - b.status)
    .map(({ status, description, headers, bodies }) => {
      const body = bodyBlocks(bodies, anchors, status);
      const head = headed('Headers', parameterTable(headers, anchors));
      return {
        kind: 'response',
        status,
        blocks: [...prose(description), ...head, ...(head.length > 0 ? headed('Body', body) : body)],
      };
    });
}

function bodySamples(bodies: readonly Body[]): Sample[] {
  return bodies.flatMap(({ shape, mediaType }) => [
    ...writtenSamples(shape, mediaType, mediaType).map((sample) =>
      bodies.length > 1 && sample.title !== mediaType ? { ...sample, title: `${sample.title} (${mediaType})` } : sample,
    ),
    ...(declaredTypeOf(shape) ? [] : schemaSamples(shape)),
  ]);
}

/** With `operationKey`, a success that has no example gets the mock's answer. */
export function responseSamples(responses: readonly Response[], operationKey?: string): Block[] {
  const samples = responses
    .toSorted((a, b) => a.status - b.status)
    .flatMap(({ status, bodies }) => {
      const isRepeated = ({ shape }: Body): boolean =>
        status >= 400 && shape.examples === declaredTypeOf(shape)?.examples;
      const written = bodySamples(bodies.filter((body) => !isRepeated(body)));
      const generates = written.length === 0 && status < 300 && operationKey !== undefined;
      const shown = generates ? bodies.flatMap((body) => generatedSamples(body, operationKey)) : written;
      return shown.map((sample) => ({ ...sample, status }));
    });
  return sampleList('Example responses', samples);
}

function summaryOf({ displayName, description = '', resource, method }: Operation): string {
  if (displayName && displayName.toUpperCase() !== method) return displayName;
  const [sentence] = plainText(description).split(/\.(?:\s|$)/);
  return truncate(sentence || resource.slice(resource.lastIndexOf('/', resource.length - 2)), LONGEST_SUMMARY);
}

export function methodArticle(
  contract: Contract,
  operation: Operation,
  anchor: string,
  anchors: Anchors,
): MethodArticle {
  const { key, queryString, faults, bodies, responses } = operation;
  const hasQueryType = queryString !== undefined && (queryString.members !== undefined || !queryString.properties);
  const curl = unlessFaulty(() => [{ title: 'curl', language: 'sh', text: exampleCurl(contract, operation) }]);
  return {
    anchor,
    operation,
    title: key,
    subtitle: operation.displayName,
    summary: summaryOf(operation),
    blocks: [
      ...faults.map((fault): Block => ({
        kind: 'notice',
        text: `The contract has a fault here: ${formatProblem(fault)}`,
      })),
      ...prose(operation.description),
      ...factList(securityFacts(operation, anchors)),
      ...headed('URI parameters', parameterTable(operation.uriParameters, anchors)),
      ...headed('Query parameters', [
        ...factList(hasQueryType ? [{ label: 'Query string', value: typeSpans(queryString, anchors) }] : []),
        ...parameterTable(operation.queryParameters, anchors),
      ]),
      ...headed('Request headers', parameterTable(operation.headers, anchors)),
      ...headed('Request body', bodyBlocks(bodies, anchors)),
      ...headed('Responses', responseBlocks(responses, anchors)),
    ],
    aside: [...sampleList('Example requests', [...curl, ...bodySamples(bodies)]), ...responseSamples(responses, key)],
  };
}
