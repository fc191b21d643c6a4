// The request that the documentation shows for a method, and that the console starts from.
import { DEFAULT_PORT } from '../../environment/config/variables.js';
import type { Contract, Operation, SecurityScheme } from '../../contract/model/contract.js';
import { formatOf } from '../../contract/model/media-type.js';
import { fillTemplate } from '../../contract/model/path-template.js';
import { fillBasePath, withQuery } from '../../contract/wire/address.js';
import type { BodyInput, Input, PlannedRequest } from '../../run/cases/case.js';
import { pairsWithError, requestExampleNames } from '../../contract/model/example-names.js';
import { RequestPlanner } from '../../run/cases/requests.js';
import { curlLine } from '../../results/curl.js';
import { toHookRequest } from '../../run/session/hook-request.js';
import { stringifyJson } from '../../base/text/json.js';
import { printableLines } from '../../base/text/printable.js';
import { DEFAULT_SEED } from '../../inference/values/random.js';
import { encodeBody } from '../../contract/wire/encode-body.js';
import { toText } from '../../contract/wire/parameters.js';
import { wordsOf } from '../../inference/names/words.js';

const LONGEST_INLINE_BODY = 40;

export function exampleRequest(operation: Operation, exampleName?: string): PlannedRequest {
  const errorNames = new Set(requestExampleNames(operation).filter((name) => pairsWithError(operation, name)));
  return new RequestPlanner(operation, { seed: DEFAULT_SEED, exampleName, errorNames }).request();
}

/** `productId` becomes `PRODUCT_ID`. */
const placeholderFor = (name: string): string => wordsOf(name).join('_').toUpperCase();

export interface CredentialSlot {
  readonly part: 'headers' | 'query';
  readonly name: string;
  /** The form of its value, such as `Bearer TOKEN`. */
  readonly placeholder: string;
}

const AUTHORIZATIONS = new Map([
  ['Basic Authentication', 'Basic CREDENTIALS'],
  ['Digest Authentication', 'Digest CREDENTIALS'],
  ['OAuth 1.0', 'OAuth CREDENTIALS'],
]);

/** Where a scheme takes its credentials. OAuth offers the header or the query parameter, never both. */
export function credentialSlots({ type, headers, queryParameters }: SecurityScheme): CredentialSlot[] {
  const slot = (part: CredentialSlot['part'], name: string): CredentialSlot => ({
    part,
    name,
    placeholder: /^authorization$/i.test(name) ? (AUTHORIZATIONS.get(type) ?? 'Bearer TOKEN') : placeholderFor(name),
  });
  const query = headers.length > 0 && type !== 'Pass Through' ? [] : queryParameters;
  const slots = [...headers.map(({ name }) => slot('headers', name)), ...query.map(({ name }) => slot('query', name))];
  return slots.length > 0 ? slots : [slot('headers', 'Authorization')];
}

/** The scheme and host of `baseUri`; without one, those of the mock. */
function originOf({ baseUri = '', baseUriParameters, version }: Contract): string {
  const [, scheme = 'https://', host] = /^([^/]*\/\/)?([^/]+)/.exec(baseUri) ?? [];
  if (host === undefined || !/\w/.test(host)) return `http://localhost:${DEFAULT_PORT}`;
  return fillTemplate(scheme + host, (name) => {
    const shape = baseUriParameters.find((parameter) => parameter.name === name)?.shape;
    const value = name === 'version' ? version : (shape?.examples[0]?.value ?? shape?.default ?? shape?.enum?.[0]);
    return value === undefined ? placeholderFor(name) : toText(value);
  });
}

/** Puts each option on a line of its own, and indents a JSON body that is too long for one. */
function breakLines(command: string, body: BodyInput | undefined): string {
  const words: string[] = command.match(/(?:\$'(?:\\.|[^'\\])*'|'[^']*'|\\.|[^\s'])+/g) ?? [];
  const url = words.pop()!;
  const isJson = body && typeof body.value === 'object' && formatOf(body.mediaType) === 'json';
  const indented = isJson ? stringifyJson(body.value, 2) : '';
  if (words.at(-2) === '--data-raw' && indented.length > LONGEST_INLINE_BODY && printableLines(indented) === indented) {
    words[words.length - 1] = `'${indented.replaceAll("'", `'\\''`).replaceAll('\n', '\n  ')}'`;
  }
  const isOption = (word: string): boolean => /^(-H|--data-\w+)$/.test(word);
  words.splice(words.some(isOption) ? words.findIndex(isOption) : words.length, 0, url);
  return words.map((word) => (isOption(word) ? `\\\n  ${word}` : word)).join(' ');
}

/** Ids that the contract has no example for, and credentials, appear as words in capitals. */
export function exampleCurl(contract: Contract, operation: Operation): string {
  const planned = exampleRequest(operation);
  const uri = planned.uri.map((input) =>
    input.source === 'generated' ? { ...input, value: placeholderFor(input.name) } : input,
  );
  const scheme = operation.allowsAnonymous ? undefined : operation.securedBy[0]?.scheme;
  const withCredentials = (part: CredentialSlot['part']): Input[] => {
    const isPlanned = ({ name }: CredentialSlot): boolean =>
      planned[part].some((input) => input.source !== 'generated' && input.name.toLowerCase() === name.toLowerCase());
    const slots = (scheme ? credentialSlots(scheme) : []).filter((slot) => slot.part === part && !isPlanned(slot));
    return [
      ...planned[part],
      ...slots.map(({ name, placeholder }): Input => ({ name, value: placeholder, source: 'example' })),
    ];
  };
  const request = { ...planned, uri, headers: withCredentials('headers'), query: withCredentials('query') };
  const { url, params, headers } = toHookRequest(operation, request);
  return breakLines(
    curlLine({
      method: operation.method,
      url: originOf(contract) + fillBasePath(operation.basePath, uri) + withQuery(url, Object.entries(params)),
      headers,
      body: planned.body && encodeBody(planned.body).bytes,
    }),
    planned.body,
  );
}
