import type { CookieJar } from 'tough-cookie';
import { requireLibrary } from '../../base/system/libraries.js';
import type { ReceivedHeaders } from '../../contract/wire/http.js';

/** The run's cookies. The library loads with the first one. */
export class Cookies {
  private jar?: CookieJar;

  store(url: string, headers: ReceivedHeaders): void {
    if (headers['set-cookie'] === undefined) return;
    this.jar ??= new (requireLibrary('tough-cookie') as { CookieJar: typeof CookieJar }).CookieJar(undefined, {
      looseMode: true,
    });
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
