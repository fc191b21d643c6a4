// Where the next try comes from: first what the refusal names, then other items, then other values.
import type { InputPlace, Objection } from '../../inference/refusals/objection.js';
import type { Edit, Refused, Try } from './try.js';
import { ITEM_SOURCES, type ItemContext } from './other-items.js';
import { repairsFor, type RepairContext } from './repairs.js';
import { readRefusal } from '../../inference/refusals/read-refusal.js';
import { toPointer, valueAt } from '../../base/data/pointer.js';
import { isObject, type Value } from '../../base/data/value.js';
import { stringifyJson } from '../../base/text/json.js';
import { tellsOfClash, tellsOfDangling } from '../../inference/names/lifecycle.js';
import { recordSent } from '../../inference/records/envelopes.js';
import { onlyAsks } from '../../inference/resources/role.js';
import type { Answered } from '../attempt.js';
import type { Case } from '../cases/case.js';
import { isSameSpot } from '../cases/inputs.js';
import { knownInputs, isFixed, withEdits } from './inputs.js';
import { unusedValues, pooledParameters, otherBodies, withoutUnknownIds } from './other-values.js';

const LONGEST_READ = 20_000;
const MOST_REPAIRS = 6;

const textOf = ({ exchange }: Answered): string => exchange.response.body.subarray(0, LONGEST_READ).toString();

const placeKey = ({ part, path }: InputPlace): string => `${part} ${toPointer(path)}`;

const valueKey = (edit: Edit): string => `${placeKey(edit)} ${stringifyJson(edit.value ?? [])}`;

/** An undeclared property belongs to the record, also where that is sent in an envelope or a list of one. */
function inRecord({ request: { body }, role }: Case, objection: Objection): Objection {
  const record = recordSent(body?.value, role.collection ?? { name: '' });
  const wrapped = [[0], ...Object.keys(isObject(body?.value) ? body.value : {}).map((name) => [name])];
  const around = wrapped.find((path) => valueAt(body?.value, toPointer(path)) === record) ?? [];
  const isBare = objection.isUndeclared && objection.part === 'body' && objection.path.length === 1;
  return isBare ? { ...objection, path: [...around, ...objection.path] } : objection;
}

export function objectionsIn(attempt: Answered): Objection[] {
  const { testCase, request } = attempt.sent;
  return readRefusal(textOf(attempt), knownInputs(testCase, request)).map((each) => inRecord(testCase, each));
}

/** The tries of one case. Each is given once, however often the loop starts again from a newer refusal. */
export class Sources {
  private readonly given = new Set<unknown>();
  /** For each input, what has been said about it so far and how many of its repairs are used up. */
  private readonly repairs = new Map<string, { said: string; objection: Objection; used: number }>();

  constructor(private readonly context: RepairContext & ItemContext) {}

  async *triesAfter(refused: Refused): AsyncGenerator<Try> {
    const { testCase, attempt } = refused;
    const { role, probe, isValid } = testCase;
    const { status } = attempt.answer;
    const objections = objectionsIn(attempt);
    // A refusal that names what the probe has changed is the answer that the probe was after.
    if (probe && objections.some((objection) => isFixed(testCase, objection))) return;
    for (let edits; (edits = this.nextRepairs(refused, objections)).length > 0;) yield this.edited(refused, edits);
    if (!isValid) return;

    const isAboutValues = status === 400 || status === 422;
    const isClash = status === 409 || (isAboutValues && tellsOfClash(textOf(attempt)));
    const stores = role.effect === 'create' || role.effect === 'update';
    if (stores && isClash) yield* this.once(unusedValues, refused, unusedValues(testCase, this.context));
    if (stores && tellsOfDangling(textOf(attempt))) {
      yield* this.once(withoutUnknownIds, refused, withoutUnknownIds(testCase, attempt.sent.ids));
    }
    for (const source of status < 500 ? ITEM_SOURCES : []) {
      if (!this.isNew(source)) continue;
      for await (const other of source(refused, this.context)) yield { ...refused, anchor: undefined, ...other };
    }
    if (onlyAsks(role.effect)) {
      for (const edits of pooledParameters(testCase, attempt.sent.request, this.context)) {
        if (this.isNew(edits.map(valueKey).join())) yield this.edited(refused, edits);
      }
    }
    // An example that is refused fails anyway, so other bodies are worth sending only for the item.
    const isOfUse = testCase.request.body?.source !== 'example' || (role.effect === 'create' && testCase.isMain);
    const mayBeBody = isAboutValues || (role.effect === 'create' && status !== 404 && !isClash);
    if (!probe && isOfUse && mayBeBody) yield* this.once(otherBodies, refused, otherBodies(testCase, this.context));
  }

  private nextRepairs({ testCase, attempt }: Refused, objections: readonly Objection[]): Edit[] {
    return objections.flatMap((latest) => {
      const before = this.repairs.get(placeKey(latest));
      const objection = { ...latest, facets: { ...before?.objection.facets, ...latest.facets } };
      const said = stringifyJson([objection.fault, objection.facets as Value]);
      const used = before?.said === said ? before.used : 0;
      this.repairs.set(placeKey(latest), { said, objection, used: used + 1 });
      const repairs = used < MOST_REPAIRS ? repairsFor(testCase, objection, this.context) : [];
      // An id that a known item has filled would only be filled by it again.
      const isBound = attempt.sent.ids.some(({ link, item }) => item && isSameSpot(link, latest));
      return repairs.find((edit) => !(isBound && edit.value !== undefined) && this.isNew(valueKey(edit))) ?? [];
    });
  }

  private isNew(source: unknown): boolean {
    return !this.given.has(source) && this.given.add(source).has(source);
  }

  private *once(source: unknown, refused: Refused, all: Iterable<Edit[]>): Generator<Try> {
    for (const edits of this.isNew(source) ? all : []) if (edits.length > 0) yield this.edited(refused, edits);
  }

  private edited({ testCase, anchor, edits: earlier }: Refused, edits: readonly Edit[]): Try {
    const standing = earlier.filter((old) => !edits.some((edit) => isSameSpot(edit, old)));
    return { testCase: withEdits(testCase, edits, this.context.model), anchor, edits: [...standing, ...edits] };
  }
}
