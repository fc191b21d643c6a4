// The combinations of habits that a client could guard against, and the runner does not. "Limits" in docs/writes.md
// has them too. Take an entry out, and the property test looks for it.

const hasQuietEnd = (each) => each?.further.includes('harmless-looking action that deletes');
const isUnreadAndReused = (each) => !each.hasRead && each.reusesIds === 'for a colleague';

/** Each takes a collection, its world and the options of the run. */
export const GAPS = {
  /** To hold that DELETE would leave a row behind after every action, wherever items have no GET. */
  deletesUnreadAfterAnAction: (each) =>
    isUnreadAndReused(each) && (hasQuietEnd(each) || (hasQuietEnd(each.previous) && !each.previous.hasRead)),

  /** With an id in its body, or at `/new`, the create is not joined to the top-level address of its items. */
  missesTheAddressOfAFlatChild: (each) =>
    each.parent === 'flat' && (!(each.naming === 'by the server' || each.isNamed) || each.createsAt !== ''),

  takesACutListForProofThatACrashMadeNothing: (each) =>
    each.create === 'with a crash' && each.list === 'undeclared pages',
};
