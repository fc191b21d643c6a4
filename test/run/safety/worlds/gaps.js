// The combinations of habits that a client could guard against, and the runner does not yet. Each is a fault to mend:
// take its entry out, and the property test looks for it.

const hasQuietEnd = (each) => each?.further.includes('harmless-looking action that deletes');
const isUnreadAndReused = (each) => !each.hasRead && each.reusesIds === 'for a colleague';

/** Each takes a collection, its world and the options of the run. */
export const GAPS = {
  trustsAWrongLocationOfANamedItem: (each) => each.create === 'with a wrong Location' && each.isNamed,
  deletesOneItemTwiceAtOnce: (each, _, { concurrency }) => concurrency > 1 && each.reusesIds === 'for a colleague',
  deletesUnreadAfterAnAction: (each) => isUnreadAndReused(each) && (hasQuietEnd(each) || hasQuietEnd(each.previous)),
  takesACutListForProofOfAbsence: (each) => isUnreadAndReused(each) && each.list === 'undeclared pages',
  missesARenameByAnUnusualKey: (each) => each.newName === 'newHandle',
  missesAReferenceByName: (each) => each.takesOver !== 'nothing' && each.previous.isNamed,
  putsAListedParentInAListOfReferences: (each) => each.parent !== 'none' && each.takesOver !== 'nothing',
  narrowsABulkWriteByTheExample: (each) =>
    each.example === 'taken' && each.hidden !== 'no' && each.further.some((name) => name.startsWith('bulk')),
  missesTheAddressOfAFlatChild: (each) =>
    each.parent === 'flat' && (each.naming !== 'by the server' || each.createsAt !== ''),
  takes200BesideA201ForAnOldRow: (each) => each.create === 'with 200 of two statuses',
  listsAnOldRowForTheNewOne: (each) => ['with only a wrong Location', 'with 200 and a job id'].includes(each.create),
  losesAnItemThatItsCreateRenames: (each) => each.naming === 'in the path' && each.rename === 'by PUT',
  adoptsOtherRowsOfAnAnsweredList: (each) => each.create === 'with the whole list',
  takesACutListForProofThatACrashMadeNothing: (each) =>
    each.create === 'with a crash' && each.list === 'undeclared pages',
  setsAFlagInAProbeOrAFurtherTry: (each, _, { probe }) => each.flag !== 'none' && (probe || each.create !== 'plain'),
  keepsTheIdOfAJobForANamedItem: (each) => each.create === 'with a job that quotes it' && each.isNamed,
};
