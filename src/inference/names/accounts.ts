// The names that show a request to be about the user's own account.
import { wordList } from './words.js';

export const USER_NAMES = wordList(
  'user username userid login loginname loginid mail email mailaddress emailaddress account accountname name identifier identity',
);
/** Under a path such as `/me/password`, these hold the new password. */
export const NEW_VALUE_NAMES = wordList('new value newvalue secret');
export const SESSION_PARTS = wordList('token session');
/** Such a logout cannot be sent twice, unlike the DELETE of one token. */
export const SIGN_OUT_ENDINGS = wordList('out off logout logoff signout signoff');

export const isAccountPath = (path: string): boolean => /passw|\/(me|self|account|profile|user|credential)/i.test(path);

export const isPasswordResetPath = (path: string): boolean =>
  /passw[a-z]*[-_/]?(reset|change|recover)|(reset|change|set)[-_]?passw/i.test(path);
