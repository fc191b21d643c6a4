// Recognises a GET whose path or description commands a change.
import { answersFile, answersList, declaresRecord, isSilent } from './declared.js';
import type { PlacedOperation } from './placed-operation.js';
import { placeOf } from './places.js';
import { likelihoodOfCommand, type Likelihood } from '../names/commands.js';
import { describesChange, isHarmful } from '../names/verbs.js';
import { plain } from '../names/words.js';

const WRITES = ['POST', 'PUT', 'PATCH', 'DELETE'];

const likelihoodOf = (placed: PlacedOperation, segment: string): Likelihood | undefined =>
  likelihoodOfCommand(segment, (noun) => placed.collectionNamed(noun) !== undefined);

/** Beside a write, a GET shows the form or the state. */
function isShownToRead(placed: PlacedOperation, name: string): boolean {
  const { operation } = placed;
  return WRITES.some((method) => placed.sibling(method)) || answersFile(operation) || !!answersList(operation, name);
}

/** `/delete/{id}` and `/pots/stop/{id}` command. `/stop/{id}` is a thing, as is whatever has a create or a list. */
function commandsBeforeId(placed: PlacedOperation): boolean {
  const { name, key } = placed.enclosing!;
  if (isShownToRead(placed, name) || placed.isCreatedOrListed(key)) return false;
  const likelihood = likelihoodOf(placed, name);
  const above = key.split('/').at(-2) ?? '';
  const isBelowCollection = placed.collectionNamed(above) !== undefined;
  return likelihood === 'sure' || (likelihood === 'likely' && isBelowCollection);
}

export function commandsChange(placed: PlacedOperation): boolean {
  const { operation, verb, isOneWord, isBelowFixedSegment } = placed;
  if (operation.method !== 'GET' && operation.method !== 'HEAD') return false;
  // A description may have been copied from another method, which a declared list then gives away.
  if (describesChange(operation.description ?? '') && !answersList(operation, placed.name)) return true;
  if (placed.isAtItem) return commandsBeforeId(placed);
  // Such a GET may well answer with the items that are left.
  if (isOneWord && isHarmful(verb)) return !placed.sibling('POST');
  const isOfAll = plain(placed.name) === 'all' && isBelowFixedSegment;
  const name = isOfAll ? placeOf(operation).segments.at(-2)!.form : placed.name;
  const likelihood = likelihoodOf(placed, name);
  if (!likelihood || isShownToRead(placed, name)) return false;
  // `/reindex` commands even with `/reindex/status` below it.
  if (placed.hasChildren && !(likelihood === 'sure' && isOneWord)) return false;
  if (likelihood === 'sure' || isSilent(operation)) return true;
  // A user who runs it first or captures from it takes it for a read.
  if (operation.runner?.first === true || Object.keys(operation.runner?.capture ?? {}).length > 0) return false;
  if (likelihood === 'likely') return !isOfAll;
  const followsItem = placed.enclosing !== undefined && !isBelowFixedSegment;
  return isOneWord && followsItem && !declaresRecord(operation);
}
