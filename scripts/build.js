import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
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
    // Not tsconfig.json, which needs SvelteKit to have run.
    tsconfigRaw: { compilerOptions: { baseUrl: ROOT, paths: { '$lib/*': ['src/lib/*'] } } },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    logLevel: 'warning',
  });
}

async function buildApp() {
  console.error('Building the app…');
  const vite = join(ROOT, 'node_modules/vite/bin/vite.js');
  const { status, stdout, stderr } = spawnSync(process.execPath, [vite, 'build'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  if (status !== 0) fail(`${stdout}${stderr}\nThe app could not be built.`);
  await buildServiceWorker(join(ROOT, 'dist/app'));
}

/**
 * Made from the finished app, because SvelteKit's own list of files leaves out those of workers.
 * @param {string} app
 */
async function buildServiceWorker(app) {
  const names = readdirSync(app, { recursive: true }).filter((name) => statSync(join(app, name)).isFile());
  const hash = createHash('sha256');
  for (const name of names.sort()) hash.update(name).update(readFileSync(join(app, name)));
  const files = names.map((name) => (name === 'index.html' ? './' : name.replaceAll('\\', '/')));
  const esbuild = await import('esbuild');
  await esbuild.build({
    entryPoints: [join(ROOT, 'src/lib/storage/offline/service-worker.ts')],
    outfile: join(app, 'service-worker.js'),
    bundle: true,
    tsconfigRaw: {},
    define: { BUILD: JSON.stringify({ version: hash.digest('hex').slice(0, 16), files }) },
    logLevel: 'warning',
  });
}
