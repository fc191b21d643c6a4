// What a run would do with each case, if every create and list gave an item.
import type { Target } from '../../environment/config/target.js';
import { sourcesOf } from '../../inference/resources/links.js';
import { isBetterLeftOut, withOptionalSubject, type Bound } from '../cases/binding.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import { applyChange } from '../cases/change.js';
import { holdOf } from './holds.js';
import { idsAfterChange, idsAsPlanned, isChosen, takesOthersItems, type Id, type Item } from '../cases/ids.js';
import type { Plan } from '../plan/plan.js';
import { reasonToHold, writesAll, type WritePolicy } from './write-policy.js';
import type { Collection } from '../../inference/resources/collections.js';
import { withoutForbiddenReferences } from './references.js';
import { type Hold, type Write, atBest, withoutChange } from './write.js';
import { getOwn, type Value } from '../../base/data/value.js';
import { isFilterOpen, sharedFilters, withFilter } from './own-filter.js';
import { madeUpIn } from '../cases/inputs.js';

export interface ForecastId extends Id {
  /** The cases that can supply it, the likelier first. */
  readonly suppliers?: readonly string[];
}

export interface Forecast {
  readonly ids: readonly ForecastId[];
  readonly hold?: Hold;
}

class Forecaster {
  private readonly own = new Map<Collection, { readonly item: Item; readonly by: Case }>();
  private readonly capturedBy = new Map<string, string>();

  constructor(
    private readonly plan: Plan,
    private readonly target: Target,
    private readonly policy: WritePolicy,
  ) {}

  /** Takes the cases in their order. */
  next(testCase: Case): Forecast {
    const { operation, role, isMain, skip } = testCase;
    const { collection, effect } = role;
    const known = { own: (each: Collection) => this.own.get(each)?.item, other: () => undefined };
    const isStrict = this.target.address !== undefined && !writesAll(this.policy, operation);
    const request = withOptionalSubject(role, this.withOwnFilter(testCase, isStrict), known);
    const planned = idsAsPlanned(this.linksOf(testCase, request), request);
    const bound = { request, ids: planned.map((id, _, all) => this.supplied(testCase, id, all)) };
    const { ids, hold: asChosen } = this.judged(testCase, bound, isStrict);
    // `own` may get by with a reference left out, and only what it would hold is worth a notice.
    const hold = asChosen?.liftedBy === 'all' && !isStrict ? this.judged(testCase, bound, true).hold : asChosen;
    const isHeld = this.target.address !== undefined && reasonToHold(hold, this.policy, operation) !== undefined;
    if (isMain && skip === undefined && !isHeld && operation.faults.length === 0) {
      for (const name of Object.keys(operation.runner?.capture ?? {})) this.capturedBy.set(name, testCase.id);
      if (effect === 'create' && collection && !this.own.has(collection)) {
        const item: Item = { collection, keys: new Map(), form: '', source: 'created', createdWith: ids };
        this.own.set(collection, { item, by: testCase });
      }
    }
    return { ids, hold };
  }

  private withOwnFilter(testCase: Case, isStrict: boolean): PlannedRequest {
    const create = isFilterOpen(testCase, isStrict) ? this.own.get(testCase.role.collection!)?.by : undefined;
    const texts = madeUpIn(create?.request.body).filter(({ value }) => typeof value === 'string');
    const record = create && { ...Object.fromEntries(texts.map(({ path, value }) => [path.at(-1)!, value])), id: 1 };
    const [[name, property] = []] = record ? sharedFilters(testCase.role, Object.keys(record)) : [];
    return name === undefined ? testCase.request : withFilter(testCase, name, getOwn<Value>(record!, property!)!);
  }

  private linksOf({ operation, request: planned, links }: Case, request: PlannedRequest): Case['links'] {
    return request === planned ? links : this.plan.model.linksOf(operation, request);
  }

  private judged(testCase: Case, bound: Bound, isStrict: boolean): Forecast {
    const writeOf = (each: Case): Write => {
      const { role, change } = each;
      const { request: valid, ids: before } = isStrict ? withoutForbiddenReferences(each, bound) : bound;
      const request = applyChange(valid, change);
      const ids = change ? idsAfterChange(before, this.linksOf(each, request), request, 'probe') : before;
      const start = change && role.effect === 'create' ? writeOf(withoutChange(each)) : undefined;
      return atBest(each, { request, ids: ids.filter((id) => !isBetterLeftOut(role, id)) }, start);
    };
    const write = writeOf(testCase);
    return { ids: write.ids, hold: holdOf(write, { plan: this.plan, target: this.target }) };
  }

  private supplied(testCase: Case, id: Id, all: readonly Id[]): ForecastId {
    const { role } = testCase;
    const { link } = id;
    if (isChosen(id)) return id;
    const inPath = all.find(
      (other) => other.link.slot && other.link.kind === link.kind && other.link.collection === link.collection,
    );
    if (inPath && !link.slot && link.kind !== 'reference') {
      return { ...this.supplied(testCase, inPath, all), link, value: id.value };
    }
    const sources = sourcesOf(link);
    const isItself = (collection: Collection): boolean =>
      link.kind === 'reference' && collection === role.collection && role.effect !== 'read';
    const own = sources.flatMap((collection) => (isItself(collection) ? [] : (this.own.get(collection) ?? [])));
    const capture = this.capturedBy.get(String(link.path.at(-1)));
    const lists = takesOthersItems(role, link)
      ? sources.flatMap(({ list }) => (list ? this.plan.mainCases.get(list)!.id : []))
      : [];
    const suppliers = [
      ...new Set([...own.map(({ by }) => by.id), ...(capture === undefined ? [] : [capture]), ...lists]),
    ];
    const source = own[0] ? 'created' : capture === undefined ? 'listed' : 'captured';
    return suppliers.length === 0 ? id : { ...id, source, item: own[0]?.item, suppliers };
  }
}

export function forecast(plan: Plan, target: Target, policy: WritePolicy): Map<Case, Forecast> {
  const forecaster = new Forecaster(plan, target, policy);
  return new Map(plan.cases.map((testCase) => [testCase, forecaster.next(testCase)]));
}
