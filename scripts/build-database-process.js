// Builds the process that holds an embedded database. The unit tests need it too, and run this first.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './prepare.js';

export default async function buildDatabaseProcess() {
  const { build } = await import('esbuild');
  const outdir = join(ROOT, 'dist/databases');
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/node/databases/engine-process.ts'],
    tsconfigRaw: { compilerOptions: { baseUrl: ROOT, paths: { '$lib/*': ['src/lib/*'] } } },
    external: Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies),
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    chunkNames: '[hash]',
    outdir,
    write: false,
  });
  mkdirSync(outdir, { recursive: true });
  // A run that starts the process meanwhile must find whole files, and the entry's pieces before the entry.
  const isEntry = ({ path }) => Number(path.endsWith('engine-process.js'));
  for (const { path, text } of outputFiles.toSorted((a, b) => isEntry(a) - isEntry(b))) {
    if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
    writeFileSync(`${path}.${process.pid}`, text);
    renameSync(`${path}.${process.pid}`, path);
  }
}
