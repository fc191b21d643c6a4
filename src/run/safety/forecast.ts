// What a run would do with each case, if every create and list gave an item.
import type { Target } from '../../environment/config/target.js';
import { sourcesOf } from '../../inference/resources/links.js';
import { isBetterLeftOut, withOptionalSubject } from '../cases/binding.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import { applyChange } from '../cases/change.js';
import { holdOf, type Hold } from './holds.js';
import { idsAfterChange, idsAsPlanned, isChosen, takesOthersItems, type Id, type Item } from '../cases/ids.js';
import type { Plan } from '../plan/plan.js';
import { endsGivenCredentials, reasonToHold, type WritePolicy } from './write-policy.js';
import type { Collection } from '../../inference/resources/collections.js';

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
    const { operation, role, change, isMain, skip } = testCase;
    const known = { own: (collection: Collection) => this.own.get(collection)?.item, other: () => undefined };
    const planned = withOptionalSubject(role, testCase.request, known);
    const linksOf = (request: PlannedRequest): Case['links'] =>
      request === testCase.request ? testCase.links : this.plan.model.linksOf(operation, request);
    const bound = idsAsPlanned(linksOf(planned), planned).map((id, _, all) => this.supplied(testCase, id, all));
    const request = applyChange(planned, change);
    const changed = change ? idsAfterChange(bound, linksOf(request), request, 'probe') : bound;
    const ids = changed.filter((id) => !isBetterLeftOut(role, id));
    const { collection, effect } = role;
    const hold = holdOf({
      testCase,
      request,
      ids,
      names: (collection?.read ?? collection?.list) ? 'free' : undefined,
      isVacant: true,
      listsOnlyOwn: collection?.list !== undefined,
      isRestorable: role.restorer !== undefined,
      endsGivenCredentials: endsGivenCredentials(testCase, this.plan.cases, this.target),
      captured: this.plan.captured,
    });
    const isHeld = this.target.address !== undefined && reasonToHold(hold, this.policy, operation) !== undefined;
    if (isMain && skip === undefined && !isHeld && operation.faults.length === 0) {
      for (const name of Object.keys(operation.runner?.capture ?? {})) this.capturedBy.set(name, testCase.id);
      if (effect === 'create' && collection && !this.own.has(collection)) {
        this.own.set(collection, { item: { collection, keys: new Map(), form: '', source: 'created' }, by: testCase });
      }
    }
    return { ids, hold };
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
