import type { PathSegment } from '../../base/data/pointer.js';
import { isObject, setOwn, type Value } from '../../base/data/value.js';
import { stringifyJson } from '../../base/text/json.js';
import type { Change, Input, PlannedRequest } from './case.js';

export function withValueAt(
  root: Value,
  [segment, ...rest]: readonly PathSegment[],
  value: Value | undefined,
): Value | undefined {
  if (segment === undefined) return value;
  if (Array.isArray(root)) {
    return root.map((item, index) => (index === segment ? (withValueAt(item, rest, value) ?? null) : item));
  }
  if (!isObject(root) || (value === undefined && !Object.hasOwn(root, segment))) return root;
  const copy = { ...root };
  const inner = withValueAt(root[segment] ?? null, rest, value);
  if (inner === undefined) delete copy[segment];
  else setOwn(copy, String(segment), inner);
  return copy;
}

/** Makes a probe's one change. It comes last, so that no value from the run can undo it. */
export function applyChange(request: PlannedRequest, change: Change | undefined): PlannedRequest {
  const { body } = request;
  if (!change) return request;
  if (change.part === 'syntax') {
    const whole = stringifyJson(body?.value ?? null);
    const text = /^[[{]/.test(whole) ? whole.slice(0, -1) : `[${whole}`;
    return {
      ...request,
      body: body && {
        ...body,
        value: text,
        source: 'probe',
        example: { value: text, text, syntax: 'malformed', strict: false, at: body.shape.at },
      },
    };
  }
  if (change.part === 'body') {
    return {
      ...request,
      body: body && {
        ...body,
        value: withValueAt(body.value, change.path, change.value) ?? null,
        source: 'probe',
        example: undefined,
      },
    };
  }
  const { part, name, value } = change;
  const inputs = request[part];
  const index = inputs.findIndex((input) => input.name === name);
  // A made-up id stays one: a 404 for it says nothing about the change.
  const source = part === 'uri' && inputs[index]?.source === 'generated' ? 'generated' : 'probe';
  const changed: Input[] = value === undefined ? [] : [{ name, value, source, isPinned: true }];
  return { ...request, [part]: index < 0 ? [...inputs, ...changed] : inputs.toSpliced(index, 1, ...changed) };
}
