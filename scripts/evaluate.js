import { build } from 'esbuild';
import { ROOT } from './prepare.js';

/** Leaves out what is loaded on first use, which is most of the code. @type {import('esbuild').Plugin} */
const DECLARATIONS_ONLY = {
  name: 'declarations-only',
  setup: (bundle) =>
    bundle.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === 'dynamic-import' ? { path, external: true } : null,
    ),
};

/** Runs a module of the sources, and gives its exports. @param {string} contents */
export async function evaluate(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    tsconfigRaw: { compilerOptions: { baseUrl: ROOT, paths: { '$lib/*': ['src/lib/*'] } } },
    bundle: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    write: false,
    logLevel: 'error',
    plugins: [DECLARATIONS_ONLY],
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}
