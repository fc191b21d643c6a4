import type { Variables } from '../config/target.js';
import { SetupError } from '../contract/problem.js';

export function isLoopback(hostname: string): boolean {
  return /^((.*\.)?localhost\.?|127(\.\d{1,3}){3}|0\.0\.0\.0|\[?::1\]?|\[?::ffff:(127\.[\d.]+|7f[\da-f]{2}:[\da-f]+)\]?)$/i.test(
    hostname,
  );
}

function isExempt({ hostname, port, protocol }: URL, noProxy: string): boolean {
  return noProxy
    .toLowerCase()
    .split(/[,\s]+/)
    .filter(Boolean)
    .some((entry) => {
      const [, host = '', onlyPort] = /^(.*?)(?::(\d+))?$/.exec(entry)!;
      const domain = host.replace(/^\*?\./, '');
      const portMatches = onlyPort === undefined || onlyPort === (port || (protocol === 'https:' ? '443' : '80'));
      return entry === '*' || (portMatches && (hostname === domain || hostname.endsWith(`.${domain}`)));
    });
}

/** The proxy for a URL, by the variables that curl reads. `configured` replaces them. Loopback never has one. */
export function proxyFor(url: URL, variables: Variables, configured?: string | false): URL | undefined {
  if (configured === false || isLoopback(url.hostname)) return undefined;
  const read = (name: string): string | undefined => variables[name] || variables[name.toUpperCase()] || undefined;
  const written =
    configured ??
    (isExempt(url, read('no_proxy') ?? '')
      ? undefined
      : (read(`${url.protocol.slice(0, -1)}_proxy`) ?? read('all_proxy')));
  if (!written) return undefined;
  const proxy = written.includes('://') ? written : `http://${written}`;
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy))
    throw new SetupError(`the proxy "${written.replace(/[^/]*@/, '')}" is not an http or https URL`);
  return new URL(proxy);
}
