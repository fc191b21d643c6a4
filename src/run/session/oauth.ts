// OAuth 2.0 client-credentials and password grants, as in RFC 6749.
import type { AuthSettings } from '../../environment/config/settings.js';
import { basicAuthorization } from '../../environment/config/target.js';
import { percentEncode } from '../../contract/model/path-template.js';
import { SetupError } from '../../base/data/problem.js';
import { isObject, type Value, type ValueObject } from '../../base/data/value.js';
import type { Client } from '../../environment/net/client.js';
import { NetworkError } from '../../environment/net/network-error.js';
import type { Secrets } from '../../environment/secrets/secrets.js';
import { tryParseJson } from '../../base/text/json.js';
import { truncate } from '../../base/text/printable.js';
import { encodeFields, toText } from '../../contract/wire/parameters.js';

interface Token {
  readonly access: string;
  readonly refresh?: string;
  readonly renewAt: number;
}

/** The token endpoint gave no token. Nothing that needs one can run. */
export class TokenError extends Error {
  constructor(
    message: string,
    readonly isRefusal: boolean,
    /** The `error` of the answer. */
    readonly error?: Value,
  ) {
    super(message);
  }
}

export class TokenSource {
  private readonly url: URL;
  private token?: Promise<Token>;

  constructor(
    private readonly name: string,
    private readonly settings: AuthSettings,
    private readonly run: { readonly origin: string; readonly client: Client; readonly secrets: Secrets },
  ) {
    const { tokenUrl = '' } = settings;
    if (!/^(https?:\/\/|\/(?!\/))/i.test(tokenUrl) || !URL.canParse(tokenUrl, run.origin)) {
      throw new SetupError(`the tokenUrl of auth "${name}" must be a URL, or a path on the target`);
    }
    this.url = new URL(tokenUrl, run.origin);
  }

  /** A token that is still good. `refused` is one that the server has turned down. Concurrent cases share one request. */
  async accessToken(refused?: string): Promise<string> {
    if (!this.token) return (await (this.token = this.grant())).access;
    const current = this.token;
    const token = await current;
    if (token.access !== refused && performance.now() < token.renewAt) return token.access;
    if (this.token === current) this.token = this.renew(token);
    return (await this.token).access;
  }

  private async renew({ refresh }: Token): Promise<Token> {
    if (refresh === undefined) return this.grant();
    const renewed = await this.request({ grant_type: 'refresh_token', refresh_token: refresh }).catch(() =>
      this.grant(),
    );
    return { ...renewed, refresh: renewed.refresh ?? refresh };
  }

  private grant(): Promise<Token> {
    const {
      username,
      password = '',
      scope,
      grant = username === undefined ? 'client_credentials' : 'password',
    } = this.settings;
    const user: ValueObject = grant === 'password' ? { username: username ?? '', password } : {};
    return this.request({
      grant_type: grant,
      ...user,
      ...(scope !== undefined && { scope: [scope].flat().join(' ') }),
    });
  }

  /** The client signs in with Basic, which every server must accept, and in the form for those that do not. */
  private async request(form: ValueObject, usesBasic = this.settings.clientSecret !== undefined): Promise<Token> {
    const { clientId, clientSecret } = this.settings;
    const { client, secrets } = this.run;
    const headers: Record<string, string> = {
      'Content-Type': 'application/x-www-form-urlencoded',
      Accept: 'application/json',
    };
    if (usesBasic) {
      headers.Authorization = basicAuthorization(percentEncode(clientId ?? ''), percentEncode(clientSecret ?? ''));
    }
    const body = Buffer.from(
      encodeFields(Object.entries(usesBasic ? form : { ...form, client_id: clientId, client_secret: clientSecret })),
    );
    const { origin, pathname, search } = this.url;
    const failure = `no token for auth "${this.name}" from ${origin}${pathname}`;
    const { response } = await client
      .send({ method: 'POST', origin, path: pathname + search, headers, body })
      .catch((error: unknown) => {
        throw error instanceof NetworkError && error.fault !== 'interrupted'
          ? new TokenError(`${failure}: ${error.message}`, false)
          : error;
      });
    const parsed = tryParseJson(response.body.toString());
    const {
      access_token: access,
      refresh_token: refresh,
      expires_in: seconds,
      error,
      error_description: description,
    } = isObject(parsed) ? parsed : ({} as ValueObject);
    const isRefusal = response.status >= 400 && response.status < 500;
    const mayBeAboutBasic =
      error === undefined ||
      error === 'invalid_client' ||
      error === 'invalid_request' ||
      error === 'unauthorized_client';
    if (response.status >= 300 || typeof access !== 'string') {
      const cause = [error, description].flatMap((text) => (text ? truncate(toText(text), 300) : [])).join(': ');
      const refusal = new TokenError(
        `${failure}: it answered ${response.status}${cause ? ` (${cause})` : ' with no access_token'}`,
        isRefusal,
        error,
      );
      if (!isRefusal || !usesBasic || !mayBeAboutBasic) throw refusal;
      // A server that wants Basic calls the second try an unknown client, which says less than its first answer.
      return this.request(form, false).catch((second: unknown) => {
        throw second instanceof TokenError && second.error === 'invalid_client' && error !== undefined
          ? refusal
          : second;
      });
    }
    secrets.add(access);
    secrets.add(refresh);
    const lifeMs = Number(seconds) > 0 ? Number(seconds) * 1000 : Infinity;
    return {
      access,
      refresh: typeof refresh === 'string' ? refresh : undefined,
      renewAt: performance.now() + lifeMs - Math.min(lifeMs / 5, 30_000),
    };
  }
}
