import type { CookieJar } from 'tough-cookie';
import type { ReceivedHeaders } from '../wire/http.js';

/** The run's cookies. The library loads with the first one. */
export class Cookies {
  private jar?: CookieJar;

  async store(url: string, headers: ReceivedHeaders): Promise<void> {
    const { CookieJar } = await import('tough-cookie');
    this.jar ??= new CookieJar(undefined, { looseMode: true });
    for (const line of [headers['set-cookie'] ?? []].flat()) this.jar.setCookieSync(line, url, { ignoreError: true });
  }

  /** The `Cookie` header for a URL. Cookies that the user set in `own` win over stored ones of the same name. */
  header(url: string, own: string | undefined): string | undefined {
    if (!this.jar) return own;
    const ownPairs = own?.split(/;\s*/).filter(Boolean) ?? [];
    const stored = this.jar
      .getCookiesSync(url)
      .filter(({ key }) => !ownPairs.some((pair) => pair.startsWith(`${key}=`)));
    return [...ownPairs, ...stored.map((cookie) => cookie.cookieString())].join('; ') || undefined;
  }
}
