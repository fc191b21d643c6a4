// Pairs the operations of two contracts, and compares each pair.
import { groupBy } from '../../base/data/group.js';
import type { Contract, Operation } from '../../contract/model/contract.js';
import { fillTemplate } from '../../contract/model/path-template.js';
import type { Position } from '../../base/data/position.js';
import type { Problem } from '../../base/data/problem.js';
import type { Level } from './change.js';
import { keyAt, type Edits } from './edits.js';
import { isDeprecated, OperationChanges } from './operation.js';
import { takersAmong } from './paths.js';
import { TypeChanges } from './types/type-changes.js';

/** A path without the names of its parameters. */
const shapeOf = (path: string): string => fillTemplate(path, () => '{}');

function pairBy(
  keyOf: (operation: Operation) => string,
  olds: Set<Operation>,
  nows: Set<Operation>,
): [Operation, Operation][] {
  const waiting = groupBy(olds, keyOf);
  return [...nows].flatMap((now): [Operation, Operation][] => {
    const old = waiting.get(keyOf(now))?.shift();
    return old && olds.delete(old) && nows.delete(now) ? [[old, now]] : [];
  });
}

function baseUriAt({ files: [root] }: Contract): Position {
  const line = root!.text.split('\n').findIndex((text) => text.startsWith('baseUri:'));
  return { file: root!.name, line: Math.max(0, line) + 1, column: 1 };
}

/** Either may be missing, where one of several contracts is new or gone. Gives the faults that hid something. */
export function compareContracts(
  old: Contract | undefined,
  now: Contract | undefined,
  edits: Edits,
  idOf: (operation: Operation) => string,
): Problem[] {
  const [olds, nows] = [new Set(old?.operations), new Set(now?.operations)];
  const kept = [
    ...pairBy(({ method, basePath, template }) => `${method} ${basePath}${template}`, olds, nows),
    ...pairBy(({ method, basePath, template }) => `${method} ${shapeOf(basePath + template)}`, olds, nows),
  ];
  const moved = pairBy(({ method, template }) => `${method} ${shapeOf(template)}`, olds, nows);
  for (const [before, after] of moved) {
    const [was, is] = [before.basePath || '/', after.basePath || '/'];
    const what = `base path ${was} > ${is}`;
    edits.note(
      { key: what, at: baseUriAt(now!), type: 'API', what, message: `the base path is ${is}, which was ${was}` },
      'breaking',
      idOf(before),
    );
  }
  // Only what is new can take over: a client of `/a/search` is not served by the `/a/{id}` that was always there.
  const [takersNow, takersThen] = [takersAmong([...nows]), takersAmong(old?.operations ?? [])];
  const merged = [...olds].flatMap((before) =>
    takersNow(before).map((after): [Operation, Operation] => [before, after]),
  );
  const earlier = new Map([...nows].map((after) => [after, takersThen(after)]));
  for (const [before, after] of merged) {
    olds.delete(before);
    if (earlier.get(after)!.length > 0) nows.delete(after);
  }
  const note = (operation: Operation, what: 'gone' | 'new', level: Level, remark = ''): void => {
    const [id, { at }] = [idOf(operation), operation];
    edits.note({ key: keyAt(at, `${id} ${what}`), at, what, message: `${id} is ${what}${remark}` }, level, id);
  };
  // What a fault hides in one contract is neither gone nor new.
  for (const operation of now?.gaps.length ? [] : olds) {
    if (isDeprecated(operation)) note(operation, 'gone', 'warning', '; it was deprecated');
    else note(operation, 'gone', 'breaking');
  }
  for (const operation of old?.gaps.length ? [] : nows) {
    const [shadowed] = earlier.get(operation)!.filter((each) => !olds.has(each));
    if (shadowed) note(operation, 'new', 'warning', `, and takes requests that went to ${idOf(shadowed)}`);
    else note(operation, 'new', 'compatible');
  }

  const types = new TypeChanges(edits);
  const faults = [...(old?.gaps ?? []), ...(now?.gaps ?? [])];
  const order = new Map(now?.operations.map((operation, index) => [operation, index]));
  for (const [before, after] of [...kept, ...moved, ...merged].sort(([, a], [, b]) => order.get(a)! - order.get(b)!)) {
    faults.push(...before.faults, ...after.faults);
    if (before.faults.length + after.faults.length === 0) {
      new OperationChanges(before, after, idOf(after), edits, types).compare();
    }
  }
  return [...new Set(faults)];
}
