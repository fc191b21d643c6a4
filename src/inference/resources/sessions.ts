// Recognises the operations that begin and end a session.
import type { Operation } from '../../contract/model/contract.js';
import { answerNames, bodyFields, declares } from './declared.js';
import { tailOf } from './places.js';
import * as paths from '../names/sessions.js';
import { isSettingName } from '../names/verbs.js';
import { isPasswordName, lastWordOf } from '../names/words.js';

/** Whether it ends the credentials that it is sent with, or their account. */
export function endsSession(operation: Operation, isBelowLogin: boolean, hasItems: boolean): boolean {
  const { method, template } = operation;
  const tail = tailOf(operation);
  if (paths.isLogoutPath(tail)) return method !== 'OPTIONS';
  if (paths.closesOwnAccount(tail) && method !== 'GET') return true;
  const namesNoItem = tail === template;
  if (method === 'POST') return namesNoItem && paths.endsCredential(template);
  if (method !== 'DELETE') return false;
  const isSingleAndOwn = !hasItems && (paths.isOwnAccountPath(tail) || paths.isOwnSessionPath(tail));
  if (namesNoItem && (isSingleAndOwn || paths.isAllCredentialsPath(tail))) return true;
  return isBelowLogin && (paths.mentionsLogin(template) || paths.mentionsSession(template));
}

/** A logout that outlasts the run's own login: it deletes the account, ends all its sessions or replaces its key. */
export function endsMoreThanOneLogin(operation: Operation): boolean {
  const tail = tailOf(operation);
  const deletesAccount = operation.method === 'DELETE' && paths.isOwnAccountPath(tail);
  return deletesAccount || paths.closesOwnAccount(tail) || paths.reachesOtherLogins(operation.template);
}

/** `hasItems` says that its path is that of a collection, as `/sessions` or `/tokens` may be. */
export function beginsSession(operation: Operation, hasItems: boolean): boolean {
  const { method, runner } = operation;
  if (method === 'DELETE' || method === 'PATCH') return false;
  const tail = tailOf(operation);
  const last = paths.lastSegmentOf(tail);
  if (runner?.first) {
    const isOfSession = paths.mentionsSession(method === 'PUT' || hasItems ? last : tail);
    return isOfSession || paths.mentionsLogin(tail) || paths.mentionsSignUp(last);
  }
  if (method !== 'POST' || declares(operation, 202) || isSettingName(paths.lastSegmentOf(tail, 1))) return false;
  const fields = bodyFields(operation).map(({ name }) => name);
  const asksForGrant = fields.includes('grant_type');
  const sendsCredentials = !hasItems && (asksForGrant || fields.map(lastWordOf).some(isPasswordName));
  if (paths.isLoginName(last) || (paths.isSessionName(last) && sendsCredentials)) return true;
  // A part of a name proves nothing: `/smtp-auth` stores the password that it is sent.
  const mayLogIn = paths.holdsLoginCommand(last) || (paths.mentionsSession(last) && sendsCredentials);
  return mayLogIn && (asksForGrant || answerNames(operation).some(paths.carriesSession));
}
