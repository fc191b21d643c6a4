import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { defuseCommands } from '../../../dist/results/report/workflow-commands.js';
import { reads } from '../../support/contracts.js';
import { createProject, raml10 } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { anyReport, render } from './arbitrary-reports.js';
import { readWorkflowCommands } from './readers.js';

const args = ['-r', 'github'];

describe('the github reporter', () => {
  it('annotates the line at fault once, by its path in the workspace, and appends a summary', async () => {
    const project = createProject({ 'summary.md': 'earlier\n' });
    const { stdout } = await runScenario({
      project,
      raml: `${raml10('types: { Item: !include "a,b/item.raml" }\n')}${reads('a', 'b').split('name?: string\n')[1]}`,
      files: { 'a,b/item.raml': '#%RAML 1.0 DataType\nproperties:\n  id: integer\n' },
      answer: json({ id: '50%0A' }),
      args,
      env: { GITHUB_WORKSPACE: path.dirname(project.root), GITHUB_STEP_SUMMARY: project.path('summary.md') },
      exit: 1,
    });
    assert.deepEqual(readWorkflowCommands(stdout), [
      {
        name: 'error',
        file: `${path.basename(project.root)}/a,b/item.raml`,
        line: '3',
        col: '7',
        title: 'GET /a and 1 other case',
        message: ['a', 'b'].map((name) => `GET /${name}: body /id: expected integer, got "50%0A"`).join('\n'),
      },
    ]);
    assert.match(stdout, /FAIL 0 passed, 2 failed/);
    assert.match(
      project.read('summary.md'),
      /^earlier\n\n## ❌ FAIL.*0 passed, 2 failed.*### Causes\n\n- [^\n]*in 2 cases[^\n]*`GET \/a`/s,
    );
  });

  it('makes a known failure a notice, names no file outside the workspace, and outlives a lost summary', async () => {
    const { stdout } = await runScenario({
      raml: reads('a'),
      answer: reply(500),
      args: [...args, '--baseline', 'known.json', '--update-baseline'],
      env: { GITHUB_WORKSPACE: createProject().root, GITHUB_STEP_SUMMARY: 'gone/summary.md' },
      exit: 0,
    });
    const [notice, warning, ...others] = readWorkflowCommands(stdout);
    assert.deepEqual([notice.name, notice.file, others], ['notice', undefined, []]);
    assert.match(warning.message, /cannot write the step summary/);
  });

  for (const format of ['pretty', 'tap', 'junit', 'json']) {
    it(`obeys no server, beside ${format} in the log`, async () => {
      const forged = 'x\n::warning::forged\n \u200b::warning::forged\r::warning::forged ##[warning]forged';
      const { stdout, stderr } = await runScenario({
        raml: reads('a', 'b'),
        answer: ({ path }) => (path === '/a' ? reply(500, forged) : json({ id: forged })),
        args: [...args, '-r', format],
        exit: 1,
      });
      const log = `${stdout}\n${stderr}`;
      assert.deepEqual(
        readWorkflowCommands(log.replaceAll('\u200b', '')).map(({ name }) => name),
        ['error', 'error'],
      );
      assert.doesNotMatch(log, /##\[/);
      if (format === 'json') assert.equal(JSON.parse(stdout).cases[0].response.body.text, forged);
    });
  }

  it('keeps any text inside its annotation, and out of the Markdown', () => {
    const project = createProject();
    const variables = { GITHUB_STEP_SUMMARY: project.path('summary.md') };
    return holds(
      fc.asyncProperty(anyReport, async (report) => {
        project.write('summary.md', '');
        const log = await render('github', report, { variables });
        for (const { name, ...properties } of readWorkflowCommands(log)) {
          assert.match(name, /^(error|warning|notice)$/);
          assert.deepEqual(Object.keys(properties), ['title', 'message']);
        }
        assert.equal(readWorkflowCommands(log).length, log.split('\n').length - 1);
        assert.ok(report.exitCode === 0 || log.startsWith('::error '));
        assert.deepEqual(readWorkflowCommands(defuseCommands(await render('pretty', report))), []);
        const page = new MarkdownIt({ html: true, linkify: true }).render(project.read('summary.md'));
        assert.doesNotMatch(page, /<(?!\/?(h2|h3|p|strong|code|ul|li|br)>)/);
      }),
      100,
    );
  });
});
