// Probes that change one parameter, header or body property of a valid request.
import { checkParameter } from '../../contract/check/parameters.js';
import type { Parameter } from '../../contract/model/contract.js';
import { formatOf } from '../../contract/model/media-type.js';
import { isSafeMethod } from '../../contract/model/operation.js';
import { isExtensionParameter } from '../../contract/model/path-template.js';
import { toPointer, type PathSegment } from '../../base/data/pointer.js';
import type { Shape } from '../../contract/model/shape.js';
import { getOwn, isObject, valuesEqual, type Value } from '../../base/data/value.js';
import { fromHeader } from '../../contract/wire/headers.js';
import { fits } from '../../contract/schema/validate.js';
import { selectedVariants } from '../../contract/schema/variants.js';
import { isSecretName } from '../../inference/names/secrets.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import { isHeaderName } from '../../contract/wire/http.js';
import {
  encodeFields,
  fromFields,
  fromText,
  fromTexts,
  parseFields,
  toHeaderText,
  toText,
  toTexts,
} from '../../contract/wire/parameters.js';
import type { BodyInput, Case, Change, InputPart } from '../cases/case.js';
import { applyChange, withValueAt } from '../cases/change.js';
import { inputAt } from '../cases/inputs.js';
import { probeValues, type ProbeValue } from './probe-values.js';
import { isIdName } from '../../inference/names/words.js';

export interface InputProbe {
  readonly label: string;
  readonly change: Change;
  readonly isValid: boolean;
}

type Candidate = Omit<ProbeValue, 'value'> & { readonly value?: Value };

const DEEPEST = 4;
const MISSING: Candidate = { label: 'missing', isValid: false };
const PART_NAMES = { uri: 'uri', query: 'query', headers: 'header' } as const;
const TRANSPORT_HEADER = /^(accept|content-|host$|connection$|transfer-encoding$|user-agent$|if-|range$)/i;

/** Another value for an id or a credential is valid by its type, yet names nothing that exists. */
const namesSomething = (name: string): boolean => isSecretName(name) || isIdName(name);

/** What the server reads where `value` is sent: `12345` for a string parameter is just text. */
function onTheWire(part: InputPart, shape: Shape, value: Value | undefined): Value | undefined {
  if (value === undefined) return undefined;
  if (part === 'uri') return fromText(shape, toText(value));
  if (part === 'headers') return fromHeader(shape, toHeaderText(value));
  return toTexts(value).length === 0 ? undefined : fromTexts(shape, toTexts(value));
}

function parameterProbes(main: Case, part: InputPart, parameter: Parameter, seed: number): InputProbe[] {
  const { name, shape } = parameter;
  const current = main.request[part].find((input) => input.name === name);
  const context = { random: createRandom(seed, name), name, longestText: 1000 };
  const candidates: Candidate[] = [
    ...(part === 'uri' ? [] : [MISSING]),
    ...probeValues(shape, current?.value, context),
  ];
  return candidates.flatMap(({ label, value: own, isValid, property }) => {
    const value = property === undefined ? own : withValueAt(current!.value, [property], own);
    const isAccepted = checkParameter('query', parameter, onTheWire(part, shape, value)).length === 0;
    const isPointless =
      isValid &&
      (part === 'uri' || namesSomething(name) || current?.source === 'values' || valuesEqual(value, current?.value));
    // A blank segment is another path, and a blank header is commonly dropped on the way.
    const vanishes = value === '' && part !== 'query';
    return isAccepted !== isValid || isPointless || vanishes
      ? []
      : { label: `${PART_NAMES[part]} ${name} ${label}`, change: { part, name, value }, isValid };
  });
}

interface BodyPart {
  readonly path: readonly PathSegment[];
  readonly shape: Shape;
  readonly value: Value | undefined;
  readonly isRequired: boolean;
  /** An optional object or list around it that the request leaves out, and a valid value for that. */
  readonly added?: { readonly depth: number; readonly value: Value };
}

