import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { loadContractSync } from '../../../dist/contract/raml/load.js';
import { repository } from '../../support/project.js';

const marked = (parameters) => parameters.map(([name, required]) => (required ? name : `${name}?`)).sort();

function ownView(file) {
  const names = (parameters) => marked(parameters.map(({ name, required }) => [name, required]));
  const mediaTypes = (bodies) => bodies.map(({ mediaType }) => mediaType).sort();
  return loadContractSync(file, repository).operations.map((operation) => [
    operation.key,
    {
      query: names(operation.queryParameters),
      headers: names(operation.headers),
      bodies: mediaTypes(operation.bodies),
      responses: Object.fromEntries(
        operation.responses.map(({ status, headers, bodies }) => [status, [names(headers), mediaTypes(bodies)]]),
      ),
      schemes: operation.securedBy.map(({ scheme }) => scheme.name),
    },
  ]);
}

function parsersView(file) {
  const parser = createRequire(import.meta.url)('raml-1-parser');
  const names = (parameters) => marked(parameters.map((parameter) => [parameter.name(), parameter.required()]));
  const api = parser.loadApiSync(path.join(repository, file)).expand();
  // It leaves a body that relies on the default media type under the name "body".
  const mediaTypes = (bodies) =>
    bodies
      .flatMap((body) => (body.name() === 'body' ? api.mediaType().map((type) => type.value()) : body.name()))
      .sort();
  return api.allResources().flatMap((resource) =>
    resource.methods().map((method) => [
      `${method.method().toUpperCase()} ${resource.completeRelativeUri()}`,
      {
        query: names(method.queryParameters()),
        headers: names(method.headers()),
        bodies: mediaTypes(method.body()),
        responses: Object.fromEntries(
          method
            .responses()
            .map((response) => [response.code().value(), [names(response.headers()), mediaTypes(response.body())]]),
        ),
        schemes: method.securedBy().flatMap((use) => use?.securitySchemeName() ?? []),
      },
    ]),
  );
}

describe('raml-1-parser sees the same operations, parameters, bodies and responses', () => {
  for (const file of ['raml/api.raml', 'test/fixtures/library-1.0.raml', 'test/fixtures/library-0.8.raml']) {
    it(`in ${file}`, () => {
      const own = ownView(file);
      assert.ok(own.length >= 3);
      assert.deepEqual(Object.fromEntries(own), Object.fromEntries(parsersView(file)));
    });
  }
});
