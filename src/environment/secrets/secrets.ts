import type { Contract } from '../../contract/model/contract.js';
import { lazy } from '../../base/system/libraries.js';
import { isClientId, MAY_PROVE_CALLER, provesCaller } from '../../inference/names/clients.js';
import { isIdName, isOneOf } from '../../inference/names/words.js';
import { clientReferenceNames } from './client-references.js';
import { maskFields, REDACTED } from './fields.js';
import { PREFIX_LENGTH, SecretFinder } from './finder.js';
import { basicPasswordOf, isMissingToken, isPlainWord, looksRandom, maskLooks } from './looks.js';
import * as names from '../../inference/names/secrets.js';
import { credentialNames, itemKeyNames, publicWords } from './vocabulary.js';

export { REDACTED };

/** Anything shorter would also mask ordinary words and numbers; such a secret is masked by its name alone. */
const SHORTEST = PREFIX_LENGTH;
const SHORTEST_SEEN = 6;
/** Secrets seen in responses are kept up to this number, those seen longest ago going first. */
const MOST_SEEN = 2000;
const LONGEST = 16_384;

/** Knows the run's secrets and takes them out of text. */
export class Secrets {
  private readonly given = new Set<string>();
  private readonly seen = new Set<string>();
  private readonly finder = new SecretFinder();

  private readonly credentials: ReadonlySet<string>;
  private readonly itemKeys: ReadonlySet<string>;
  private readonly clientReferences: ReadonlySet<string>;
  private readonly words: () => ReadonlySet<string>;

  /** The contracts' schemes say what is a secret whatever its name, and their own names are never masked. */
  constructor(
    readonly areShown = false,
    contracts: readonly Contract[] = [],
  ) {
    this.credentials = credentialNames(contracts);
    this.itemKeys = itemKeyNames(contracts);
    this.clientReferences = clientReferenceNames(contracts);
    this.words = lazy(() => publicWords(contracts));
  }

  /** A quick test on names and values, which spares most messages the search for secrets. */
  mayBeIn(text: string): boolean {
    if (names.MAY_HOLD_SECRETS.test(text)) return true;
    const lowered = this.credentials.size > 0 ? text.toLowerCase() : '';
    return lowered !== '' && [...this.credentials].some((name) => lowered.includes(name));
  }

  /** A secret of the user's. */
  add(secret: unknown, into = this.given): void {
    if (typeof secret !== 'string' && typeof secret !== 'number' && typeof secret !== 'bigint') return;
    const text = String(secret);
    const isUsable = text.length >= (into === this.seen ? SHORTEST_SEEN : SHORTEST) && text.length <= LONGEST;
    // An example password of "password" must not blank that word in every message.
    if (!isUsable || isMissingToken(text) || /^(password|secret|token|string|true|false)$/i.test(text)) return;
    // The copy frees the body that a slice of it would keep alive.
    const kept = structuredClone(text);
    if (!into.delete(kept)) this.finder.add(kept);
    if (into.add(kept).size <= MOST_SEEN || into !== this.seen) return;
    const oldest = into.values().next().value!;
    into.delete(oldest);
    this.finder.remove(oldest);
  }

  /** A header's value, and the secrets inside it: the token after its scheme, a Basic password, each cookie. */
  addHeader(name: string, value: string, into = this.given): void {
    if (/^(set-)?cookie$/i.test(name)) {
      const cookies = value.split(';').slice(0, /^set/i.test(name) ? 1 : undefined);
      for (const cookie of cookies) this.add(cookie.slice(cookie.indexOf('=') + 1).trim(), this.seen);
      return;
    }
    const hasScheme = /authorization$/i.test(name) || /^(bearer|basic|token|jwt) /i.test(value);
    const [, scheme, token = value] = (hasScheme && /^([\w-]+) +(.+)$/.exec(value)) || [];
    this.add(token, into);
    if (scheme?.toLowerCase() === 'basic') this.add(basicPasswordOf(token), into);
  }

  /** Whatever stands under a secret's name in headers, parameters or a body, and `Bearer …` under any name. */
  addNamed(data: unknown, origin: 'given' | 'seen', name = '', isSecret = false, isInside = false): void {
    if (Array.isArray(data)) for (const item of data) this.addNamed(item, origin, name, isSecret, isInside);
    else if (typeof data === 'object' && data !== null) {
      for (const [key, item] of Object.entries(data)) {
        const isCredential = this.clientReferences.has(key) && provesCaller(Object.keys(data));
        this.addNamed(item, origin, key, isCredential || this.holds(key, isSecret), isSecret);
      }
    } else if (typeof data !== 'string') {
      if (isSecret) this.add(data, this[origin]);
    } else if (isSecret) {
      // Many APIs call an ordinary value a key.
      if (origin === 'given' || !/^key$/i.test(name) || !isPlainWord(data)) this.addHeader(name, data, this[origin]);
    } else if (
      /^Bearer \S+$/.test(data) ||
      ((this.itemKeys.has(name) || (isInside && !isIdName(name))) && looksRandom(data))
    ) {
      this.addHeader(name, data, this[origin]);
    }
  }

