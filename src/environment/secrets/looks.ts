// What marks a value as a secret, or as none, whatever its name.

/** JSON Web Tokens, private keys, the keys of well-known services, credentials after a scheme, and those in a URL. */
const SECRET_LOOKS = [
  /(?<![\w-])eyJ[\w-]{4,}\.[\w-]{2,}(\.[\w-]*)*/g,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[^]*?(-----END [A-Z ]+-----|$)/g,
  /\b([sr]k_(live|test)_|gh[opsu]_|github_pat_|glpat-|xox[abp]-|AKIA|AIza)[\w-]{12,}/g,
  /(?<=\b(Bearer|Basic) )(?!Auth|error_|resource_)(?=[a-z]*[^a-z\s])[\w.~+/-]{12,}=*/g,
  /(?<=:\/\/[^\s/:@]{0,100}:)[^\s/@]+(?=@)/g,
];
const MAY_LOOK_SECRET = /eyJ|-----|k_|gh._|pat|xox|AKIA|AIza|Bearer|Basic|@/;

export const maskLooks = (text: string, mark: string): string =>
  MAY_LOOK_SECRET.test(text) ? SECRET_LOOKS.reduce((rest, look) => rest.replace(look, mark), text) : text;

export const WITH_SCHEME = /^((?:Bearer|Basic|Digest|Token|JWT|ApiKey|Key|Bot|OAuth|SSWS) )(.+)$/i;

/** Such a word is no secret as a path segment or a property name, even if it is also somebody's password. */
export const isPlainWord = (text: string): boolean => /^[A-Za-z]{0,10}$/.test(text);

export function looksRandom(text: string): boolean {
  return /^[\w.~+/=%:-]{16,}$/.test(text) && /\d/.test(text) && !/^\d{4}-\d\d-\d\d|:\/\//.test(text);
}

/** A token that never arrived. Showing that is the diagnosis. */
export const isMissingToken = (text: string): boolean =>
  /^(Bearer|Basic|Token|JWT)? ?(undefined|null|NaN|\[object \w+\])?$/i.test(text.trim());

/** The password in the token of Basic authentication. */
export function basicPasswordOf(token: string): string {
  const pair = Buffer.from(token, 'base64').toString();
  return pair.slice(pair.indexOf(':') + 1);
}
