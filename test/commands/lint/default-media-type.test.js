import { assertExit, runCommand } from '../../support/command.js';
import { createProject } from '../../support/project.js';

describe('lint --strict of a default media type with a parameter', () => {
  for (const [mediaType, key, exit] of [
    ['application/json; charset=utf-8', 'type', 0],
    ['[application/vnd.a+json;version=2]', 'type', 0],
    ['application/json; charset', 'type', 1],
    ['application/json; charset=utf-8', 'nonsense/json', 1],
  ]) {
    it(`ends with ${exit} for ${mediaType} and a body with ${key}`, async () => {
      const raml = `#%RAML 1.0\ntitle: T\nmediaType: ${mediaType}\n/a: { post: { body: { ${key}: string } } }\n`;
      const { root } = createProject({ 'api.raml': raml });
      assertExit(await runCommand(['lint', '--strict', 'api.raml'], { cwd: root }), exit);
    });
  }
});
