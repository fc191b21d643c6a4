import assert from 'node:assert/strict';
import fc from 'fast-check';
import { run } from '../../dist/index.js';
import { BODIES, contractsWith } from '../support/arbitraries.js';
import { createProject } from '../support/project.js';
import { holds } from '../support/properties.js';

describe('the runner and the mock', () => {
  for (const [format, bodies] of Object.entries(BODIES)) {
    it(`agree on any generated contract with ${format} bodies, probes included`, () => {
      const project = createProject();
      return holds(
        fc.asyncProperty(contractsWith(bodies), fc.nat(), async (raml, seed) => {
          project.write('api.raml', raml);
          const report = await run({
            cwd: project.root,
            file: 'api.raml',
            variables: {},
            probe: true,
            strict: true,
            seed,
          });
          const bad = report.cases.filter(({ outcome }) => outcome === 'failed' || outcome === 'errored');
          assert.deepEqual(
            bad.map(({ id, reason, violations, response, curl }) => [
              id,
              reason ?? violations[0].message,
              response?.body?.text,
              curl,
            ]),
            [],
          );
          assert.deepEqual(
            report.cases.flatMap(({ warnings }) => warnings.filter(({ message }) => /not checked/.test(message))),
            [],
          );
          assert.equal(report.coverage.operations.covered, 5);
        }),
        20,
      );
    });
  }
});
