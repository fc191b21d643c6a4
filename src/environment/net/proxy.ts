import { BlockList, isIP } from 'node:net';
import type { Variables } from '../config/target.js';
import { SetupError } from '../../base/data/problem.js';

export function isLoopback(hostname: string): boolean {
  return /^((.*\.)?localhost\.?|127(\.\d{1,3}){3}|0\.0\.0\.0|\[?::1\]?|\[?::ffff:(127\.[\d.]+|7f[\da-f]{2}:[\da-f]+)\]?)$/i.test(
    hostname,
  );
}

/** A URL writes an IPv6 address in brackets. */
export const withoutBrackets = (hostname: string): string => hostname.replace(/^\[|\]$/g, '');

/** Whether `entry` is an address, or a range such as 10.0.0.0/8, that holds `address`. */
function isInRange(address: string, entry: string): boolean {
  const family = isIP(address);
  const longest = family === 6 ? 128 : 32;
  const [, network = '', bits = longest] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
  if (family === 0 || isIP(network) !== family || Number(bits) > longest) return false;
  const type = family === 6 ? 'ipv6' : 'ipv4';
  const range = new BlockList();
  range.addSubnet(network, Number(bits), type);
  return range.check(address, type);
}

function isExempt({ hostname, port, protocol }: URL, noProxy: string): boolean {
  return noProxy
    .toLowerCase()
    .split(/[,\s]+/)
    .filter(Boolean)
    .some((entry) => {
      if (isInRange(withoutBrackets(hostname), entry)) return true;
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
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy)) {
    throw new SetupError(`the proxy "${written.replace(/[^/]*@/, '')}" is not an http or https URL`);
  }
  return new URL(proxy);
}
