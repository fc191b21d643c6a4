import { Responder } from '../../dist/mock/responder.js';
import { fetchAdapter } from '../../dist/mock/stubs/adapters.js';
import { read } from '../contract/raml/reading.js';

/** A `fetch` for paths, which a contract's mock answers with no server in between. */
export function mockFetch(raml, options) {
  const responder = new Responder([read(raml)], options);
  return fetchAdapter(async (arriving) => {
    const request = await arriving;
    return responder.respond({ ...request, url: request.url.slice(new URL(request.url).origin.length) });
  });
}
