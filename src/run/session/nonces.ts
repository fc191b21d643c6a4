import type { Case, PlannedRequest } from '../cases/case.js';
import { generate } from '../../inference/values/generate.js';
import { createRandom } from '../../inference/values/random.js';
import { NONCE_PARTS } from '../../inference/names/lifecycle.js';
import { contains } from '../../inference/names/words.js';

/** With one idempotency key for every case and every run, a server would only replay its first answer. */
export function withFreshNonces({ operation, request, isMain }: Case): PlannedRequest {
  if (!request.headers.some(({ name }) => contains(name, NONCE_PARTS))) return request;
  const headers = request.headers.map((input) => {
    const { name, source, isPinned } = input;
    const shape = operation.headers.find((header) => header.name === name)?.shape;
    const isOurs = source === 'generated' || (source === 'example' && !isMain && !isPinned);
    if (!shape || !isOurs || !contains(name, NONCE_PARTS)) return input;
    return {
      ...input,
      value: generate(shape, { random: createRandom(Math.random(), name), purpose: 'request', name: 'uuid' }).value,
    };
  });
  return { ...request, headers };
}
