// Recognises a POST that only asks.
import { answersList, bodyFields, declares, isSilent } from './declared.js';
import type { PlacedOperation } from './placed-operation.js';
import { namesDeed } from '../names/commands.js';
import { isFilterName } from '../names/inputs.js';
import { isPlural } from '../names/nouns.js';
import { isQuestion, subjectOfQuestion } from '../names/verbs.js';

/** Whether it takes a filter and answers a list. So may a write to all that the filter finds. */
export function isSearch({ operation, name }: PlacedOperation): boolean {
  const isAsked = bodyFields(operation).some((field) => isFilterName(field.name));
  return isAsked && !declares(operation, 201) && answersList(operation, name) === true;
}

/** `/searchPots` beside `/pots`, and `/pots/findByColour`. */
function asksAboutCollection(placed: PlacedOperation): boolean {
  const subject = subjectOfQuestion(placed.name);
  if (subject === undefined) return false;
  const collection = subject === '' ? placed.above : placed.collectionNamed(subject);
  // To validate a stored item may be to mark it as valid.
  const marksItem = placed.verb === 'check' && placed.selectors(collection, false).some(({ isId }) => isId);
  return collection !== undefined && !marksItem;
}

export function isQueryByPost(placed: PlacedOperation): boolean {
  const { operation, name, verb, isAtItem, enclosing, here } = placed;
  if (operation.method !== 'POST' || declares(operation, 201) || declares(operation, 202)) return false;
  // What gives no answer, or can also be replaced or deleted, stores something.
  if (verb !== 'check' && isSilent(operation)) return false;
  if (!here && (placed.sibling('PUT') ?? placed.sibling('DELETE'))) return false;
  if (verb === undefined) {
    const namesThings = (here !== undefined || isPlural(name)) && !namesDeed(name);
    return !isAtItem && (namesThings || isFilterName(name)) && isSearch(placed);
  }
  const mayAsk = verb === 'ask' || (verb === 'check' && !enclosing);
  const isVouchedFor = operation.runner?.first === true;
  return mayAsk && (isQuestion(name) || isVouchedFor || isSearch(placed) || asksAboutCollection(placed));
}
