// With one idempotency key for every case and every run, a server would only replay its first answer.
import { isObject } from '../../base/data/value.js';
import { createShape, type Shape } from '../../contract/model/shape.js';
import { fits } from '../../contract/schema/validate.js';
import { isIdempotencyKey } from '../../inference/names/lifecycle.js';
import { onlyAsks } from '../../inference/resources/role.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import { inputAt, shapeAlong, withInput, type Spot } from '../cases/inputs.js';

function* nonceSpots({ operation, request }: Case): Generator<Spot & { shape?: Shape }> {
  for (const [part, declared] of [
    ['headers', operation.headers] as const,
    ['query', operation.queryParameters] as const,
  ]) {
    for (const { name } of request[part]) {
      const shape = declared.find((each) => each.name === name)?.shape;
      if (shape && isIdempotencyKey(name, part)) yield { part, path: [name], shape };
    }
  }
  const { body } = request;
  for (const [name, value] of Object.entries(isObject(body?.value) ? body.value : {})) {
    const paths = [[name], ...Object.keys(isObject(value) ? value : {}).map((inner) => [name, inner])];
    for (const path of paths.filter((each) => isIdempotencyKey(each.at(-1)!, 'body'))) {
      yield { part: 'body', path, shape: shapeAlong(body!.shape, path) };
    }
  }
}

/** The built-in mock knows an example by its values, so there the main case keeps them. */
export function withFreshNonces(testCase: Case, isMock: boolean): PlannedRequest {
  let { request } = testCase;
  if (request.headers.length + request.query.length === 0 && !request.body) return request;
  for (const { shape, ...spot } of nonceSpots(testCase)) {
    const { value, source, isPinned } = inputAt(request, spot)!;
    // A read may well look an item up by the key that created it.
    const isFilter = spot.part !== 'headers' && onlyAsks(testCase.role.effect);
    const isKnownByMock = isMock && source !== 'generated' && (testCase.isMain || spot.part !== 'headers');
    if (source === 'values' || isPinned || typeof value === 'object' || isFilter || isKnownByMock) continue;
    const type = shape ?? createShape(typeof value === 'string' ? 'string' : 'integer', testCase.operation.at);
    const options = {
      random: createRandom(Math.random(), ''),
      purpose: 'request',
      name: 'uuid',
      isWide: true,
    } as const;
    const large = options.random(1e8, 2e9);
    const fresh = typeof value === 'number' && fits(type, large) ? large : generate(type, options).value;
    request = withInput(request, spot, fresh, source);
  }
  return request;
}
