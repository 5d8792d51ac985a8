// Compiles assembly/ into src/lib/data/simd/binary.ts. That file is committed, so that no other build waits for this one.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail, ROOT } from './prepare.js';

export const BINARY_PATH = join(ROOT, 'src/lib/data/simd/binary.ts');

// 16 MB that never grow, so views of them stay valid. A page costs nothing until it is touched.
const PAGES = '256';
const OPTIONS = [
  ...['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='],
  ...['--initialMemory', PAGES, '--maximumMemory', PAGES],
];
// A call costs more than most helpers' work, and the usual `@inline` is not TypeScript, which the linter reads.
const INLINED_SIZE = 1000;

/** The text of `BINARY_PATH`, for the sources as they are now. */
export async function compileKernels() {
  const [{ default: asc }, { default: binaryen }] = await Promise.all([
    import('assemblyscript/asc'),
    import('assemblyscript/binaryen'),
  ]);
  const inlining = {
    afterCompile(module) {
      binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
      module.runPasses(['inlining']);
    },
  };
  let binary;
  const { error, stderr } = await asc.main(
    ['assembly/index.ts', '--baseDir', ROOT, '--outFile', 'kernels.wasm', ...OPTIONS],
    { transforms: [inlining], writeFile: (_, contents) => void (binary = contents) },
  );
  if (error) fail(`${stderr}${error.message}`);
  return (
    '// Made from assembly/ by `npm run build:wasm`. Do not edit.\n' +
    `export const BINARY: string =\n  '${Buffer.from(binary).toString('base64')}';\n`
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(BINARY_PATH, await compileKernels());
