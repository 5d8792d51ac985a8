// Installs and builds what is missing, then runs the unit tests and the browser tests.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findChromium } from './chromium.js';
import { ensureBuilt, ensureInstalled, fail, ROOT } from './prepare.js';

const PLAYWRIGHT = join(ROOT, 'node_modules/@playwright/test/cli.js');
const VITEST = join(ROOT, 'node_modules/vitest/vitest.mjs');

/** @param {string} command @param {string[]} args */
function succeeds(command, ...args) {
  return spawnSync(command, args, { cwd: ROOT, stdio: 'inherit' }).status === 0;
}

async function ensureChromium() {
  if (findChromium() || existsSync((await import('@playwright/test')).chromium.executablePath())) return;
  // As root on Debian, its package also brings the libraries that a browser needs.
  const fromApt =
    process.getuid?.() === 0 &&
    succeeds('apt-get', 'update', '-qq') &&
    succeeds('apt-get', 'install', '-y', '-qq', 'chromium');
  if (fromApt || succeeds(process.execPath, PLAYWRIGHT, 'install', 'chromium')) return;
  fail('Chromium could not be installed. Install it, or name one in the CHROMIUM variable.');
}

await ensureInstalled();
await ensureChromium();
await ensureBuilt('node');
await ensureBuilt('app');
const passed = succeeds(process.execPath, VITEST, 'run') && succeeds(process.execPath, PLAYWRIGHT, 'test');
process.exit(passed ? 0 : 1);
