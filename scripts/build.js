import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import buildDatabaseProcess from './build-database-process.js';
import { fail, ROOT } from './prepare.js';

/** The large files of the embedded databases, which are fetched on first use. */
const ENGINE_FILE = /\/(pglite|initdb|duckdb|sqlite3)[^/]*\.(wasm|data)$/;

/** @param {'node' | 'app'} target */
export async function build(target) {
  await (target === 'node' ? buildCommands() : buildApp());
}

async function buildCommands() {
  const esbuild = await import('esbuild');
  const common = {
    absWorkingDir: ROOT,
    // Not tsconfig.json, which needs SvelteKit to have run.
    tsconfigRaw: { compilerOptions: { baseUrl: ROOT, paths: { '$lib/*': ['src/lib/*'] } } },
    bundle: true,
    format: 'esm',
    logLevel: 'warning',
  };
  const forNode = {
    ...common,
    splitting: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    // These hold native code or CommonJS, and are loaded as installed.
    external: Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies),
  };
  for (const folder of ['dist/node', 'dist/server'])
    rmSync(join(ROOT, folder), { recursive: true, force: true });
  const worker = 'src/node/worker.ts';
  const server = 'src/node/hop-server';
  await Promise.all([
    esbuild.build({
      ...forNode,
      entryPoints: { 'hop-gui': 'src/node/hop-gui/main.ts' },
      outdir: 'dist/node',
    }),
    buildDatabaseProcess(),
    buildHopRun(forNode.external, worker),
    // Apart, and with the whole catalogue: it starts once, and its pages may draw any transform.
    esbuild.build({
      ...forNode,
      entryPoints: {
        'hop-server': `${server}/main.ts`,
        runner: `${server}/runner/main.ts`,
        watchdog: `${server}/runner/watchdog.ts`,
        worker,
      },
      outdir: 'dist/server',
    }),
    esbuild.build({
      ...common,
      entryPoints: {
        live: `${server}/pages/live.ts`,
        pages: `${server}/pages/pages.css`,
        icon: 'static/icon.svg',
      },
      loader: { '.woff2': 'file', '.svg': 'copy' },
      outdir: 'dist/server/pages',
    }),
  ]);
}

/**
 * Unlike esbuild, Rolldown can keep what is loaded at the start in one piece, however many later pieces use it.
 * @param {string[]} external @param {string} worker
 */
async function buildHopRun(external, worker) {
  const [{ build }, { lazyCatalogue }] = await Promise.all([
    import('rolldown'),
    import('./lazy-catalogue.js'),
  ]);
  const main = 'src/node/hop-run/main.ts';
  await build({
    cwd: ROOT,
    input: { 'hop-run': main, worker },
    platform: 'node',
    external,
    tsconfig: false,
    resolve: { alias: { $lib: join(ROOT, 'src/lib') }, mainFields: ['module', 'main'] },
    transform: { target: 'node20' },
    plugins: [lazyCatalogue({ forPage: false })],
    // The phone number library has some, in a module loader that it never calls.
    checks: { eval: false, pluginTimings: false },
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir: 'dist/node',
      format: 'esm',
      minifyInternalExports: false,
      codeSplitting: { groups: [startOf(worker, 'engine'), startOf(main, 'command')] },
    },
  });
}

/** The piece for all that an entry imports at once, and no earlier piece has. @param {string} entry @param {string} name */
function startOf(entry, name) {
  let imported;
  return {
    name(id, chunking) {
      const getModuleInfo = (module) => chunking.getModuleInfo(module);
      if (!imported) {
        imported = new Set(getModuleInfo(join(ROOT, entry)).importedIds);
        for (const module of imported)
          for (const next of getModuleInfo(module)?.importedIds ?? []) imported.add(next);
      }
      return imported.has(id) ? name : null;
    },
  };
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
  const all = names.map((name) => (name === 'index.html' ? './' : name.replaceAll('\\', '/')));
  const engines = all.filter((name) => ENGINE_FILE.test(name));
  const files = all.filter((name) => !ENGINE_FILE.test(name));
  const esbuild = await import('esbuild');
  await esbuild.build({
    entryPoints: [join(ROOT, 'src/lib/storage/offline/service-worker.ts')],
    outfile: join(app, 'service-worker.js'),
    bundle: true,
    tsconfigRaw: {},
    define: { BUILD: JSON.stringify({ version: hash.digest('hex').slice(0, 16), files, engines }) },
    logLevel: 'warning',
  });
}
