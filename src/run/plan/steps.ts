// The step of the run in which an operation is sent.
import { successResponses } from '../../contract/model/operation.js';
import { JOB_PARTS } from '../../inference/names/lifecycle.js';
import { contains } from '../../inference/names/words.js';
import { sourcesOf, type Link } from '../../inference/resources/links.js';
import type { Model } from '../../inference/resources/model.js';
import { isOnItem, type Role } from '../../inference/resources/role.js';
import type { PlannedRequest, Step } from '../cases/case.js';
import { idsAsPlanned, isChosen } from '../cases/ids.js';

/** A job can be read only once something has started it. */
function readsLateJob({ collection, slots }: Role, model: Model): boolean {
  const isOnlyRead = collection !== undefined && slots.length > 0 && !collection.creates[0] && !collection.list;
  if (!isOnlyRead || !contains(collection.name, JOB_PARTS)) return false;
  const starters = model.operations.filter((operation) =>
    successResponses(operation).some(({ status }) => status === 202),
  );
  return starters.length > 0 && starters.every((operation) => model.roleOf(operation).effect !== 'create');
}

export function stepOf(role: Role, links: readonly Link[], request: PlannedRequest, model: Model): Step {
  const { effect, operation } = role;
  const { method, runner } = operation;
  const needed = idsAsPlanned(links, request).filter(
    (id) => !isChosen(id) && sourcesOf(id.link).some(({ creates }) => creates.length > 0),
  );
  if (effect === 'logout') return 'logout';
  if (runner?.first) {
    const isLate = ({ link }: (typeof needed)[number]): boolean =>
      link.optionalDepth === undefined &&
      sourcesOf(link).some(
        ({ creates }) => creates.some((each) => each !== operation) && !creates.some((each) => each.runner?.first),
      );
    // An order on a read is the user's way to have it run before the creates.
    const staysFirst = effect === 'login' || (effect === 'read' && runner.order !== undefined) || !needed.some(isLate);
    if (staysFirst) return 'login';
    if (effect === 'read') return 'create';
  }
  // What a POST captures must be there for the reads.
  const captures = method === 'POST' && Object.keys(runner?.capture ?? {}).length > 0 && effect !== 'delete';
  if (effect === 'create' || effect === 'login' || captures) return 'create';
  if (effect === 'read' || effect === 'query') return readsLateJob(role, model) ? 'delete' : 'read';
  const isPickedById = role.selectors.length > 0 && role.selectors.every(({ isId }) => isId);
  const isOnItems = isOnItem(effect) || (effect !== 'setting' && (needed.length > 0 || isPickedById));
  if (!isOnItems) return 'global';
  return effect === 'delete' || method === 'DELETE' ? 'delete' : effect === 'update' ? 'update' : 'action';
}
