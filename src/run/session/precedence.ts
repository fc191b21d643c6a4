// Which value a header or query parameter gets when several sources have one. From weakest to strongest:
// the contract, `auth`, the defaults (environment, -H and hooks), then `values` and the case's `before` hook.
import type { Operation } from '../../contract/model/contract.js';
import { valuesEqual } from '../../base/data/value.js';
import { acceptHeader } from '../../contract/wire/address.js';
import type { Input, PlannedRequest } from '../cases/case.js';
import { deleteHeader, headerKey, setHeader } from '../../contract/wire/http.js';
import { parseFields, toHeaderText } from '../../contract/wire/parameters.js';
import type { Credential } from './credentials.js';
import type { HookRequest } from './hook-request.js';

export interface Defaults {
  readonly headers: Readonly<Record<string, string>>;
  readonly parameters: Readonly<Record<string, unknown>>;
}

const isChosenByUser = (input: Input): boolean =>
  input.isPinned === true || input.source === 'values' || input.source === 'captured';

/** The request without what the defaults override, and with the credential. */
export function applyPrecedence(
  { operation, planned, request }: { operation: Operation; planned: PlannedRequest; request: HookRequest },
  credential: Credential | undefined,
  defaults: Defaults,
): HookRequest {
  const [headers, params] = [{ ...request.headers }, { ...request.params }];

  function yieldsHeader(name: string): boolean {
    const value = request.headers[headerKey(request.headers, name) ?? ''];
    const input = planned.headers.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (value === undefined) return true;
    if (input) return !isChosenByUser(input) && toHeaderText(input.value) === value;
    // Only our own Content-Type has the right boundary.
    return /^accept$/i.test(name)
      ? value === acceptHeader(operation)
      : /^content-type$/i.test(name) && !value.startsWith('multipart/');
  }

  function yieldsParameter(name: string): boolean {
    const input = planned.query.find((each) => each.name === name);
    return (
      request.params[name] === undefined ||
      (input !== undefined && !isChosenByUser(input) && valuesEqual(input.value, request.params[name]))
    );
  }

  const schemeHeaders = operation.securedBy.flatMap(({ scheme }) => scheme.headers.map(({ name }) => name));
  if (credential ?? ['authorization', ...schemeHeaders].some((name) => headerKey(defaults.headers, name))) {
    for (const { name, isStandIn } of planned.headers) if (isStandIn && yieldsHeader(name)) deleteHeader(headers, name);
    for (const { name, isStandIn } of planned.query) if (isStandIn && yieldsParameter(name)) delete params[name];
  }
  for (const [name, value] of Object.entries(credential?.headers ?? {})) {
    if (yieldsHeader(name)) setHeader(headers, name, value);
  }
  for (const [name, value] of Object.entries(credential?.query ?? {})) if (yieldsParameter(name)) params[name] = value;
  for (const name of Object.keys(defaults.headers)) if (yieldsHeader(name)) deleteHeader(headers, name);
  for (const name of Object.keys(defaults.parameters)) if (yieldsParameter(name)) delete params[name];
  // A resource's name may hold a query of its own.
  for (const name of parseFields(String(request.url).split('?')[1] ?? '').keys()) delete params[name];
  return { ...request, headers, params };
}
