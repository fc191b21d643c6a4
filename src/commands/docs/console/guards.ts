// What keeps the console from being a way to anything but the declared operations of the configured hosts.
import type { IncomingHttpHeaders } from 'node:http';
import type { Operation } from '../../../contract/model/contract.js';
import { fillPath } from '../../../contract/wire/address.js';
import type { Input, PlannedRequest } from '../../../run/cases/case.js';
import { isHeaderName } from '../../../contract/wire/http.js';
import { toText } from '../../../contract/wire/parameters.js';
import { Refusal } from './refusal.js';

export function isLoopbackAddress(address: string): boolean {
  return address === '::1' || /^(::ffff:)?127(\.\d+){3}$/.test(address);
}

/** Any other name may be another site's, which its DNS points at this machine. The port may be that of a tunnel. */
export function isLoopbackHost(host: string | undefined): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i.test(host ?? '');
}

/** Browsers send `Origin` with every POST, and no page can forge it. */
export function refuseOtherPages({ origin, host }: IncomingHttpHeaders, isBoundToLoopback: boolean): void {
  if (isBoundToLoopback && !isLoopbackHost(host)) {
    throw new Refusal('the console sends requests only for a page opened at localhost or a loopback address', 403);
  }
  if (host === undefined || (origin !== `http://${host}` && origin !== `https://${host}`)) {
    throw new Refusal('the console sends requests only for its own page', 403);
  }
}

/** These frame a request, or say where it goes. */
export function isSetByConsole(header: string): boolean {
  return /^(host|connection|content-length|transfer-encoding|te|trailer|upgrade|expect|keep-alive|proxy-.*)$/i.test(
    header,
  );
}

/** Servers and gateways take another method, path or host from these. */
const REROUTING = /^(x-(http-)?method(-override)?|x-(original|rewrite)-ur[il]|x-forwarded-.*|forwarded|_method)$/i;

export function refuseRerouting(operation: Operation, { headers, query }: PlannedRequest): void {
  const declared = [...operation.headers, ...operation.queryParameters].map(({ name }) => name.toLowerCase());
  for (const { name } of headers) if (!isHeaderName(name)) throw new Refusal(`"${name}" is not a header name`);
  const found = [...headers, ...query].find(
    ({ name }) => REROUTING.test(name) && !declared.includes(name.toLowerCase()),
  );
  if (found) {
    throw new Refusal(`${found.name} could lead to another operation, and ${operation.key} does not declare it`);
  }
}

/** As a server may read a path: decoded once or several times, with a backslash for a slash. */
function segmentsOf(path: string): string[] {
  const decoded = path.replace(/%(?:25)*([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return decoded.split(/[/\\]/);
}

/** A value must stay in its place in the path. `mayHoldSlashes` picks those that the contract or the config gave. */
export function refuseEscapes(
  template: string,
  uri: readonly Input[],
  mayHoldSlashes: (input: Input) => boolean,
): void {
  for (const input of uri) {
    const isSegment = template.includes(`{${input.name}}`) && !mayHoldSlashes(input);
    if (isSegment && segmentsOf(toText(input.value)).length > 1) {
      throw new Refusal(`${input.name} cannot hold a slash: a server might read it as another path`);
    }
  }
  const blank = uri.find(({ name, value }) => value === '' && `${template}/`.includes(`/{${name}}/`));
  if (blank) throw new Refusal(`${blank.name} needs a value`);
  const path = fillPath(template, uri);
  const countEmpty = (text: string): number => text.split('/').filter((segment) => segment === '').length;
  // Servers drop what follows a semicolon, and some trim blanks.
  const hasDots = segmentsOf(path).some((segment) => /^\s*\.{1,2}\s*([;\0]|$)/.test(segment));
  if (hasDots || countEmpty(path) > countEmpty(template)) {
    throw new Refusal(`the path would leave ${template}: a segment cannot be empty, "." or ".."`);
  }
}
