import assert from 'node:assert/strict';
import { runScenario } from '../../support/scenario.js';
import { item, reads, runWithHook } from '../../support/contracts.js';

const TIMED_OUT = /the after hook hook.cjs did not finish within the time-out of 1000 ms/;
const args = ['--timeout', '1000'];

describe('a hook', () => {
  const blocking = {
    throws: ["() => { throw new Error('no token'); }", /the after hook hook.cjs:1 failed: no token/],
    'rejects with no error': ['() => Promise.reject(null)', /failed: null/],
    hangs: ['() => new Promise(() => {})', TIMED_OUT],
    loops: ['() => { for (;;); }', TIMED_OUT],
    'loops after an await': ["async (axios) => { await axios.get('/own'); for (;;); }", TIMED_OUT],
    exits: ['() => process.exit(0)', /failed: it called process.exit\(0\)/],
  };
  for (const [fault, [hook, reason]] of Object.entries(blocking)) {
    it(`that ${fault} errors its case and blocks the rest`, async () => {
      const { caseOf, lines } = await runWithHook(hook, { args, exit: 3 });
      assert.equal(caseOf('POST /login').cause, 'hook');
      assert.match(caseOf('POST /login').reason, reason);
      assert.match(caseOf('GET /a').reason, /^blocked/);
      assert.ok(!lines.includes('GET /a'));
    });
  }

  const stray = {
    'leaves a rejection': "() => void Promise.reject(new Error('late'))",
    'rejects late': "() => void setTimeout(() => Promise.reject(new Error('late')), 150)",
    'throws from a timer': "() => void setTimeout(() => { throw new Error('late'); }, 150)",
    'exits from a timer': "() => void setTimeout(() => process.exit('late'), 150)",
  };
  for (const [fault, hook] of Object.entries(stray)) {
    it(`that ${fault} cannot turn the run green`, async () => {
      const { caseOf } = await runWithHook(hook, { exit: 3 });
      assert.match(caseOf('hooks').reason, /failed outside its call: .*late/);
    });
  }

  it('that leaves a timer and a socket open does not keep the process', async () => {
    const hook = "() => { setInterval(() => {}, 50); require('net').createServer().listen(0, '127.0.0.1'); }";
    assert.equal((await runWithHook(hook, { exit: 0 })).report.summary.passed, 2);
  });

  it('that changes the working folder does not move the reports', async () => {
    const { project } = await runWithHook("() => process.chdir('sub')", { files: { 'sub/file': '' }, exit: 0 });
    assert.deepEqual([project.has('report.json'), project.has('sub/report.json')], [true, false]);
  });

  it('that prints does not spoil a format on standard output', async () => {
    const { stdout, stderr } = await runWithHook("() => console.log('hello')", { args: ['-r', 'json'], exit: 0 });
    assert.equal(JSON.parse(stdout).summary.passed, 2);
    assert.match(stderr, /hello/);
  });

  it('whose interceptor hangs errors the case', async () => {
    const hook = '(axios) => void axios.interceptors.request.use(() => new Promise(() => {}))';
    const { caseOf } = await runWithHook(hook, { args, exit: 3 });
    assert.match(caseOf('GET /a').reason, /an interceptor did not finish/);
  });

  for (const [fault, text] of Object.entries({ hangs: 'await new Promise(() => {});', loops: 'for (;;);' })) {
    it(`whose file ${fault} as it loads stops the run before any request`, async () => {
      const { output, lines } = await runScenario({
        raml: `${reads('a')}    (runner): { before: hook.mjs }\n`,
        files: { 'hook.mjs': text },
        answer: item,
        args,
        exit: 2,
      });
      assert.match(output, /loading the hook hook.mjs did not finish/);
      assert.deepEqual(lines, []);
    });
  }
});