function* bodyParts(part: BodyPart, seed: number): Generator<BodyPart> {
  const { path, shape: declared } = part;
  let { value, added } = part;
  yield part;
  if (path.length >= DEEPEST) return;
  if (value === undefined) {
    if (added ?? (declared.kind !== 'object' && declared.kind !== 'array')) return;
    value = generate(declared, { random: createRandom(seed, toPointer(path)), purpose: 'request' }).value;
    added = { depth: path.length, value };
  }
  const shape = declared.members?.find((member) => fits(member, value)) ?? declared;
  if (Array.isArray(value) && shape.items && value.length > 0) {
    yield* bodyParts({ path: [...path, 0], shape: shape.items, value: value[0], isRequired: false, added }, seed);
  }
  if (!isObject(value)) return;
  for (const { name, required, shape: inner } of (selectedVariants(shape, value)[0] ?? shape).properties ?? []) {
    const isRequired = required && inner.default === undefined;
    if (!inner.readOnly) {
      yield* bodyParts({ path: [...path, name], shape: inner, value: getOwn(value, name), isRequired, added }, seed);
    }
  }
}

function changeOf({ path, added }: BodyPart, value: Value | undefined): Change {
  if (!added) return { part: 'body', path, value };
  return {
    part: 'body',
    path: path.slice(0, added.depth),
    value: withValueAt(added.value, path.slice(added.depth), value),
  };
}

function isAcceptable({ mediaType, shape, value }: BodyInput): boolean {
  const isForm = formatOf(mediaType) !== 'json' && isObject(value);
  return fits(shape, isForm ? fromFields(shape, parseFields(encodeFields(Object.entries(value)))) : value);
}

function bodyProbes(main: Case, seed: number, givenNames: ReadonlySet<string>): InputProbe[][] {
  const { body } = main.request;
  // Outside a form, a server may know its parts by their order, so a probe's verdict would be a guess.
  const format = body && !/^multipart\/(mixed|related)/i.test(body.mediaType) ? formatOf(body.mediaType) : undefined;
  if (!body || (format !== 'json' && format !== 'form' && format !== 'multipart')) return [];
  const syntax: InputProbe[][] =
    format === 'json' ? [[{ label: 'body with broken JSON', change: { part: 'syntax' }, isValid: false }]] : [];
  // Where the example is already invalid, a refusal would prove nothing about the change.
  if (!isAcceptable(body)) return syntax;

  const parts = [...bodyParts({ path: [], shape: body.shape, value: body.value, isRequired: false }, seed)];
  // Another value for what the URI repeats would rename the item.
  const fixedNames = new Set([...givenNames, ...main.operation.uriParameters.map(({ name }) => name)]);
  const probes = parts.map((part) => {
    const { path, shape, value: current, isRequired, added } = part;
    const name = String(path.findLast((segment) => typeof segment === 'string') ?? '');
    const context = { random: createRandom(seed, toPointer(path)), name, longestText: 20_000 };
    // A made-up value can land on a bound by chance, and the probe's id must not depend on that.
    const isRepeat = (value: Value | undefined): boolean =>
      valuesEqual(value, current) && inputAt(main.request, { part: 'body', path })?.source !== 'generated';
    const candidates: Candidate[] = [...(isRequired ? [MISSING] : []), ...probeValues(shape, current, context)];
    return candidates.flatMap(({ label, value, isValid, property }): InputProbe[] => {
      const change = changeOf(property === undefined ? part : { ...part, path: [...path, property] }, value);
      const isPointless = isValid
        ? added !== undefined || namesSomething(name) || fixedNames.has(name) || isRepeat(value)
        : path.length === 0 && format !== 'json' && property === undefined;
      if (isPointless || isAcceptable(applyChange(main.request, change).body!) !== isValid) return [];
      return [{ label: `body ${path.length > 0 ? `${toPointer(path)} ` : ''}${label}`, change, isValid }];
    });
  });
  return [...syntax, ...probes];
}

/** One list for each input of the request. `givenNames` are the names that `values` sets. */
export function inputProbes(main: Case, seed: number, givenNames: ReadonlySet<string>): InputProbe[][] {
  const { operation } = main;
  const { uriParameters, queryParameters, queryString, headers, method } = operation;
  const of = (part: InputPart, parameters: readonly Parameter[]): InputProbe[][] =>
    parameters.map((parameter) => parameterProbes(main, part, parameter, seed));
  return [
    // A write under a changed URI would be a write under a made-up id.
    ...of('uri', isSafeMethod(method) ? uriParameters.filter(({ name }) => !isExtensionParameter(name)) : []),
    ...of('query', queryString?.members ? [] : queryParameters),
    ...of(
      'headers',
      headers.filter(
        ({ name }) => isHeaderName(name) && !TRANSPORT_HEADER.test(name) && !/^(authorization|cookie)$/i.test(name),
      ),
    ),
    ...bodyProbes(main, seed, givenNames),
  ];
}
