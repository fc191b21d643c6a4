// What a path says about logins, logouts and the caller's own account.
import { commandIn } from './verbs.js';
import { contains, endingsOf, hasWord, isOneOf, plain, wordList, wordsOf, type WordList } from './words.js';

const LOGINS = wordList('login logon signin signon authenticate');
const LOGOUTS = wordList('logout logoff signout signoff');
const SIGN_UPS = wordList('signup register');
const BY_MEANS_OF = wordList('with by via');
const EVERYWHERE = wordList('all everywhere');
const SESSIONS = wordList('session token auth');
const SESSION_NAMES = wordList('session sessions token tokens accesstoken auth');
const OTHER_CREDENTIALS = wordList('apikey secret credential');
const ALL_CREDENTIALS = wordList('sessions tokens accesstokens apikeys');
const OWN_ACCOUNT = wordList('me self account user profile');
const OWN_SESSION = wordList('login auth authentication session token');
const ACCOUNTS_WITH_CURRENT = wordList('user users account accounts');
const SESSIONS_WITH_CURRENT = wordList('session sessions token tokens');
const CLOSES_ACCOUNT = wordList('delete deactivate close disable');
const REVOKES = wordList('revoke invalidate');
const REPLACES = wordList('rotate regenerate reset');

/** The last segment, or the one that lies `back` steps before it. */
export const lastSegmentOf = (path: string, back = 0): string =>
  path
    .split('/')
    .filter(Boolean)
    .at(-1 - back) ?? '';

const opensWith = (text: string, list: WordList): boolean => [...list].some((word) => plain(text).startsWith(word));
const mentions = (path: string, list: WordList): boolean => wordsOf(path).some((word) => contains(word, list));
const endsInOneOf = (path: string, list: WordList, back = 0): boolean => isOneOf(lastSegmentOf(path, back), list);
const endsInCurrent = (path: string, list: WordList): boolean =>
  plain(lastSegmentOf(path)) === 'current' && endsInOneOf(path, list, 1);

/** `user-login` and `login-with-google` are commands, but `login-policies` is a thing. */
function isCommand(segment: string, commands: WordList, sequels: WordList): boolean {
  const rests = [...commands].flatMap((word) =>
    plain(segment.replace(/\.\w+$/, ''))
      .split(word)
      .slice(1),
  );
  return rests.some((rest) => rest === '' || opensWith(rest, sequels));
}

export const mentionsLogin = (path: string): boolean =>
  path.split('/').some((segment) => endingsOf(segment.toLowerCase()).some((ending) => opensWith(ending, LOGINS)));
export const mentionsSession = (path: string): boolean => mentions(path.replace(/author/gi, ''), SESSIONS);
export const mentionsSignUp = (segment: string): boolean => contains(segment, SIGN_UPS);
export const isLoginName = (segment: string): boolean => isOneOf(commandIn(segment), LOGINS);
export const isSessionName = (segment: string): boolean => isOneOf(commandIn(segment), SESSION_NAMES);
export const holdsLoginCommand = (segment: string): boolean => isCommand(segment, LOGINS, BY_MEANS_OF);
/** A property or a header of an answer that hands out a session. */
export const carriesSession = (name: string): boolean => /(token|jwt|session(id)?|setcookie)$/.test(plain(name));

/** Such as `/logout`, `/sign-out-everywhere` and `/logout/all`. */
export function isLogoutPath(path: string): boolean {
  // Every path is asked, and nearly all can be told at a glance.
  if (!/out|off/i.test(path)) return false;
  const isLogout = (back: number): boolean => isCommand(lastSegmentOf(path, back), LOGOUTS, EVERYWHERE);
  return isLogout(0) || (isLogout(1) && opensWith(lastSegmentOf(path), EVERYWHERE));
}

export const isOwnAccountPath = (path: string): boolean =>
  endsInOneOf(path, OWN_ACCOUNT) || endsInCurrent(path, ACCOUNTS_WITH_CURRENT);
export const isOwnSessionPath = (path: string): boolean =>
  endsInOneOf(path, OWN_SESSION) || endsInCurrent(path, SESSIONS_WITH_CURRENT);
export const isAllCredentialsPath = (path: string): boolean => endsInOneOf(path, ALL_CREDENTIALS);

export const closesOwnAccount = (path: string): boolean =>
  endsInOneOf(path, CLOSES_ACCOUNT) && endsInOneOf(path, OWN_ACCOUNT, 1);

export function endsCredential(path: string): boolean {
  const isOfCredential = mentionsSession(path) || contains(path, OTHER_CREDENTIALS);
  return isOfCredential && [REVOKES, REPLACES].some((verbs) => opensWith(lastSegmentOf(path), verbs));
}

export const reachesOtherLogins = (path: string): boolean => hasWord(path, EVERYWHERE) || mentions(path, REPLACES);
