// `clientId` names an OAuth client, which is a credential, or an item of `/clients`, which is not.
import { holdsLoginCommand, isSessionName, lastSegmentOf } from './sessions.js';
import { hasWord, isOneOf, wordList } from './words.js';

const CLIENT_IDS = wordList('clientid');
const CLIENT_COLLECTIONS = wordList('client clients');
const BESIDE_A_CREDENTIAL = wordList(`clientsecret secret clientassertion granttype responsetype redirecturi
  codeverifier refreshtoken`);
const GRANT_WORDS = wordList('oauth oauth2 oidc token tokens authorize');

export const isClientId = (name: string): boolean => isOneOf(name, CLIENT_IDS);

export const namesClients = (segment: string): boolean => isOneOf(segment, CLIENT_COLLECTIONS);

/** Whether a client's id among inputs of these names is there to prove who calls. */
export const provesCaller = (names: readonly string[]): boolean =>
  names.some((name) => isOneOf(name, BESIDE_A_CREDENTIAL));

/** The same of text that cannot be parsed. */
export const MAY_PROVE_CALLER = /client[-_]?(secret|assertion)|grant[-_]?type/i;

/** Such a path logs in or hands out tokens. */
export function grantsAccess(path: string): boolean {
  const last = lastSegmentOf(path);
  return holdsLoginCommand(last) || isSessionName(last) || hasWord(path, GRANT_WORDS);
}
