const SECRET_WORD =
  /authorization|cookie|token|passw(or)?d|passphrase|secret|credential|session_?id|^(x_)?client_?id$|signature|api_?key|(^|_)(pass|pwd|pin|otp|jwt|auth|bearer|sid|csrf|xsrf)(_|$)|(^|_)(key|session)$/;
/** These describe a secret and are none themselves. */
const ABOUT_A_SECRET =
  /_(type|url|uri|endpoint|expiry|expires|expires_in|expires_at|ttl|count|length|method)$|^access_control_/;

/** Whether a header, parameter, property or variable of this name holds a secret. */
export function isSecretName(name: string): boolean {
  const words = name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[^A-Za-z\d]+/g, '_')
    .toLowerCase();
  return SECRET_WORD.test(words) && !ABOUT_A_SECRET.test(words);
}

/** As `isSecretName`, for a property that may lie in a secret one, as in `"token": { "value": … }`. */
export function holdsSecret(name: string, isInsideSecret: boolean): boolean {
  return isSecretName(name) || (isInsideSecret && name === 'value');
}

/** A quick test that spares most bodies the search for secret fields. */
export const MAY_HOLD_SECRETS =
  /auth|client[-_]?id|cookie|token|pass|secret|credential|session|signature|key|pwd|otp|jwt|bearer|[cx]srf|(?<![a-z])(pin|sid)(?![a-z])/i;