  /** Those of an environment. `variables` are the environment variables that went into it. */
  addConfigured({
    headers,
    values,
    auth,
    variables,
  }: Record<'headers' | 'values' | 'auth', object> & { readonly variables: ReadonlyMap<string, string> }): void {
    this.addNamed([headers, values, auth], 'given');
    for (const [name, value] of Object.entries(headers)) if (this.clientReferences.has(name)) this.add(value);
    for (const [name, value] of variables) if (names.isSecretName(name)) this.add(value);
  }

  /** A header or parameter that a hook sets for all requests, unless it is plainly no secret. */
  addDefault(name: string, value: unknown): void {
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
    const isOrdinary = names.isOrdinaryName(name) || /^(v?\d{1,4}([.-]\d+)*|true|false)$/.test(text);
    if (this.holds(name) || !isOrdinary) this.addHeader(name, text);
  }

  /** The answer to a login holds a credential, under whatever name. */
  addGranted(data: unknown, name = ''): void {
    if (typeof data === 'object' && data !== null) {
      for (const [key, item] of Object.entries(data)) this.addGranted(item, Array.isArray(data) ? name : key);
    } else if (typeof data === 'string' && !isIdName(name) && !names.describesGrant(name)) {
      const isOpaque = /^[\w.~+/=%|-]{12,}$/.test(data.trim()) && !/^\/|^\d{4}-\d\d-\d\d/.test(data);
      if (isOpaque || names.isInnerSecretName(name) || /^ticket$/i.test(name)) this.add(data.trim(), this.seen);
    }
  }

  /** An authorization code or a ticket travels in a redirect. */
  addRedirect(location: string): void {
    for (const [name, value] of new URLSearchParams(location.replace(/^[^?#]*/, '').replace(/[?#]/g, '&'))) {
      if (isOneOf(name, names.SECRETS_IN_REDIRECT) || this.holds(name)) this.add(value, this.seen);
    }
  }

  /** Masks by value and by look. */
  readonly mask = (text: string): string => (this.areShown ? text : this.maskUnknown(this.maskKnown(text)));

  maskKnown(text: string): string {
    let [masked, copied] = ['', 0];
    for (const [start, end] of this.finder.find(text).sort(([a], [b]) => a - b)) {
      if (this.liesInName(text, start, end)) continue;
      if (start >= copied) masked += text.slice(copied, start) + REDACTED;
      copied = Math.max(copied, end);
    }
    return masked + text.slice(copied);
  }

  protected maskUnknown(text: string): string {
    return maskLooks(text, REDACTED);
  }

  private liesInName(text: string, start: number, end: number): boolean {
    const before = /[\p{L}\d_-]*$/u.exec(text.slice(Math.max(0, start - 80), start))![0];
    const after = /^[\p{L}\d_-]*/u.exec(text.slice(end, end + 80))![0];
    return end - start < 80 && this.words().has(before + text.slice(start, end) + after);
  }

  private readonly holds = (name: string, isInsideSecret = false): boolean =>
    (names.isSecretName(name) && !this.itemKeys.has(name) && !this.clientReferences.has(name)) ||
    this.credentials.has(name.toLowerCase()) ||
    (isInsideSecret && names.isInnerSecretName(name));

  /** In a header, or beside its secret, a client's id is a credential whatever it is in the contract's bodies. */
  private readonly holdsAsCredential = (name: string): boolean =>
    this.holds(name) || (this.clientReferences.size > 0 && isClientId(name));

  /** Masks by value and by name. */
  maskDocument(text: string): string {
    if (this.areShown) return text;
    const showsCredentials = this.clientReferences.size > 0 && MAY_PROVE_CALLER.test(text);
    return maskFields(this.mask(text), showsCredentials ? this.holdsAsCredential : this.holds);
  }

  hides(name: string, isInsideSecret = false): boolean {
    return !this.areShown && this.holds(name, isInsideSecret);
  }

  maskHeaders(headers: Readonly<Record<string, string | readonly string[] | undefined>>): Record<string, string> {
    const masked = Object.entries(headers).map(([name, value = '']) => {
      const text = [value].flat().join(', ');
      const isHidden = !this.areShown && this.holdsAsCredential(name);
      const shown = isHidden && !isMissingToken(text) ? REDACTED : this.maskDocument(text);
      return [
        name,
        this.hides('authorization') && !isMissingToken(text)
          ? shown.replace(/^(Bearer) \S+$/i, `$1 ${REDACTED}`)
          : shown,
      ] as const;
    });
    return Object.fromEntries(masked);
  }
}
