// Tells a create that the contract shows from one that only its name suggests.
import type { Operation } from '../../contract/model/contract.js';
import type { Collection } from './collections.js';
import { answersList, declares, declaresLocation } from './declared.js';
import type { Role } from './role.js';
import { namesDeed } from '../names/commands.js';

/** The collection's list must be known by now. */
export function doubtOf(create: Operation, { name, address, list }: Collection): Role['doubt'] {
  if (namesDeed(name)) return { reason: `"${name}" names something that is done to other data` };
  if (declares(create, 201) || declaresLocation(create) || address) return undefined;
  const isListed = list && answersList(list, name);
  if (isListed) return undefined;
  const reason = 'only its name suggests a create: the contract declares no 201, Location, list or item address for it';
  return list && isListed === undefined ? { reason, isEndedByList: true } : { reason };
}
