import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder may import only from those before it in its list. docs/architecture.md gives each one's job.
const wings = ['base', 'contract', 'inference', 'environment', 'mock', 'results', 'run', 'commands'];
const rooms = {
  base: ['data', 'system', 'text'],
  contract: ['model', 'schema', 'wire', 'raml', 'check'],
  inference: ['names', 'records', 'refusals', 'values', 'resources'],
  environment: ['config', 'host', 'secrets', 'net'],
  run: ['cases', 'probes', 'plan', 'session'],
  commands: ['plan', 'diff', 'lint', 'docs', 'har', 'traffic'],
};
// The two ways in. Each may import every wing, but not the other.
const entrances = ['cli', 'library'];
const touchesProcess = ['environment/host', 'cli'];
const processMessage = 'Only src/environment/host and src/cli touch process.';

const after = (list, name) => list.slice(list.indexOf(name) + 1);

/** What a file that lies `depth` folders below `src/WING/ROOM`, or else below `src/WING`, may not import. */
function forbiddenImports(wing, room, depth) {
  const up = (count) => `^(\\.\\./){${count}}`;
  const later = [...(wings.includes(wing) ? after(wings, wing) : []), ...entrances].filter((other) => other !== wing);
  const laterRooms = room ? after(rooms[wing], room) : [];
  const folder = room ? `${wing}/${room}` : wing;
  const message = `src/${folder} comes earlier in the order of imports.`;
  const patterns = [
    { regex: `${up(depth + (room ? 2 : 1))}((${later.join('|')})/|index\\.js$)`, message },
    ...(laterRooms.length > 0 ? [{ regex: `${up(depth + 1)}(${laterRooms.join('|')})/`, message }] : []),
    ...(touchesProcess.includes(folder) ? [] : [{ regex: '^(node:)?process$', message: processMessage }]),
  ];
  return {
    files: [`src/${folder}/${'*/'.repeat(depth)}*`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

const importDirection = [...wings, ...entrances].flatMap((wing) =>
  [undefined, ...(rooms[wing] ?? [])].flatMap((room) => [0, 1, 2].map((depth) => forbiddenImports(wing, room, depth))),
);

export default typescript.config(
  { ignores: ['dist', 'reports', 'test/fixtures'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { curly: ['error', 'multi-line'], eqeqeq: 'error', 'prefer-const': 'error' },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**'],
    ignores: touchesProcess.map((folder) => `src/${folder}/**`),
    rules: { 'no-restricted-globals': ['error', { name: 'process', message: processMessage }] },
  },
  importDirection,
  {
    files: ['src/run/**'],
    ignores: ['src/run/safety/gate.ts', 'src/run/session/session.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...[
          'TSAsExpression > TSTypeReference[typeName.name="Passed"]',
          'Identifier[name=/^send(ForUser|ThroughAxios)$/]',
        ].map((selector) => ({ selector, message: 'A run sends only what has passed src/run/safety/gate.ts.' })),
      ],
    },
  },
);
