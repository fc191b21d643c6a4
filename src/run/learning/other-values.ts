// Blind tries, for a refusal that names no input: values that answers have shown, and others that the contract allows.
import { valuesEqual, type Value } from '../../base/data/value.js';
import { createShape } from '../../contract/model/shape.js';
import { fits } from '../../contract/schema/validate.js';
import { asTypeWants } from '../../contract/wire/parameters.js';
import { mayIdentify } from '../../inference/names/lifecycle.js';
import { isOwnId } from '../../inference/names/record-parts.js';
import { isUuid } from '../../inference/names/values.js';
import { isIdName } from '../../inference/names/words.js';
import type { InputPlace, KnownInput } from '../../inference/refusals/objection.js';
import { chooseValue } from '../../inference/values/choose.js';
import { propertiesToFill } from '../../inference/values/filling.js';
import { generate } from '../../inference/values/generate.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import type { Id } from '../cases/ids.js';
import { inputAt, isSameSpot, madeUpIn } from '../cases/inputs.js';
import { generationFor } from '../cases/requests.js';
import { isFixed, declarationOf, nameAt, knownInputs, isExample } from './inputs.js';
import { exactly, takesNoRank, takesPooled, type RepairContext } from './repairs.js';
import type { Edit } from './try.js';

const MOST_ROUNDS = 3;

const isOpen = (testCase: Case, place: InputPlace): boolean =>
  !isFixed(testCase, place) && !testCase.links.some((link) => isSameSpot(link, place));

/** For a read: the made-up parameters take values that other answers have shown. `sent` has the run's ids in it. */
export function* pooledParameters(testCase: Case, sent: PlannedRequest, { pool }: RepairContext): Generator<Edit[]> {
  const isMadeUp = (name: string): boolean => inputAt(sent, { part: 'uri', path: [name] })?.source === 'generated';
  const slot = testCase.role.slots.find(({ parameters }) => parameters.length > 1 && parameters.every(isMadeUp));
  for (const keys of slot ? pool.addressesOf(slot.collection).slice(0, MOST_ROUNDS) : []) {
    yield slot!.parameters.map((name, index) => ({ part: 'uri', path: [name], value: keys[index] ?? '' }));
  }
  const options = (['uri', 'query'] as const).flatMap((part) =>
    sent[part].flatMap(({ name, source, value: current }) => {
      const place = { part, path: [name] };
      if (source !== 'generated' || isFixed(testCase, place)) return [];
      const { shape } = declarationOf(testCase, place);
      const link = testCase.links.find((each) => isSameSpot(each, place));
      const values = pool.valuesFor(name, link?.collection?.name).map((value) => asTypeWants(shape, value));
      const fitting = values.filter((value) => !valuesEqual(value, current) && (!shape || fits(shape, value)));
      return fitting.length > 0 ? { place, fitting } : [];
    }),
  );
  for (let round = 0; round < MOST_ROUNDS && options.some(({ fitting }) => round < fitting.length); round++) {
    yield options.map(({ place, fitting }) => ({ ...place, value: fitting[round] ?? fitting[0] }));
  }
}

/** Other made-up values, and other texts in place of those of an example that may identify an item. */
export function* unusedValues(testCase: Case, { random }: RepairContext): Generator<Edit[]> {
  const { request, role } = testCase;
  const identifies = (input: KnownInput): boolean =>
    input.part === 'body' &&
    typeof input.value === 'string' &&
    mayIdentify(nameAt(input), role.collection ?? { name: '' });
  const examples = knownInputs(testCase, request).filter((input) => identifies(input) && isExample(testCase, input));
  const parts = [
    ...madeUpIn(request.body).flatMap(({ path, shape, value, isByName }) =>
      isByName || shape.kind === 'file' || typeof value === 'boolean' ? [] : { part: 'body' as const, path, shape },
    ),
    ...examples.map((input) => ({ ...input, shape: declarationOf(testCase, input).shape })),
  ].filter((place) => place.path.length > 0 && !isFixed(testCase, place) && !place.shape?.enum);
  for (let round = 0; round < MOST_ROUNDS && parts.length > 0; round++) {
    yield parts.map(({ part, path, shape = createShape('string', testCase.operation.at) }) => {
      const place = { part, path };
      const { value } = generate(shape, { random, purpose: 'request', name: nameAt(place), isWide: true });
      return { ...place, value, shape, objection: { ...place, fault: 'taken', facets: {} } };
    });
  }
}

