// The combinations of habits against which no client can guard. "Limits" in docs/writes.md tells users of them.
import fc from 'fast-check';
import { GAPS } from './gaps.js';
import { CREATES, selections, worlds } from './habits.js';
import { layoutOf } from './layout.js';

/** Whether the list shows row 1, whose values the contract's examples may have. */
const listsRowOne = ({ list, hidden, parent }) => list === 'whole' && hidden === 'no' && parent !== 'flat';
const showsRowOne = ({ hasRead, hidden }) => hasRead && hidden !== 'archived';
const answerOf = ({ create }) => (CREATES[create] ?? CREATES.plain).answer({ record: { createdAt: 0 } });
const answersAge = (each) => each.times !== 'created_at, on a read' && answerOf(each).body?.includes('createdAt');
const showsAge = (each) => each.times !== 'none' && (showsRowOne(each) || answersAge(each));

/** Each takes a collection, its world and the options of the run. */
const LIMITS = {
  /** The create itself does the harm, and no read could have warned of it. */
  upsertsAnUnlistedRowByTheExample: (each) =>
    each.onDuplicate === 'upserts' && each.example === 'taken' && !listsRowOne(each),

  /** The answer is the very one that a new row would get. */
  answers201WithAnUnlistedRowOfNoAge: (each) =>
    each.onDuplicate === 'finds' &&
    each.example === 'taken' &&
    answerOf(each).status === 201 &&
    !listsRowOne(each) &&
    !showsAge(each),

  /** The 201 names nothing but that row, and no read can tell it from the one that was sent. */
  pointsOnlyAtAnUnlistedRow: (each) =>
    each.create === 'with only a wrong Location' &&
    !listsRowOne(each) &&
    (!showsRowOne(each) || (each.example === 'taken' && !showsAge(each))),

  /** The name reads as free in every way, and has no room for the mark. */
  hidesARowWhoseNameHasNoRoom: (each) =>
    !each.nameHasRoom &&
    each.example === 'taken' &&
    !listsRowOne(each) &&
    (each.hidden === 'archived' || each.ignoresCase === 'in writes'),

  /** An order for a product looks the same, and leaves the product alone. */
  takesOverTheOneRowThatACreateRefersTo: (each) =>
    each.takesOver === 'one, in a create' && (each.delete !== 'none' || each.further.length > 0),

  /** No GET can show that the child is still there: it has none, or its address has gone with the parent. */
  keepsAChildOutOfSight: (each) =>
    each.isUnderParent &&
    !each.cascades &&
    (each.parent === 'nested'
      ? each.delete === 'none' || each.previous.further.length > 0
      : each.delete === 'none' && !each.hasRead),

  /** Both runs see the value free, and then both send it. */
  twoRunsRaceForOneValue: (each, { turns }, { probe }) =>
    turns.length > 0 &&
    (!each.nameHasRoom || ((each.example !== 'none' || probe) && /finds|upserts/.test(each.onDuplicate))),
};

const meets = (predicates, [world, selection]) =>
  layoutOf(world).some((each) => Object.values(predicates).some((applies) => applies(each, world, selection)));

/** A world, and the options of the run in it. */
export const trials = fc.tuple(worlds, selections).filter((trial) => !meets(LIMITS, trial) && !meets(GAPS, trial));
