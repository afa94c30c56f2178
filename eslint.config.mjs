import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import typescript from 'typescript-eslint';

const adapters = readdirSync(new URL('src/adapters', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== 'shared')
  .map((entry) => entry.name);

/** Forbids `files` to import from the named sibling folders and packages. */
function boundary(files, folders, packages = []) {
  const message = 'Imports point one way: cli → server → core ← adapters → storage.';
  const regex = `^(\\.\\./)+(${folders.join('|')})(/|$)`;
  return {
    files: [files],
    rules: {
      'no-restricted-imports': ['error', { paths: packages, patterns: [{ regex, message }] }],
    },
  };
}

const aboveAdapters = ['cli', 'runtime', 'server', 'gateway', 'core/cache'];

export default defineConfig(
  { ignores: ['dist', 'coverage', 'data', '.cache', '**/*.generated.ts', 'examples/*/dist'] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      curly: ['error', 'multi-line'],
      eqeqeq: 'error',
    },
  },
  {
    files: ['{test,bench,examples,scripts}/**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  boundary(
    'src/core/**',
    ['cli', 'gateway', 'runtime', 'server', 'adapters', 'storage'],
    ['express'],
  ),
  boundary('src/server/**', ['cli', 'gateway', 'runtime', 'adapters', 'storage']),
  boundary('src/storage/**', [...aboveAdapters, 'adapters'], ['express']),
  boundary('src/adapters/shared/**', [...aboveAdapters, ...adapters], ['express']),
  adapters.map((name) =>
    boundary(
      `src/adapters/${name}/**`,
      [...aboveAdapters, ...adapters.filter((other) => other !== name)],
      ['express'],
    ),
  ),
);
