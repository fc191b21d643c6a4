// One item on the target, and how a request is addressed to it.
import type { Operation } from '../contract/contract.js';
import { propertyNamed, type Shape } from '../contract/shape.js';
import { isNumeric, isObject, narrowInteger, type Value } from '../contract/value.js';
import type { Input, PlannedRequest } from '../plan/case.js';
import { asTypeWants, withBodyValue } from '../plan/named-values.js';
import { placeOf } from '../plan/resource-tree.js';
import { fits } from '../schema/validate.js';
import { namedId, type FoundId } from './id-finder.js';

/** The value of each slot on the way to an item, outermost first, by the slot's key. */
export type Item = ReadonlyMap<string, Input & FoundId>;

export function itemAddressed(operation: Operation, { uri }: PlannedRequest): Item {
  return new Map(
    placeOf(operation).slots.flatMap(({ key, parameter }) =>
      uri.filter(({ name }) => name === parameter).map((input) => [key, input] as const),
    ),
  );
}

/** A body that repeats the id, at its top or under `data`, must repeat the same one. */
function withId(body: Value, shape: Shape | undefined, names: readonly string[], id: Value): Value {
  if (!isObject(body)) return body;
  const entries = Object.entries(body).map(([name, value]): [string, Value] => {
    const inner = shape && propertyNamed(shape, name)?.shape;
    if (!names.includes(name)) return [name, name === 'data' ? withId(value, inner, names, id) : value];
    // A Location gives every id as text.
    const isNumberInText = !inner && isNumeric(value) && typeof id === 'string' && /^[1-9]\d*$/.test(id);
    const typed = isNumberInText ? narrowInteger(BigInt(id)) : asTypeWants(inner, id);
    return [name, !inner || fits(inner, typed) ? typed : value];
  });
  return Object.fromEntries(entries);
}

/** The request, addressed to `item`. `force` also replaces what the user chose. */
export function addressTo(item: Item, operation: Operation, request: PlannedRequest, force = false): PlannedRequest {
  const { slots, item: own } = placeOf(operation);
  let { body } = request;
  const uri = request.uri.map((input): Input => {
    const { name, source, isPinned } = input;
    const slot = slots.find(({ parameter }) => parameter === name);
    const known = slot && item.get(slot.key);
    const isStronger =
      isPinned === true || source === 'values' || (source === 'captured' && known?.source !== 'created');
    if (!known || (isStronger && !force)) return input;

    // Another path may address the same item by another property, such as its username.
    const parameter = operation.uriParameters.find((each) => each.name === name)!;
    const { value, property = 'id' } =
      (known.record && name !== known.name ? namedId(known.record, parameter) : undefined) ?? known;
    if (body && !body.isPinned && known.source === 'created') {
      const repeats = slot === own ? [name, property] : [name].filter((each) => each !== 'id');
      body = withBodyValue(body, withId(body.value, body.shape, repeats, value), body.source);
    }
    return { name, value, source: known.source };
  });
  return { ...request, uri, body };
}
