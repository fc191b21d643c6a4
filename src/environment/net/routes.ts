// How to reach an origin: directly or through a proxy, with or without TLS.
import fs from 'node:fs';
import http from 'node:http';
import type https from 'node:https';
import { isIP } from 'node:net';
import type tls from 'node:tls';
import type * as ProxyAgents from 'https-proxy-agent';
import type { NetworkSettings } from '../config/settings.js';
import { authorizationIn, type Variables } from '../config/target.js';
import { messageOf, SetupError } from '../../base/data/problem.js';
import { onFile } from '../../base/system/files.js';
import { requireLibrary } from '../../base/system/libraries.js';
import { proxyFor, withoutBrackets } from './proxy.js';

export interface Route {
  readonly request: typeof http.request;
  readonly options: https.RequestOptions & { agent: http.Agent };
  /** What messages call the other end. */
  readonly peer: string;
  /** A plain HTTP proxy takes the whole URL as its path, and headers of its own. */
  readonly proxied?: { readonly proxy: URL; readonly prefix: string; readonly headers: Record<string, string> };
}

function readTlsOptions({ ca, cert, key, insecure }: NetworkSettings): tls.ConnectionOptions {
  const read = (flag: string, file: string): string => {
    const pem = onFile(`read the ${flag} file ${file}`, () => fs.readFileSync(file, 'utf8'));
    if (!pem.includes('-----BEGIN ')) throw new SetupError(`the ${flag} file ${file} is not in PEM format`);
    return pem;
  };
  const options: tls.ConnectionOptions = insecure ? { rejectUnauthorized: false } : {};
  if (key && !cert) throw new SetupError('--key needs --cert');
  if (!ca && !cert) return options;
  const { rootCertificates, createSecureContext } = requireLibrary('node:tls') as typeof tls;
  const files = {
    ca: ca ? [...rootCertificates, read('--ca', ca)] : undefined,
    cert: cert && read('--cert', cert),
    key: cert && read('--key', key ?? cert),
  };
  try {
    return { ...options, secureContext: createSecureContext(files) };
  } catch (error) {
    throw new SetupError(`the client certificate cannot be used with its key: ${messageOf(error)}`);
  }
}

export class Routes {
  private readonly known = new Map<string, Route>();
  private readonly tls: tls.ConnectionOptions;

  constructor(
    private readonly settings: NetworkSettings,
    private readonly variables: Variables,
  ) {
    this.tls = readTlsOptions(settings);
  }

  to(origin: string, proxy = this.settings.proxy): Route {
    const key = proxy === undefined ? origin : `${origin} ${proxy}`;
    if (!this.known.has(key)) this.known.set(key, this.create(new URL(origin), proxy));
    return this.known.get(key)!;
  }

  close(): void {
    for (const { options } of this.known.values()) options.agent.destroy();
  }

  private create(url: URL, configured: string | false | undefined): Route {
    const proxy = proxyFor(url, this.variables, configured);
    const peer = proxy ? `${url.origin} through the proxy ${proxy.origin}` : url.origin;
    const isTunnelled = proxy !== undefined && url.protocol === 'https:';
    const { protocol, hostname, port } = proxy && !isTunnelled ? proxy : url;
    const isSecure = protocol === 'https:';
    const library = isSecure ? (requireLibrary('node:https') as typeof http) : http;
    const host = withoutBrackets(hostname);
    const agent = isTunnelled
      ? this.tunnel(proxy, host)
      : new library.Agent({ keepAlive: true, ...(isSecure && this.tls) });
    const defaultPort = isSecure ? 443 : 80;
    const options = { protocol, host, port: port || defaultPort, defaultPort, agent, ...(isSecure && this.tls) };
    if (!proxy || isTunnelled) return { request: library.request, options, peer };

    const headers: Record<string, string> = { Host: url.host };
    if (proxy.username) headers['Proxy-Authorization'] = authorizationIn(proxy);
    // Node.js would check the proxy's certificate against the Host header.
    const servername = isIP(host) ? '' : host;
    return {
      request: library.request,
      options: { ...options, servername },
      peer,
      proxied: { proxy, prefix: url.origin, headers },
    };
  }

  private tunnel(proxy: URL, host: string): http.Agent {
    const { HttpsProxyAgent } = requireLibrary('https-proxy-agent') as typeof ProxyAgents;
    const { checkServerIdentity } = requireLibrary('node:tls') as typeof tls;
    const agent = new HttpsProxyAgent(proxy, { keepAlive: true, ...this.tls });
    // The constructor's options hold only as far as the proxy, and the agent forgets a host that is an IP address.
    const toTarget: tls.ConnectionOptions = {
      ...this.tls,
      ...(isIP(host) && { checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate) }),
    };
    Object.assign(agent.options, toTarget);
    return agent;
  }
}
