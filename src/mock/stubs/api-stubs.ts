import type { AxiosAdapter } from 'axios';
import type { Contract } from '../../contract/model/contract.js';
import { axiosAdapter, fetchAdapter } from './adapters.js';
import { StubRegistry, type StubbedResponse } from './registry.js';

export interface Stubbing {
  /** Answers with the contract's example for a declared status. */
  thenRespondWith(status: number, exampleName?: string): ApiStubs;
  /** Answers with headers and a body of the test's own. The status must still be declared. */
  thenRespond(response: StubbedResponse): ApiStubs;
}

type When = Record<
  `when${'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS'}`,
  (url: string) => Stubbing
>;

export interface ApiStubs extends When {
  /** Answers every request that has no stub of its own as the mock server would, validation included. */
  stubAll(): ApiStubs;
  /** Throws where a stub was never requested, or a request had no stub. */
  verifyNoPendingRequests(): void;
  /** For `axios.create({ adapter })`. */
  readonly adapter: AxiosAdapter;
  readonly fetch: typeof fetch;
}

export function createStubs(contract: Contract, isStateful = false): ApiStubs {
  const registry = new StubRegistry(contract, isStateful);
  const when =
    (method: string) =>
    (url: string): Stubbing => {
      const expected = registry.expect(method, url);
      return {
        thenRespondWith: (status, exampleName) => (expected.with(status, exampleName), stubs),
        thenRespond: (response) => (expected.custom(response), stubs),
      };
    };
  const stubs: ApiStubs = {
    whenGET: when('GET'),
    whenHEAD: when('HEAD'),
    whenPOST: when('POST'),
    whenPUT: when('PUT'),
    whenPATCH: when('PATCH'),
    whenDELETE: when('DELETE'),
    whenOPTIONS: when('OPTIONS'),
    stubAll: () => ((registry.answersAll = true), stubs),
    verifyNoPendingRequests: () => registry.verify(),
    adapter: axiosAdapter((request) => registry.respond(request)),
    fetch: fetchAdapter((request) => registry.respond(request)),
  };
  return stubs;
}
