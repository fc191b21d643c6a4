// Recognises the operations that begin and end a session.
import type { Operation } from '../../contract/model/contract.js';
import { bodyFields } from './declared.js';
import { isPasswordName } from '../names/words.js';

const LOGIN = /(^|[^a-z])(log[-_]?[io]n|sign[-_]?(in|on)|authenticate)/i;
const SESSION = /session|token|auth(?!or)/i;
const SIGN_UP = /sign[-_]?up|register/i;
/** `/login-policies` and `/logout-url` are things. */
const ENDS_IN_LOGIN = /(log[-_]?[io]n|sign[-_]?(in|on)|authenticate)([-_]?(with|by|via)[\w-]+)?(\.\w+)?\/?$/i;
const LOGOUT = /(log|sign)[-_]?(out|off)([-_/]?(all|everywhere)[\w-]*)?(\.\w+)?\/?$/i;
const ENDS_ACCOUNT = /\/(me|self|account|user|profile)\/(delete|deactivate|close|disable)\/?$/i;
const ALL_CREDENTIALS = /\/(sessions|(access[-_]?)?tokens|api[-_]?keys)\/?$/i;
const CREDENTIAL = /token|session|api[-_]?key|secret|credential|auth(?!or)/i;
const ENDS_CREDENTIAL = /\/(revoke|invalidate|rotate|regenerate|reset)[\w-]*\/?$/i;
const OWN_SESSION =
  /\/(me|self|account|user|profile|login|auth|authentication|session|token|(sessions?|tokens?|users?|accounts?)\/current)\/?$/i;

/** The part of a path that follows its last parameter. */
const tailOf = ({ template }: Operation): string => template.slice(template.lastIndexOf('}') + 1);

/** Whether it ends the credentials that it is sent with, or their account. */
export function endsSession(operation: Operation, isBelowLogin: boolean, isCollection: boolean): boolean {
  const { method, template } = operation;
  if (LOGOUT.test(tailOf(operation))) return method !== 'OPTIONS';
  if (ENDS_ACCOUNT.test(template) && method !== 'GET') return true;
  if (method === 'POST') return !template.includes('{') && CREDENTIAL.test(template) && ENDS_CREDENTIAL.test(template);
  if (method !== 'DELETE') return false;
  const isOwn =
    !template.includes('{') && ((OWN_SESSION.test(template) && !isCollection) || ALL_CREDENTIALS.test(template));
  return isOwn || (isBelowLogin && (LOGIN.test(template) || SESSION.test(template)));
}

/** A logout that outlasts the run's own login: it deletes the account, ends all its sessions or replaces its key. */
export function endsMoreThanOneLogin({ method, template }: Operation): boolean {
  return (
    ENDS_ACCOUNT.test(template) ||
    /[^a-z](all|everywhere)\b|[a-z]All\b|rotate|regenerate|reset/.test(template) ||
    (method === 'DELETE' && /\/(me|self|account|user|profile|(users?|accounts?)\/current)\/?$/i.test(template))
  );
}

/** `hasItems` says that its path is that of a collection, as `/sessions` or `/tokens` may be. */
export function beginsSession(operation: Operation, hasItems: boolean): boolean {
  const { method, runner } = operation;
  const tail = tailOf(operation);
  if (method === 'DELETE' || method === 'PATCH') return false;
  const last = /[^/]*\/?$/.exec(tail)![0];
  if (runner?.first) {
    return LOGIN.test(tail) || SIGN_UP.test(last) || SESSION.test(method === 'PUT' || hasItems ? last : tail);
  }
  if (method !== 'POST') return false;
  const hasPassword = bodyFields(operation).some(({ name }) => isPasswordName(name) || name === 'grant_type');
  return ENDS_IN_LOGIN.test(last) || (SESSION.test(last) && hasPassword && !hasItems);
}
