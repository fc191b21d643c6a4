import { plain, remembering, wordsOf } from './words.js';

const SECRET_WORD =
  /authori[sz]ation|authentication|cookie|token|passw(or)?d|passphrase|secret|credential|session_?id|^(x_)?client_?id$|signature|(api|access|private|subscription)_?key|(^|_)(pass|pwd|pin|otp|jwt|auth|bearer|sid|csrf|xsrf)(_|$)|(^|_)(key|session)$|^(sig|cv[vc]2?|card_?number|code_?verifier|client_?assertion|saml_?response|\w*sessid|pw|hmac)$/;
/** These describe a secret, or are keys of another kind. */
const NO_SECRET =
  /_(type|url|uri|endpoint|expiry|expires|expires_in|expires_at|ttl|count|length|method)$|^access_control_|(^|_)(sort|partition|primary|foreign|public|cache|routing|row|group|lookup|range|order)_key$/;
/** What a client says about itself or its request, which opens nothing. */
const ORDINARY =
  /^(accept|content|user_agent$|origin$|referer$|host$|cache_control$|prefer$|pragma$)|(^|_)(version|lang|language|locale|timezone|region|format|limit|size|requested_with|(request|correlation|trace)_id)$/;

const wordsIn = (name: string): string => wordsOf(name).join('_');

/** Whether a header, parameter, property or variable of this name holds a secret. */
export const isSecretName = remembering((name): boolean => {
  const words = wordsIn(name);
  return (SECRET_WORD.test(words) || SECRET_WORD.test(plain(name))) && !NO_SECRET.test(words);
});

/** Such as `key` or `projectKey`: nothing but that last word speaks for a secret. */
export const isBareKeyName = (name: string): boolean => {
  const words = wordsIn(name);
  const opensSomething = /session|licen[sc]e|reset|activat|invit|confirm|verif|crypt|sign|master|admin|app_|client/;
  return /(^|_)key$/.test(words) && !SECRET_WORD.test(`${words}_`) && !opensSomething.test(words);
};

export const isOrdinaryName = (name: string): boolean => ORDINARY.test(wordsIn(name)) && !isSecretName(name);

/** Under a secret's name, as in `tokens: { access }`, these hold the secret itself. */
export const isInnerSecretName = (name: string): boolean => /^(value|access|refresh|raw|plain(text)?)$/i.test(name);

/** A quick test that spares most bodies the search for secret fields. */
export const MAY_HOLD_SECRETS =
  /auth|client[-_]?(id|assert)|cookie|token|pass|secret|credential|sess|signature|key|pwd|otp|jwt|bearer|[cx]srf|verifier|(?<![a-z])(pin|sid)(?![a-z])/i;
