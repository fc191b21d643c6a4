// Turns the text of a guide's step into what a form would have sent.
import type { Contract, Operation } from '../../../contract/model/contract.js';
import { exampleRequest } from '../example-request.js';
import type { Responder } from '../../../mock/responder.js';
import { fillPath } from '../../../contract/wire/address.js';
import { didYouMean } from '../../../base/text/suggest.js';
import { groupFields, parseFields } from '../../../contract/wire/parameters.js';
import type { Draft } from './draft.js';
import { REQUEST_LINE, type Entry, type StepSubmission } from './protocol.js';
import { Refusal } from './refusal.js';

export interface Step {
  readonly method: string;
  readonly path: string;
  readonly query: string;
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly body: string;
}

/** The host of an absolute URL is dropped: the target alone says where a request goes. */
export function parseStep(text: string): Step {
  const [start, method, url] = REQUEST_LINE.exec(text) ?? [];
  if (!start || !method || !url) throw new Refusal('a step starts with a method and a path, such as GET /products');
  const [, path, query = ''] = /^(?:https?:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/.exec(url)!;
  const lines = text.slice(start.length).split(/\r?\n/);
  const blank = lines.findIndex((line) => line.trim() === '');
  const end = blank < 0 ? lines.length : blank;
  const headers = lines.slice(0, end).map((line) => {
    const [, name, value = ''] = /^([\w-]+):(.*)$/s.exec(line.trim()) ?? [];
    if (name === undefined) throw new Refusal(`"${line}" is not a header; leave an empty line before the body`);
    return [name, value.trim()] as const;
  });
  return {
    method,
    path: path || '/',
    query,
    headers,
    body: lines
      .slice(end + 1)
      .join('\n')
      .trimEnd(),
  };
}

/** A guide may write a path with or without that of `baseUri`. */
function route(step: Step, contract: Contract, responder: Responder): { operation: Operation; uri: Entry[] } {
  const [first] = contract.operations;
  const base = first ? exampleRequest(first).uri : [];
  const below = responder.route(step.method, fillPath(contract.basePath, base) + step.path);
  const whole = responder.route(step.method, step.path);
  const isWhole = contract.basePath !== '' && whole !== undefined && (!below || !contract.basePath.includes('{'));
  const match = isWhole ? whole : (below ?? whole);
  // The mock answers HEAD with a GET, but that does not declare it.
  if (match?.operation.method !== step.method) {
    const asked = `${step.method} ${step.path}`;
    const keys = contract.operations.map(({ key }) => key);
    throw new Refusal(`the contract declares no ${asked}${didYouMean(asked, keys)}`);
  }
  const isFilledIn = (name: string): boolean => match === below && contract.basePath.includes(`{${name}}`);
  const uri = [...match.uri].map(([name, value]): Entry => ({
    part: 'uri',
    name,
    texts: [value],
    isEdited: !isFilledIn(name),
  }));
  return { operation: match.operation, uri };
}

/** A step goes out as it is written, but for headers that are still the guide's: those yield to the environment. */
export function stepDraft({ text, original }: StepSubmission, contract: Contract, responder: Responder): Draft {
  const step = parseStep(text);
  const { operation, uri } = route(step, contract, responder);
  const originalLines = original.split('\n').map((line) => line.replace(/\s/g, ''));
  const headers = [...groupFields(step.headers)].map(([name, texts]): Entry => {
    const isEdited = texts.some((value) => !originalLines.includes(`${name}:${value}`.replace(/\s/g, '')));
    return { part: 'headers', name, texts, isEdited };
  });
  const query = [...parseFields(step.query)].map(([name, texts]): Entry => ({
    part: 'query',
    name,
    texts,
    isEdited: true,
  }));
  const stated = step.headers.find(([name]) => /^content-type$/i.test(name))?.[1];
  const mediaType = stated ?? operation.bodies[0]?.mediaType ?? 'text/plain';
  return {
    operation,
    entries: [...uri, ...query, ...headers],
    body: step.body === '' ? undefined : { mediaType, text: step.body, isEdited: true },
  };
}
