// Reports as plain data, for testing the formats without a run.
import fc from 'fast-check';
import { REPORTERS } from '../../../dist/results/report/formats.js';
import { exitCodeOf, summarise } from '../../../dist/results/results.js';

const SYNTAX = [
  ...['\nok 99 - forged\n', '\nBail out!', ' # SKIP', '# TODO', '\\', '\n  ...\n', '---', ' {', '# time=1ms', '1..1'],
  ...[']]>', '</failure>', '<script>', '&amp;', '"', "'", '`', '|', ',', '%0A'],
  ...['\n::error::forged', '::stop-commands::x', '##[error]forged'],
  ...['\0', '\r', '\t', '\x1b[2J', '\x85', '\x9b', '\u2028', '\u202e', '\ud800', '\ufeff', '\uffff'],
];
export const anyText = fc.string({
  unit: fc.oneof(fc.constantFrom(...SYNTAX), fc.string({ unit: 'binary', maxLength: 3 })),
});

const at = fc.record({ file: anyText, line: fc.integer({ min: 1, max: 9 }), column: fc.constant(1) });
const warnings = fc.array(fc.record({ message: anyText, at }), { maxLength: 2 });
const violations = (known) =>
  fc.array(
    fc.record({
      part: fc.constantFrom('body', 'status'),
      place: anyText,
      message: anyText,
      expected: anyText,
      actual: anyText,
      at,
      known,
    }),
    { minLength: 1, maxLength: 3 },
  );
const evidence = {
  hint: anyText,
  curl: anyText,
  response: anyText.map((text) => ({ status: 200, headers: { a: text }, body: { text, bytes: 1, marks: [] } })),
};
const result = (outcome, more) =>
  fc.record({
    id: anyText,
    method: fc.constant('GET'),
    resource: anyText.map((text) => `/${text}`),
    outcome: fc.constant(outcome),
    durationMs: fc.nat(2000),
    violations: fc.constant([]),
    warnings,
    at,
    ...more,
  });
const anyCase = fc.oneof(
  result('passed'),
  result('failed', { violations: violations(fc.constant(undefined)), ...evidence }),
  result('errored', { reason: anyText, cause: fc.constantFrom('setup', 'connection', 'timeout', 'hook') }),
  result('skipped', { reason: anyText }),
  result('skipped', {
    reason: anyText,
    known: fc.constant(true),
    violations: violations(fc.constant(true)),
    ...evidence,
  }),
);

export function reportOf(cases, more) {
  const none = { covered: 0, total: 0, missing: [] };
  return {
    version: 1,
    title: 'Test',
    target: { url: 'http://localhost', isMock: false },
    startedAt: '2026-01-01T00:00:00.000Z',
    warnings: [],
    exitCode: exitCodeOf(cases, false),
    durationMs: 1,
    summary: summarise(cases),
    cases,
    coverage: {
      operations: { ...none, percent: 0 },
      statuses: none,
      parameters: none,
      uncheckedItems: [],
      byOperation: [],
    },
    leftovers: [],
    ...more,
  };
}

const leftovers = fc.array(fc.record({ url: anyText, createdBy: anyText, reason: anyText }), { maxLength: 1 });
const learned = fc.array(fc.record({ operation: anyText, input: anyText, demand: anyText, at, raml: anyText }), {
  maxLength: 2,
});
export const anyReport = fc
  .tuple(fc.array(anyCase, { minLength: 1, maxLength: 5 }), fc.record({ title: anyText, warnings, leftovers, learned }))
  .map(([cases, more]) => reportOf(cases, more));

/** What a reporter writes for the events of a run that ends in `report`. */
export async function render(name, report, context) {
  let text = '';
  const write = (chunk) => (text += chunk);
  const defaults = { write, hasColor: false, files: [], mask: (line) => line, variables: {}, cwd: '/' };
  const handle = (await REPORTERS[name]())({ ...defaults, ...context });
  const total = report.cases.length;
  handle({ type: 'start', total, ...report });
  report.cases.forEach((result, index) => {
    handle({ type: 'progress', done: index + 1, total });
    handle({ type: 'case', result });
  });
  handle({ type: 'end', report });
  return text;
}
