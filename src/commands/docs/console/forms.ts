// The form of a method: fields from its types, filled from its examples.
import type { Body, Operation, Parameter, SecurityScheme } from '../../../contract/model/contract.js';
import { formatOf } from '../../../contract/model/media-type.js';
import { isHeaderPattern } from '../../../contract/model/operation.js';
import { alternativesOf, createShape, isTextKind, typeLabel, type Shape } from '../../../contract/model/shape.js';
import { getOwn, isObject, type Value } from '../../../base/data/value.js';
import { constraintsOf } from '../constraints.js';
import { credentialSlots, exampleRequest } from '../example-request.js';
import type { BodyInput, Input, PlannedRequest } from '../../../run/cases/case.js';
import { pairsWithError, requestExampleNames } from '../../../contract/model/example-names.js';
import { stringifyJson } from '../../../base/text/json.js';
import { truncate } from '../../../base/text/printable.js';
import { encodeBody } from '../../../contract/wire/encode-body.js';
import { decodeText } from '../../../contract/wire/charset.js';
import { toText, toTexts } from '../../../contract/wire/parameters.js';
import { isSetByConsole } from './guards.js';
import type { BodyForm, CredentialForm, Field, FieldPart, Form } from './protocol.js';

const LONGEST_HINT = 90;

function hintFor(shape: Shape): string {
  const facts = constraintsOf(shape)
    .filter(({ label }) => label !== 'One of')
    .map(
      ({ label, value }) =>
        `${label.toLowerCase()} ${value.map((span) => (typeof span === 'string' ? span : span.code)).join('')}`,
    );
  return truncate([typeLabel(shape), ...facts].join(' · '), LONGEST_HINT);
}

function controlFor(shape: Shape, part: FieldPart, isInJson: boolean): Field['control'] {
  const kinds = alternativesOf(shape).map(({ kind }) => kind);
  if (isInJson) return kinds.includes('object') || kinds.includes('array') ? 'json' : 'text';
  if (part === 'body' && (shape.items ?? shape).kind === 'file') return 'file';
  return kinds.includes('array') && part !== 'uri' ? 'list' : kinds.includes('object') ? 'json' : 'text';
}

function fieldFor(
  part: FieldPart,
  { name, required, shape }: Omit<Parameter, 'at'>,
  value: Value | undefined,
  isInJson = false,
): Field {
  const control = controlFor(shape, part, isInJson);
  // An empty field is left out, so an empty string is written as the JSON that it is.
  const isString =
    alternativesOf(shape).every(({ kind }) => isTextKind(kind)) &&
    (value === undefined || (typeof value === 'string' && value !== ''));
  const write = (each: Value): string => {
    if (control === 'list') return toTexts(each).join('\n');
    if (control === 'json') return stringifyJson(each, stringifyJson(each).length > 60 ? 2 : 0);
    return isInJson && !isString ? stringifyJson(each) : toText(each);
  };
  const choices =
    control === 'text' ? (shape.enum ?? (shape.kind === 'boolean' ? [true, false] : undefined)) : undefined;
  const example = shape.examples[0]?.value;
  return {
    part,
    name,
    control,
    choices: choices?.map(write),
    isString,
    isRequired: required,
    hint: hintFor(shape),
    placeholder: example === undefined ? undefined : write(example),
    text: value === undefined || control === 'file' ? '' : write(value),
  };
}

const valueOf = (inputs: readonly Input[], name: string): Value | undefined =>
  inputs.find((input) => input.name === name)?.value;

function bodyForm({ mediaType: declared, shape, at }: Body, planned: BodyInput): BodyForm {
  const { contentType, bytes } = encodeBody(planned);
  const format = formatOf(contentType);
  const mediaType = format === 'multipart' ? declared : contentType;
  if (format === 'binary' || (format !== 'multipart' && shape.kind === 'file')) {
    return { mediaType, format: 'file', fields: [], text: '' };
  }

  const { value } = planned;
  const isJson = format === 'json' && planned.example?.syntax !== 'malformed';
  const hasFields = format === 'multipart' || ((isJson || format === 'form') && isObject(value));
  const values = isObject(value) ? value : { file: value };
  const properties = (shape.properties ?? []).filter(
    (each) => !each.shape.readOnly || Object.hasOwn(values, each.name),
  );
  const undeclared = Object.entries(values)
    .filter(([name]) => !properties.some((property) => property.name === name))
    .map(([name, each]) => {
      const kind = !isObject(value)
        ? 'file'
        : Array.isArray(each)
          ? 'array'
          : isObject(each)
            ? 'object'
            : typeof each === 'string'
              ? 'string'
              : 'any';
      return { name, required: false, shape: createShape(kind, at) };
    });
  const fields = hasFields
    ? [...properties, ...undeclared].map((each) => fieldFor('body', each, getOwn(values, each.name), isJson))
    : [];
  if (format === 'multipart' || fields.length > 0) {
    return { mediaType, format: isJson ? 'json' : 'form', fields, text: '' };
  }
  return {
    mediaType,
    format: isJson ? 'json' : 'text',
    fields,
    text: isJson ? stringifyJson(value, 2) : decodeText(bytes, contentType),
  };
}

function credentialForm(scheme: SecurityScheme, planned: PlannedRequest): CredentialForm {
  const fields = credentialSlots(scheme).map(({ part, name, placeholder }): Field => {
    const text = toText(valueOf(planned[part], name) ?? '');
    return { part, name, placeholder, text, control: 'text', hint: part === 'query' ? 'query parameter' : 'header' };
  });
  return { scheme: scheme.name, isBasic: scheme.type === 'Basic Authentication', fields };
}

export function formFor(operation: Operation, exampleName?: string): Form {
  const planned = exampleRequest(operation, exampleName);
  const credentials = operation.securedBy.map(({ scheme }) => credentialForm(scheme, planned));
  const isCredential = ({ part, name }: Field): boolean =>
    credentials.some(({ fields }) =>
      fields.some((each) => each.part === part && each.name.toLowerCase() === name.toLowerCase()),
    );
  const fieldsOf = (part: 'uri' | 'query' | 'headers', parameters: readonly Omit<Parameter, 'at'>[]): Field[] =>
    parameters.map((parameter) => fieldFor(part, parameter, valueOf(planned[part], parameter.name)));
  const { baseParameters, uriParameters, queryParameters, queryString, headers, bodies } = operation;
  const wholeQuery =
    queryString && queryParameters.length === 0 ? [{ name: '', required: false, shape: queryString }] : [];
  const isOpen = ({ name }: Parameter): boolean =>
    !isHeaderPattern(name) && !isSetByConsole(name) && !(bodies.length > 0 && /^content-type$/i.test(name));
  const isPlanned = (body: Body): number => Number(body.mediaType === planned.body?.mediaType);
  return {
    exampleNames: requestExampleNames(operation),
    isPinned: exampleName !== undefined && pairsWithError(operation, exampleName),
    fields: [
      ...fieldsOf('uri', [...baseParameters, ...uriParameters]),
      ...fieldsOf('query', [...queryParameters, ...wholeQuery]),
      ...fieldsOf('headers', headers.filter(isOpen)),
    ].filter((field) => !isCredential(field)),
    credentials,
    bodies: bodies
      .toSorted((a, b) => isPlanned(b) - isPlanned(a))
      .flatMap((body) => {
        const input = exampleRequest({ ...operation, bodies: [body] }, exampleName).body;
        return input ? bodyForm(body, input) : [];
      }),
  };
}
