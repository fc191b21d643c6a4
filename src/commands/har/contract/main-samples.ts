// Chooses the recorded call that each operation's main case repeats.
//
// A run prefers ids that it learns from a POST or a list to those in the contract, and a replay of the recording
// answers only for recorded ones. So this works out what a run would learn, with the runner's own id finder.
import { isSafeMethod } from '../../../contract/model/operation.js';
import { createShape } from '../../../contract/model/shape.js';
import { isObject } from '../../../base/data/value.js';
import { keysInLocation } from '../../../inference/resources/locations.js';
import { placeOf, type Place, type Segment } from '../../../inference/resources/places.js';
import { itemInBody, itemOfEntry, listIn, type Kind } from '../../../inference/records/records.js';
import { toText } from '../../../contract/wire/parameters.js';
import { pathOf, successesAmong } from '../recording/call.js';
import type { Endpoint, Sample } from './endpoints.js';

export interface MainSample {
  /** Absent where no call succeeded. */
  readonly sample?: Sample;
  /** The operation that would give a run an id for which this one was never recorded. */
  readonly strayIdFrom?: Endpoint;
}

/** The values of the URI parameters that lead to an item. */
interface Learned {
  readonly values: readonly string[];
  readonly from: Endpoint;
}

const NOWHERE = { file: '', line: 1, column: 1 };

const placeOfEndpoint = ({ template }: Endpoint): Place => placeOf({ basePath: '', template });
const slotsOf = (endpoint: Endpoint): Segment[] =>
  placeOfEndpoint(endpoint).segments.filter(({ form }) => form === '{}');

/** A sample with its bodies says more; after that, the plainest query is the likeliest to stay valid. */
function best(samples: readonly Sample[]): Sample | undefined {
  const gaps = ({ body, answer }: Sample): number =>
    2 * Number(body?.value === undefined) + Number(answer?.value === undefined);
  const size = ({ query }: Sample): number => Object.keys(query).length;
  return samples.toSorted((a, b) => gaps(a) - gaps(b) || size(a) - size(b))[0];
}

/** What a sample gives the parameters that a run can learn. */
function slotValues(endpoint: Endpoint, { uri }: Sample): string[] {
  return slotsOf(endpoint).map(({ parameters }) => uri.get(parameters[0]!)!);
}

/** How a run would look for the id of an item in the response of the collection at `key`. */
function searchAt(key: string, slots: readonly Segment[]): Kind | undefined {
  const name = slots.find((slot) => slot.key === `${key}/{}`)?.parameters[0];
  if (name === undefined) return undefined;
  const parameter = { name, required: true, shape: createShape('any', NOWHERE), at: NOWHERE };
  return { name: key.slice(key.lastIndexOf('/') + 1), address: { form: '{}', parameters: [parameter] } };
}

function idLearnedFrom(sample: Sample, kind: Kind): string | undefined {
  const { method, location, origin, answer, body } = sample;
  const isList = method === 'GET';
  const located =
    isList || location === undefined ? undefined : keysInLocation(location, origin + pathOf(sample), kind);
  if (located) return located[0];
  const found = isList
    ? itemOfEntry(listIn(answer?.value, kind)?.[0] ?? null, kind)
    : itemInBody(answer?.value, kind, isObject(body?.value) ? body.value : {});
  return found && !found.isGuess ? toText(found.keys[0]!) : undefined;
}

export function chooseMainSamples(endpoints: readonly Endpoint[]): Map<Endpoint, MainSample> {
  const [created, listed] = [new Map<string, Learned>(), new Map<string, Learned>()];
  const chosen = new Map<Endpoint, MainSample>();
  const allSlots = endpoints.flatMap(slotsOf);
  const depthOf = (endpoint: Endpoint): number => placeOfEndpoint(endpoint).ancestry.length;
  for (const endpoint of endpoints.toSorted((a, b) => depthOf(a) - depthOf(b))) {
    const { key } = placeOfEndpoint(endpoint);
    const isSafe = isSafeMethod(endpoint.method);
    const learned = slotsOf(endpoint)
      .map((slot) => created.get(slot.key) ?? (isSafe ? listed.get(slot.key) : undefined))
      .findLast(Boolean);
    const successes = successesAmong(endpoint.samples);
    const matching = successes.filter((sample) =>
      slotValues(endpoint, sample).every((value, index) => value === (learned?.values[index] ?? value)),
    );
    const sample = best(matching) ?? best(successes);
    const strayIdFrom = sample && matching.length === 0 ? learned?.from : undefined;
    chosen.set(endpoint, { sample, strayIdFrom });

    const memory =
      endpoint.method === 'GET' ? listed : endpoint.method === 'POST' && !strayIdFrom ? created : undefined;
    const search = memory && searchAt(key, allSlots);
    const id = sample && search && idLearnedFrom(sample, search);
    if (sample && id !== undefined && !memory?.has(`${key}/{}`)) {
      memory?.set(`${key}/{}`, { values: [...slotValues(endpoint, sample), id], from: endpoint });
    }
  }
  return chosen;
}
