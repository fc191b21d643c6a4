// From what the user filled in to a request.
import type { Operation } from '../../../contract/model/contract.js';
import { bodyFor, formatOf } from '../../../contract/model/media-type.js';
import { createShape } from '../../../contract/model/shape.js';
import { isObject, type ValueObject } from '../../../base/data/value.js';
import { credentialSlots, exampleRequest } from '../example-request.js';
import type { BodyInput, Input, InputPart, PlannedRequest } from '../../../run/cases/case.js';
import { applyValues, valuesFor } from '../../../run/cases/named-values.js';
import { toHookRequest, type HookRequest } from '../../../run/session/hook-request.js';
import { tryParseJson } from '../../../base/text/json.js';
import { encodeBody, type EncodedBody } from '../../../contract/wire/encode-body.js';
import { encodeText } from '../../../contract/wire/charset.js';
import { setHeader } from '../../../contract/wire/http.js';
import { toHeaderText, toText } from '../../../contract/wire/parameters.js';
import { isSetByConsole } from './guards.js';
import type { Entry, FormSubmission } from './protocol.js';
import { toParts } from '../../../contract/wire/multipart.js';
import { writeParts, type Part } from '../../../contract/wire/parts.js';

export interface Draft extends Pick<FormSubmission, 'example' | 'entries' | 'body'> {
  readonly operation: Operation;
}

export interface Composed {
  /** Without the body, which is already bytes in `request`. */
  readonly planned: PlannedRequest;
  readonly request: HookRequest & { data?: Buffer };
}

const valueOf = ({ texts }: Entry): string | string[] => (texts.length === 1 ? texts[0]! : [...texts]);

function inputsOf({ operation, entries }: Draft, part: InputPart, example: PlannedRequest): Input[] {
  const slots = operation.securedBy.flatMap(({ scheme }) => credentialSlots(scheme));
  return entries
    .filter((entry) => entry.part === part && (part === 'uri' || entry.texts.length > 0))
    .filter(({ name }) => part !== 'headers' || !isSetByConsole(name))
    .map((entry) => {
      const { name, isEdited } = entry;
      const value = entry.texts.length === 0 ? '' : valueOf(entry);
      const planned = example[part].find((input) => input.name === name && toText(input.value) === value);
      const isStandIn = slots.some((slot) => slot.part === part && slot.name.toLowerCase() === name.toLowerCase());
      // The path must be known to be the contract's own: the guards trust that more than what a person typed.
      const isPinned = isEdited || (part === 'uri' && !planned);
      return { name, value, source: isPinned ? 'values' : (planned?.source ?? 'example'), isPinned, isStandIn };
    });
}

function bodyInput({ operation, entries, body }: Draft): BodyInput | undefined {
  if (!body) return undefined;
  const { mediaType, text, isEdited } = body;
  const fields = entries.filter(({ part, texts }) => part === 'body' && texts.length > 0);
  const parsed = text !== undefined && formatOf(mediaType) === 'json' ? tryParseJson(text) : undefined;
  return {
    mediaType,
    shape: bodyFor(operation.bodies, mediaType)?.shape ?? createShape('any', operation.at),
    value: parsed ?? text ?? Object.fromEntries(fields.map((entry) => [entry.name, valueOf(entry)])),
    source: 'example',
    isPinned: isEdited,
  };
}

function encodeMultipartForm({ shape, value, mediaType }: BodyInput, entries: readonly Entry[]): EncodedBody {
  const uploads = entries.flatMap(({ name, upload }): Part[] =>
    upload
      ? [
          {
            name,
            content: Buffer.from(upload.base64, 'base64'),
            mediaType: upload.mediaType || 'application/octet-stream',
            fileName: upload.name,
          },
        ]
      : [],
  );
  return writeParts([...toParts(shape, value), ...uploads], mediaType);
}

/** Text goes out as it was typed, broken or not, unless the environment's values changed it. */
function encode({ body, entries }: Draft, input: BodyInput): EncodedBody {
  const { mediaType, value, source } = input;
  if (body?.upload) return { contentType: mediaType, bytes: Buffer.from(body.upload.base64, 'base64') };
  if (body?.text !== undefined && source !== 'values') return encodeText(body.text, mediaType);
  return formatOf(mediaType) === 'multipart' && isObject(value)
    ? encodeMultipartForm(input, entries)
    : encodeBody(input);
}

/** The environment's `values` fill in what the user has not edited. */
export function compose(draft: Draft, values: ValueObject = {}): Composed {
  const { operation, entries } = draft;
  const example = exampleRequest(operation, draft.example);
  const edited = new Set(entries.filter(({ isEdited }) => isEdited).map(({ name }) => name.toLowerCase()));
  const open = Object.entries(valuesFor(values, operation)).filter(([name]) => !edited.has(name.toLowerCase()));
  const [uri, query, headers] = [
    inputsOf(draft, 'uri', example),
    inputsOf(draft, 'query', example),
    inputsOf(draft, 'headers', example),
  ];
  const { body, ...planned } = applyValues(
    { uri, query, headers, body: bodyInput(draft) },
    operation,
    Object.fromEntries(open),
  );
  const request = { ...toHookRequest(operation, planned), data: undefined };
  if (!body) return { planned, request };
  const { contentType, bytes } = encode(draft, body);
  setHeader(request.headers, 'Content-Type', toHeaderText(contentType));
  return { planned, request: { ...request, data: bytes } };
}
