import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'test/**'];

/** Matches an import from one of these folders, by alias or by relative path. */
const folders = (names) => `^(@main/|(\\.\\./)+)(${names.join('|')})(/|$)`;
const ELECTRON = '^electron(-store)?$';
const REACT = '^react(-dom)?(/|$)';
const MAIN = '^(@main|(\\.\\./)+main)/';
const RENDERER = '^(\\.\\./)+renderer/';

function forbid(files, patterns, ignores = []) {
  const message = 'Imports point one way: see docs/architecture.md.';
  return {
    files,
    ignores: [...TESTS, ...ignores],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: patterns.map((regex) => ({ regex, message })) },
      ],
    },
  };
}

const HOSTS = ['shell', 'cli', 'web', 'scripting'];
const ABOVE_PROCEDURES = [...HOSTS, 'engine', 'virtual'];
const ABOVE_CHIPS = [...ABOVE_PROCEDURES, 'procedures', 'jobs'];
const layer = (files, above, ignores) =>
  forbid(files, [ELECTRON, REACT, RENDERER, folders(above)], ignores);

export default defineConfig(
  { ignores: ['out', '.cache', 'test-results', 'dist'] },
  js.configs.recommended,
  { files: ['**/*.{mjs,cjs}', ...TESTS], languageOptions: { globals: globals.node } },
  { files: TESTS, extends: [typescript.configs.recommended] },
  {
    files: ['{shared,main,preload,renderer}/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['shared/tsconfig.json', 'main/tsconfig.json', 'renderer/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      eqeqeq: 'error',
      'no-duplicate-imports': ['error', { allowSeparateTypeImports: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },

  forbid(['shared/**/*.ts'], [ELECTRON, REACT, MAIN, RENDERER, '^node:']),
  forbid(['renderer/**/*.{ts,tsx}'], [ELECTRON, MAIN, '^node:']),
  forbid(['preload/**/*.ts'], [REACT, MAIN, RENDERER, '^node:']),
  forbid(
    ['main/shell/**/*.ts'],
    [REACT, RENDERER, folders(['cli', 'web', 'scripting', 'virtual'])],
  ),
  layer(['main/{cli,web,scripting}/**/*.ts'], ['shell', 'virtual']),
  layer(['main/engine/**/*.ts'], [...HOSTS, 'virtual']),
  // Only the code that opens a connection may know that a board is virtual.
  layer(['main/engine/connection/**/*.ts'], HOSTS),
  layer(['main/virtual/**/*.ts'], [...HOSTS, 'engine', 'procedures']),
  layer(['main/procedures/**/*.ts'], ABOVE_PROCEDURES),
  layer(['main/jobs/**/*.ts'], [...ABOVE_PROCEDURES, 'procedures']),
  layer(['main/{chips,instruments,runs,reports}/**/*.ts'], ABOVE_CHIPS),
  layer(['main/{link,files}/**/*.ts'], [...ABOVE_CHIPS, 'chips', 'instruments', 'runs', 'reports']),
);
