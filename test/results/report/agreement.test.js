import assert from 'node:assert/strict';
import fc from 'fast-check';
import { printable } from '../../../dist/base/text/printable.js';
import { holds } from '../../support/properties.js';
import { runScenario } from '../../support/scenario.js';
import { json, reply } from '../../support/server.js';
import { reads } from '../../support/contracts.js';
import { anyReport, anyText, render } from './arbitrary-reports.js';
import { readJunit, readTap } from './readers.js';

const ELEMENTS = { failed: 'failure', errored: 'error', skipped: 'skipped' };

function assertAgreement(exitCode, texts) {
  const [report, tap, junit] = [JSON.parse(texts.json), readTap(texts.tap), readJunit(texts.junit)];
  const { cases, summary } = report;
  const { passed, failed, errored, skipped } = summary;
  assert.equal(report.exitCode, exitCode);
  assert.equal(passed + failed + errored + skipped, cases.length);
  assert.equal(exitCode === 0, failed + errored === 0 && (passed > 0 || cases.some(({ known }) => known)));
  assert.equal(exitCode === 1, failed > 0);

  assert.deepEqual([tap.ok, tap.extra], [exitCode === 0, []]);
  assert.ok(exitCode === 2 && errored === 0 ? tap.bailout : tap.plan.end === cases.length);
  assert.deepEqual(
    tap.points.map(({ ok, skip, todo, diag }) =>
      skip || todo ? 'skipped' : ok ? 'passed' : { fail: 'failed', error: 'errored' }[diag.severity],
    ),
    cases.map(({ outcome }) => outcome),
  );
  cases.forEach(({ outcome, response }, index) => {
    if (outcome === 'failed') assert.equal(tap.points[index].diag.response, response?.body?.text);
  });

  for (const [name, count] of Object.entries({ tests: cases.length, failures: failed, errors: errored, skipped })) {
    assert.equal(Number(junit.totals[name]), count);
    assert.equal(
      junit.suites.reduce((sum, suite) => sum + Number(suite[name]), 0),
      count,
    );
  }
  assert.deepEqual(
    junit.cases.map(({ name, element }) => `${name} ${element}`).sort(),
    cases.map(({ id, outcome }) => `${printable(id)} ${ELEMENTS[outcome]}`).sort(),
  );
}

describe('the exit code, TAP, JUnit and JSON', () => {
  it('parse and agree for any mix of outcomes and any text', () =>
    holds(
      fc.asyncProperty(anyReport, async (report) => {
        const texts = {};
        for (const name of ['json', 'tap', 'junit']) texts[name] = await render(name, report);
        assert.deepEqual(JSON.parse(texts.json), JSON.parse(JSON.stringify(report)));
        assertAgreement(report.exitCode, texts);
      }),
    ));

  it('agree in real runs, whatever the server says', () => {
    const answers = {
      passed: (text) => json({ id: 1, name: text }),
      failed: (text) => json({ id: text, [text]: text }),
      refused: (text) => reply(500, text),
      errored: (text, res) => void res.socket.end(`no ${text}`),
    };
    const plans = fc.array(fc.tuple(fc.constantFrom(...Object.keys(answers)), anyText), { minLength: 1, maxLength: 6 });
    return holds(
      fc.asyncProperty(plans, async (plan) => {
        const { code, stdout, project } = await runScenario({
          raml: reads(...plan.keys()),
          answer: ({ path }, res) => answers[plan[path.slice(1)][0]](plan[path.slice(1)][1], res),
          args: ['-r', 'tap', '-r', 'junit=r.xml'],
        });
        assertAgreement(code, { json: project.read('report.json'), tap: stdout, junit: project.read('r.xml') });
      }),
      6,
    );
  });
});
