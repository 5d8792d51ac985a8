import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fail, ROOT } from './prepare.js';

/** @param {'node' | 'app'} target */
export async function build(target) {
  await (target === 'node' ? buildCommands() : buildApp());
}

async function buildCommands() {
  const esbuild = await import('esbuild');
  const outdir = join(ROOT, 'dist/node');
  rmSync(outdir, { recursive: true, force: true });
  await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: {
      'hop-gui': 'src/node/hop-gui/main.ts',
      'hop-run': 'src/node/hop-run/main.ts',
      worker: 'src/node/worker.ts',
    },
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    logLevel: 'warning',
  });
}

function buildApp() {
  console.error('Building the app…');
  const vite = join(ROOT, 'node_modules/vite/bin/vite.js');
  const { status } = spawnSync(process.execPath, [vite, 'build', '--logLevel', 'warn'], {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) fail('The app could not be built.');
}
