#!/usr/bin/env node
import { join } from 'node:path';
import { ensureBuilt, ROOT } from '../scripts/prepare.js';

await ensureBuilt('node');
const { main } = await import('../dist/node/hop-gui.js');
process.exitCode = await main(process.argv.slice(2), async () => {
  await ensureBuilt('app');
  return join(ROOT, 'dist/app');
});
