// Applies the `auth` of an environment.
import type { AuthSettings } from '../../environment/config/settings.js';
import { basicAuthorization } from '../../environment/config/target.js';
import type { Operation, SecurityScheme } from '../../contract/model/contract.js';
import { SetupError } from '../../base/data/problem.js';
import type { Client } from '../../environment/net/client.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import { didYouMean } from '../../base/text/suggest.js';
import { toHeaderText } from '../../contract/wire/parameters.js';
import { TokenSource } from './oauth.js';

export interface Credential {
  readonly headers: Record<string, string>;
  readonly query: Record<string, string>;
  /** Set for an OAuth token: gives the credential to try after a 401. */
  readonly renew?: () => Promise<Credential>;
}

/** A token goes where the scheme says, if it names one place other than Authorization; else it is a bearer token. */
function placeToken(token: string, { type, headers, queryParameters }: SecurityScheme): Credential {
  const isCustom = type === 'Pass Through' || type.startsWith('x-');
  const [header, query] = [headers[0]?.name, queryParameters[0]?.name];
  if (isCustom && header !== undefined && !headers.some(({ name }) => /^authorization$/i.test(name))) {
    return { headers: { [header]: token }, query: {} };
  }
  if (isCustom && header === undefined && query !== undefined) return { headers: {}, query: { [query]: token } };
  return { headers: { Authorization: /^\w+ \S/.test(token) ? token : `Bearer ${token}` }, query: {} };
}

export class Credentials {
  private readonly sources = new Map<SecurityScheme, (refused?: string) => Promise<Credential>>();

  constructor(
    auth: Readonly<Record<string, AuthSettings>>,
    schemes: readonly SecurityScheme[],
    run: { origin: string; client: Client; secrets: Secrets },
  ) {
    for (const [name, settings] of Object.entries(auth)) {
      // A library's prefix may be left out.
      const named = schemes.filter((scheme) => scheme.name === name || scheme.name.endsWith(`.${name}`));
      const names = schemes.map((scheme) => scheme.name);
      if (named.length === 0) {
        throw new SetupError(
          `auth names "${name}", which is no security scheme of the contract; it has ${names.join(', ') || 'none'}${didYouMean(name, names)}`,
        );
      }
      const { token, username, password = '', clientSecret, tokenUrl, headers = {}, query = {} } = settings;
      if (tokenUrl === undefined && (settings.clientId ?? clientSecret ?? settings.grant) !== undefined) {
        throw new SetupError(`auth "${name}" needs a tokenUrl: the one in the contract is never contacted`);
      }
      for (const secret of [token, password, clientSecret, ...Object.values(query)]) run.secrets.add(secret);
      for (const [header, value] of Object.entries(headers)) run.secrets.addHeader(header, String(value));
      const tokens = tokenUrl === undefined ? undefined : new TokenSource(name, settings, run);
      const asText = (values: object): Record<string, string> =>
        Object.fromEntries(Object.entries(values).map(([key, value]) => [key, toHeaderText(String(value))]));

      for (const scheme of named) {
        const source = async (refused?: string): Promise<Credential> => {
          const access = (await tokens?.accessToken(refused)) ?? token;
          const basic: Record<string, string> =
            username === undefined ? {} : { Authorization: basicAuthorization(username, password) };
          const own = access === undefined ? { headers: basic, query: {} } : placeToken(toHeaderText(access), scheme);
          return {
            headers: { ...own.headers, ...asText(headers) },
            query: { ...own.query, ...asText(query) },
            renew: tokens && (() => source(access)),
          };
        };
        this.sources.set(scheme, source);
      }
    }
  }

  /** That of the first of the operation's schemes that has one. */
  for({ securedBy }: Operation): Promise<Credential> | undefined {
    return securedBy.map(({ scheme }) => this.sources.get(scheme)).find(Boolean)?.();
  }
}
