// Turns the rows of the probe table into cases, and places those among an operation's own.
import { SIGN_OUT_ENDINGS } from '../../inference/names/accounts.js';
import { endsIn } from '../../inference/names/words.js';
import { createRandom } from '../../inference/values/random.js';
import type { ProbeKind } from '../../results/probe-kinds.js';
import type { Case } from '../cases/case.js';
import { withOtherValues } from '../cases/other-values.js';
import { inputProbes, type InputProbe } from './input-probes.js';
import { PROBES, type ProbeSource } from './table.js';

const MOST_INPUT_PROBES = 60;

export interface ProbeOptions extends Pick<ProbeSource, 'create'> {
  /** The id of the operation's plain case. */
  readonly id: string;
  readonly seed: number;
  /** The names that `values` sets. */
  readonly givenNames: ReadonlySet<string>;
}

/** Takes from each input in turn, so that the bound leaves none of them out. The order stays. */
function bounded(lists: readonly InputProbe[][]): InputProbe[] {
  const ranked = lists.flatMap((list) => list.map((probe, rank) => ({ probe, rank }))).sort((a, b) => a.rank - b.rank);
  const kept = new Set(ranked.slice(0, MOST_INPUT_PROBES).map(({ probe }) => probe));
  return lists.flat().filter((probe) => kept.has(probe));
}

/** The probes of one input stay together, whatever their kind. The others follow in the table's order. */
function casesFrom(source: ProbeSource, id: string, followsDelete?: true): Case[] {
  const { main, inputs } = source;
  // A login's probes wait until the logins are done.
  const step = main.step === 'login' ? 'create' : main.step;
  const places = new Map<unknown, number>(inputs.map((input, index) => [input, index]));
  const kinds = (Object.keys(PROBES) as ProbeKind[]).filter(
    (kind) => PROBES[kind].traits.followsDelete === followsDelete,
  );
  return kinds
    .flatMap((probe) => PROBES[probe].variations(source).map((variation) => ({ probe, variation })))
    .sort((a, b) => (places.get(a.variation) ?? inputs.length) - (places.get(b.variation) ?? inputs.length))
    .map(({ probe, variation: { label, change } }) => {
      const own = { id: `${id} (${label})`, step, probe, change, isMain: false, exampleName: undefined };
      return { ...main, ...PROBES[probe].traits, ...own };
    });
}

function probesGoFirst({ operation, role: { effect, verb, collection }, step }: Case): boolean {
  const endsItsSubject = operation.method === 'DELETE' || effect === 'delete' || verb === 'end';
  const lasts = effect === 'logout' || effect === 'setting' || verb === 'halt';
  // What a probe creates is deleted at once, so going first it cannot clash with the example's unique values.
  const isUndone = step !== 'login' && effect === 'create' && collection?.remove !== undefined;
  return endsItsSubject || lasts || isUndone;
}

/** An operation's example cases with its probes around them. */
export function withProbes(cases: readonly Case[], { id, seed, givenNames, create }: ProbeOptions): Case[] {
  const main = cases.find((each) => each.isMain)!;
  const { operation, role } = main;
  if (main.skip !== undefined || operation.faults.length > 0) return [...cases];
  const isDelete = operation.method === 'DELETE';
  const isLogin = main.step === 'login' && role.effect === 'login';
  const isLogout = role.effect === 'logout' && endsIn(operation.template, SIGN_OUT_ENDINGS);
  const mayRepeat = !isDelete && !isLogin && !isLogout;
  // A DELETE on a collection with its filter spoilt might delete everything.
  const all = isDelete && !role.isAtItem ? [] : inputProbes(main, seed, givenNames);
  const inputs = bounded(all.map((list) => list.filter(({ isValid }) => mayRepeat || !isValid)));
  // A value that must be unique would get a create's probe refused for the wrong reason.
  const probes = casesFrom({ main, inputs, mayRepeat, isLogin, create }, id).map((probe) =>
    role.effect === 'create'
      ? { ...probe, request: withOtherValues(probe.request, createRandom(seed, probe.id)) }
      : probe,
  );
  return probesGoFirst(main) ? [...probes, ...cases] : [...cases, ...probes];
}

/** The probes that go to the item which `deletion` has just deleted. `read` is the main case of its GET. */
export function probesAfter(deletion: Case, read: Case, id: string): Case[] {
  const source = { main: read, inputs: [], mayRepeat: true, isLogin: false };
  return casesFrom(source, id, true).map((probe) => ({ ...probe, step: deletion.step }));
}
