import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The layers of src-main. Each may import only those before it. docs/architecture.md lists them too. */
export const layers = [
  'messages',
  'layout',
  'source',
  'decode',
  'jobs',
  'struct',
  'c-import',
  'formats',
  'node',
  'importers',
  'query',
  'export',
  'store',
  'protocol',
  'worker',
  'document',
  'app',
  'cli',
];

const noElectron = { regex: '^electron(/|$)', message: 'Only src-main/app imports Electron.' };
const noNode = { regex: '^node:', message: 'This code also runs where there is no Node.' };

function restrictImports(files, patterns) {
  return { files, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

function layerRule(layer, index) {
  const isFile = layer === 'protocol';
  const later = {
    regex: `^${isFile ? '\\./' : '(\\.\\./)+'}(${[...layers.slice(index + 1), 'src-renderer'].join('|')})(/|$)`,
    message: `${layer} may import only the layers before it: ${layers.join(', ')}.`,
  };
  return restrictImports(
    [isFile ? 'src-main/protocol.ts' : `src-main/${layer}/**`],
    [later, ...(layer === 'app' ? [] : [noElectron]), ...(['messages', 'layout'].includes(layer) ? [noNode] : [])],
  );
}

export default defineConfig(
  globalIgnores(['out', 'dist', 'build', 'test-results']),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  svelte.configs.prettier,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['src-renderer/**', 'tests/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src-main/**/*.ts', 'src-renderer/**/*.{ts,svelte}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['tests/unit/**', 'tests/e2e/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['skipIf', 'runIf'].map((property) => ({
          property,
          message: 'CI fails on a skip with no reason. Use `needs` from tests/support/needs.ts.',
        })),
      ],
    },
  },
  // AssemblyScript has true 64-bit literals, and no loose equality.
  { files: ['src-main/export/kernel/**'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
  layers.map(layerRule),
  restrictImports(
    ['src-main/index.ts'],
    [noElectron, { regex: '^\\./(app|cli)/', message: 'The library stands alone.' }],
  ),
  restrictImports(
    ['src-renderer/**'],
    [
      noElectron,
      noNode,
      { regex: 'src-main/(?!protocol$)', message: 'The renderer knows src-main only through protocol.ts.' },
      { regex: 'src-main/protocol$', allowTypeImports: true, message: 'The renderer imports only types.' },
    ],
  ),
);