/** The optional ids that name no item which the run knows of. `sent` are the ids of the refused request. */
export function* withoutUnknownIds(testCase: Case, sent: readonly Id[]): Generator<Edit[]> {
  const isUnknownId = (input: KnownInput): boolean => {
    const id = sent.find(({ link }) => isSameSpot(link, input));
    return id ? id.link.kind === 'reference' && !id.item : typeof input.value === 'string' && isUuid(input.value);
  };
  const isOptional = (input: KnownInput): boolean =>
    !declarationOf(testCase, input).isRequired && !isFixed(testCase, input);
  yield knownInputs(testCase, testCase.request)
    .filter((input) => input.part === 'body' && isUnknownId(input) && isOptional(input))
    .map(({ part, path }) => ({ part, path, objection: { part, path, fault: 'dangling', facets: {} } }));
}

/** Like the records that the server holds; with every optional property; with none; and with other members of enums. */
export function* otherBodies(testCase: Case, { pool, random, today }: RepairContext): Generator<Edit[]> {
  const { request, role } = testCase;
  const { body } = request;
  if (!body || typeof body.value !== 'object' || body.isPinned) return;
  // Text with no space, dot or @ is likelier a choice, such as a kind, than something unique.
  const isChoice = (value: Value): boolean => typeof value !== 'string' || /^[\w-]{1,20}$/.test(value);
  yield madeUpIn(body).flatMap(({ path, shape, value: current }) => {
    const place = { part: 'body' as const, path };
    const name = nameAt(place);
    const values = isOpen(testCase, place) && takesPooled(testCase, name, undefined) ? pool.valuesFor(name) : [];
    const value = values.find((each) => isChoice(each) && fits(shape, each) && takesNoRank(testCase, name, each));
    return value === undefined || value === current ? [] : { ...place, ...exactly(value, shape) };
  });

  const inputs = knownInputs(testCase, request).filter((input) => input.part === 'body' && !isFixed(testCase, input));
  const declared = inputs.map((input) => ({ input, ...declarationOf(testCase, input) }));
  const options = { ...generationFor(role, today), random, purpose: 'request' } as const;
  const absent = declared.flatMap(({ input, shape, at }) =>
    input.value === undefined && shape ? { input, name: nameAt(input), required: false, shape, at } : [],
  );
  const toFill = new Set<unknown>(propertiesToFill(absent, 'all'));
  yield absent
    .filter((each) => toFill.has(each) || (isIdName(each.name) && !isOwnId(each.name)))
    .map(({ input, name, shape }) => ({ ...input, shape, value: chooseValue(shape, { ...options, name }).value }));
  yield declared.flatMap(({ input, shape, isRequired }) =>
    input.value !== undefined && shape && !isRequired ? { part: input.part, path: input.path } : [],
  );
  const choices = declared.flatMap(({ input, shape }) => {
    const members =
      input.value === undefined
        ? []
        : (shape?.enum ?? []).filter((each) => each !== input.value && takesNoRank(testCase, nameAt(input), each));
    return members.length > 0 ? { input, shape: shape!, members } : [];
  });
  for (let round = 0; round < MOST_ROUNDS - 1; round++) {
    yield choices.flatMap(({ input, shape, members }) =>
      round < members.length ? { ...input, ...exactly(members[round]!, shape) } : [],
    );
  }
  for (const member of (body.shape.members ?? []).filter((each) => !fits(each, body.value)).slice(0, MOST_ROUNDS)) {
    yield [{ part: 'body', path: [], shape: member, value: generate(member, options).value }];
  }
}
