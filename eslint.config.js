import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

// A layer may import only the layers after it. docs/architecture.md gives the reasons.
const LAYERS = [
  'routes',
  'lib/editor',
  'node',
  'lib/storage',
  'lib/remote',
  'lib/look',
  'lib/workers',
  'lib/transforms',
  'lib/actions',
  'lib/formats',
  'lib/engine',
  'lib/model',
  'lib/data',
];
const FIRST_PORTABLE_LAYER = LAYERS.indexOf('lib/remote');
const PLATFORM_GLOBALS = [
  'window',
  'document',
  'navigator',
  'indexedDB',
  'localStorage',
  'process',
  'Buffer',
];

function layerRules(layer, depth) {
  const above = LAYERS.slice(0, depth).map((name) => name.replace('lib/', ''));
  const patterns = [{ regex: '^\\.\\./.*\\blib/', message: 'Import another layer as $lib/….' }];
  if (above.length > 0) {
    patterns.push({
      regex: `^(\\$lib/|(\\.\\./)+)(${above.join('|')})(/|$)`,
      message: 'Imports point down the list of layers only.',
    });
  }
  if (layer !== 'node') patterns.push({ regex: '^node:', message: 'Only src/node may use Node.' });
  if (depth > LAYERS.indexOf('lib/editor')) {
    patterns.push({ regex: 'svelte|^\\$app/', message: 'Only the editor may use Svelte.' });
  }
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(depth >= FIRST_PORTABLE_LAYER ? PLATFORM_GLOBALS : [])],
    },
  };
}

export default ts.config(
  { ignores: ['dist', '.svelte-kit', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  svelte.configs.prettier,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  { files: ['src/**/*.ts'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  // The editor's state is immutable: a plain Map is built, then stored whole in $state.raw or $derived.
  { rules: { 'svelte/prefer-svelte-reactivity': 'off' } },
  LAYERS.map(layerRules),
);
