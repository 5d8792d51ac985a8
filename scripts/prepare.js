// In a checkout, installs and builds whatever is missing or stale, so that each command works on a fresh clone.

// Importing these would load all that they offer, such as streams, before every command.
const { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } =
  process.getBuiltinModule('node:fs');
const { dirname, join, sep } = process.getBuiltinModule('node:path');
const { fileURLToPath } = process.getBuiltinModule('node:url');

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

const SOURCES = {
  node: [
    'src/lib',
    'src/node',
    'scripts/build.js',
    'scripts/build-database-process.js',
    'scripts/lazy-catalogue.js',
    'scripts/precompile.js',
    'package.json',
  ],
  app: [
    'src',
    'static',
    'samples',
    'scripts/without-runs.js',
    'scripts/build.js',
    'scripts/lazy-catalogue.js',
    'package.json',
    'svelte.config.js',
    'vite.config.ts',
  ],
};
const NOT_IN_NODE = [join(ROOT, 'src/lib/editor'), join(ROOT, 'src/lib/storage')];

/** @param {'node' | 'app'} target */
export async function ensureBuilt(target) {
  // An installed package has no sources, and comes built.
  if (!existsSync(join(ROOT, 'src')) || isFresh(target)) return;
  await withLock(async () => {
    if (isFresh(target)) return;
    const signature = signatureOf(target);
    await ensureInstalled();
    const { build } = await import('./build.js');
    await build(target);
    if (target === 'node') await (await import('./precompile.js')).precompile();
    writeFileSync(stampOf(target), signature);
  });
}

export async function ensureInstalled() {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const wanted = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  if (wanted.every((name) => existsSync(join(ROOT, 'node_modules', name, 'package.json')))) return;
  console.error('Installing dependencies…');
  const { spawnSync } = await import('node:child_process');
  // Through the shell, because on Windows npm is a batch file. Standard output is kept for the run's log.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: ROOT,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) fail('The dependencies could not be installed.');
}

/** @param {string} message */
export function fail(message) {
  console.error(message);
  process.exit(2);
}

/** @param {'node' | 'app'} target */
function stampOf(target) {
  return join(ROOT, 'dist', `${target}.stamp`);
}

/** @param {'node' | 'app'} target */
function isFresh(target) {
  return existsSync(stampOf(target)) && readFileSync(stampOf(target), 'utf8') === signatureOf(target);
}

/** @param {'node' | 'app'} target */
function signatureOf(target) {
  let [count, times] = [0, 0];
  /** @param {string} path */
  const visit = (path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || (target === 'node' && NOT_IN_NODE.includes(path))) return;
    if (stats.isDirectory()) return readdirSync(path).forEach((name) => visit(path + sep + name));
    count++;
    times += Math.floor(stats.mtimeMs) + stats.size;
  };
  for (const source of SOURCES[target]) visit(join(ROOT, source));
  return `${count} ${times}`;
}

/**
 * Several commands may start at once on a fresh clone, and only one of them may build.
 * @param {() => Promise<void>} work
 */
async function withLock(work) {
  const lock = join(ROOT, 'dist', 'build.lock');
  mkdirSync(dirname(lock), { recursive: true });
  while (!tryLock(lock)) await new Promise((resolve) => setTimeout(resolve, 100));
  try {
    await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** @param {string} lock */
function tryLock(lock) {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
  }
  try {
    // Signal 0 only asks whether the holder is alive.
    process.kill(Number(readFileSync(lock, 'utf8')) || process.pid, 0);
  } catch (error) {
    if (error.code === 'ESRCH') rmSync(lock, { force: true });
  }
  return false;
}
