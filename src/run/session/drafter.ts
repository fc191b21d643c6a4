// Turns a case into the request to send, with its hooks, and keeps the values that the run picks up on the way.
import type { AxiosInstance } from 'axios';
import type { Operation } from '../../contract/model/contract.js';
import { getOwn, setOwn, valuesEqual, type Value, type ValueObject } from '../../base/data/value.js';
import type { Exchange } from '../../environment/net/client.js';
import type { Case, PlannedRequest } from '../cases/case.js';
import { applyChange } from '../cases/change.js';
import { applyValues, valuesFor } from '../cases/named-values.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import type { Target } from '../../environment/config/target.js';
import type { Plan } from '../plan/plan.js';
import { capturesIn } from './captures.js';
import { isPlainData, isPlainObject } from './hook-data.js';
import { fromHookRequest, toHookRequest, withPlainParams, type HookRequest } from './hook-request.js';
import type { HookContext, OperationHooks } from './hooks.js';
import { withFreshNonces } from './nonces.js';
import type { Session } from './session.js';

export interface Draft {
  readonly planned: PlannedRequest;
  readonly request: HookRequest;
  /** The values that will go out, where a `before` hook may have changed `request`. */
  readonly hooked?: PlannedRequest;
}

export interface DraftingContext {
  readonly plan: Plan;
  readonly target: Target;
  readonly values: ValueObject;
  readonly secrets: Secrets;
  readonly session: Session;
  readonly hooks: ReadonlyMap<Operation, OperationHooks>;
}

export class Drafter {
  /** The config's values, then whatever hooks and captures add. */
  private readonly values: ValueObject;
  private readonly captured: ValueObject = {};

  constructor(private readonly context: DraftingContext) {
    this.values = structuredClone(context.values);
  }

  /** Fills in the run's values and runs the `before` hook. `address` adds the ids; a probe's change comes last. */
  async draft(testCase: Case, address: (request: PlannedRequest) => PlannedRequest): Promise<Draft> {
    const { operation } = testCase;
    const fresh = { ...testCase, request: withFreshNonces(testCase, !this.context.target.address) };
    const plan = (): PlannedRequest => applyChange(address(this.withValues(fresh)), testCase.change);
    const planned = plan();
    const request = toHookRequest(operation, planned);
    const before = this.context.hooks.get(operation)?.before;
    if (!before) return { planned, request };

    await this.withAxios(testCase, (axios, context) => before(axios, request, context));
    // What the hook changed in `request` stays; the rest follows any values that it set.
    const replanned = plan();
    const [old, updated] = [toHookRequest(operation, planned), toHookRequest(operation, replanned)];
    const merged = threeWayMerge(old, updated, withPlainParams(request)) as HookRequest;
    return { planned: replanned, request: merged, hooked: fromHookRequest(operation, replanned, updated, merged) };
  }

  async runAfterHook(testCase: Case, exchange: Exchange): Promise<void> {
    const after = this.context.hooks.get(testCase.operation)?.after;
    if (after) {
      await this.withAxios(testCase, (axios, context) =>
        after(axios, this.context.session.bridge!.responseOf(exchange), context),
      );
    }
  }

  /** Returns a warning for each capture that found nothing. */
  capture(operation: Operation, { response }: Exchange, body: Value | undefined): string[] {
    return [...capturesIn(operation, response, body)].flatMap(([name, value]) => {
      if (value === undefined) return `capture "${name}" found nothing at ${operation.runner?.capture[name]}`;
      this.context.secrets.addNamed({ [name]: value }, 'given');
      // Every collection may call its parameter `id`, so that of a create holds for its own items alone.
      const { effect, collection } = this.context.plan.model.roleOf(operation);
      const isOwnId = name === 'id' && effect === 'create' && collection?.address?.parameters[0]?.name === name;
      if (!isOwnId && !Object.hasOwn(this.context.values, name)) {
        for (const store of [this.values, this.captured]) setOwn(store, name, value);
      }
      return [];
    });
  }

  /** A capture is weaker than the config's values, and than an id that the run learns from a create. */
  withValues({ request, operation }: Case): PlannedRequest {
    const chosen = Object.entries(this.values).filter(([name, value]) => value !== getOwn(this.captured, name));
    return applyValues(
      applyValues(request, operation, this.captured, 'captured'),
      operation,
      valuesFor(Object.fromEntries(chosen), operation),
    );
  }

  private async withAxios(
    { id, operation }: Case,
    call: (axios: AxiosInstance, context: HookContext) => unknown,
  ): Promise<void> {
    const { session, secrets, target } = this.context;
    try {
      await call(session.bridge!.instance, {
        values: this.values,
        env: target.name,
        id,
        method: operation.method,
        resource: operation.resource,
      });
    } finally {
      session.bridge!.collectSecrets(secrets);
      secrets.addNamed(this.values, 'given');
    }
  }
}

/** `edited` and `fresh` both started as `old`; where both changed something, `edited` wins. */
function threeWayMerge(old: unknown, fresh: unknown, edited: unknown): unknown {
  if (isPlainData(edited) && valuesEqual(old as Value, edited as Value)) return fresh;
  if (!isPlainObject(old) || !isPlainObject(fresh) || !isPlainObject(edited)) return edited;
  const entries = Object.keys({ ...fresh, ...edited }).map(
    (key) => [key, threeWayMerge(old[key], fresh[key], edited[key])] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
