import type { Expectation } from '../check/response.js';
import type { Case, Change, ProbeKind } from './case.js';
import { inputProbes, type InputProbe } from './input-probes.js';
import { isLogin } from './order.js';
import { placeOf, type ResourceTree } from './resource-tree.js';

const MOST_INPUT_PROBES = 60;

export interface ProbeOptions {
  readonly id: string;
  readonly seed: number;
  readonly tree: ResourceTree;
  readonly givenNames: ReadonlySet<string>;
}

/** Takes from each input in turn, so that the bound leaves none of them out. The order stays. */
function bounded(lists: readonly InputProbe[][]): InputProbe[] {
  const ranked = lists.flatMap((list) => list.map((probe, rank) => ({ probe, rank }))).sort((a, b) => a.rank - b.rank);
  const kept = new Set(ranked.slice(0, MOST_INPUT_PROBES).map(({ probe }) => probe));
  return lists.flat().filter((probe) => kept.has(probe));
}

function probeCase(
  main: Case,
  id: string,
  label: string,
  probe: ProbeKind,
  expect: Expectation,
  change?: Change,
): Case {
  // A login's probes wait until the logins are done.
  const step = main.step === 'login' ? 'create' : main.step;
  return {
    ...main,
    id: `${id} (${label})`,
    step,
    expect,
    probe,
    change,
    isMain: false,
    isValid: probe === 'boundary',
    exampleName: undefined,
  };
}

/** An operation's example cases with its probes around them. */
export function withProbes(cases: readonly Case[], { id, seed, tree, givenNames }: ProbeOptions): Case[] {
  const main = cases.find((each) => each.isMain)!;
  const { operation } = main;
  if (main.skip !== undefined || operation.faults.length > 0) return [...cases];
  const isDelete = operation.method === 'DELETE';
  // A DELETE on a collection with its filter spoilt might delete everything.
  const inputs = isDelete && !placeOf(operation).item ? [] : inputProbes(main, seed, givenNames);
  const mayRepeat = !isDelete && !isLogin(operation) && main.step !== 'logout';
  const probes = bounded(inputs.map((list) => list.filter(({ isValid }) => mayRepeat || !isValid))).map(
    ({ label, change, isValid }) =>
      probeCase(main, id, label, isValid ? 'boundary' : 'invalid', isValid ? 'success' : 'refusal', change),
  );
  if (!operation.allowsAnonymous && !isLogin(operation)) {
    probes.push(
      probeCase(main, id, 'no credentials', 'no-credentials', [401, 403]),
      probeCase(main, id, 'wrong credentials', 'wrong-credentials', [401, 403]),
    );
  }
  // What a probe creates is deleted at once, so going first it cannot clash with the example's unique values.
  const goFirst =
    isDelete || main.step === 'logout' || (main.step !== 'login' && tree.deleterOfItems(operation) !== undefined);
  return goFirst ? [...probes, ...cases] : [...cases, ...probes];
}

/** Reads the item again after `deletion`. `read` is the main case of its GET. */
export function goneProbe(read: Case, id: string, deletion: Case): Case {
  return { ...probeCase(read, id, 'after DELETE', 'gone', [404, 410]), step: deletion.step };
}
