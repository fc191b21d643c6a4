import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder of src may import only from the folders before it.
const layers = [
  'contract',
  'system',
  'text',
  'schema',
  'raml',
  'values',
  'wire',
  'check',
  'config',
  'secrets',
  'plan',
  'net',
  'mock',
  'stubs',
  'run',
  'report',
  'lint',
  'docs',
  'console',
  'har',
  'init',
  'scaffold',
  'cli',
  'library',
];

const importDirection = layers.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+((${layers.slice(index + 1).join('|')})/|index\\.js$)`,
            message: `Imports point toward contract; src/${layer} comes earlier in the flow.`,
          },
          ...(layer === 'cli' ? [] : [{ regex: '^(node:)?process$', message: 'Only src/cli touches process.' }]),
        ],
      },
    ],
  },
}));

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
    ignores: ['src/cli/**'],
    rules: { 'no-restricted-globals': ['error', { name: 'process', message: 'Only src/cli touches process.' }] },
  },
  importDirection,
);
