#!/usr/bin/env node
import { join } from 'node:path';
import { ensureBuilt, ROOT } from '../scripts/prepare.js';

await ensureBuilt('node');
const { main } = await import('../dist/server/hop-server.js');
const buildApp = async () => {
  await ensureBuilt('app');
  return join(ROOT, 'dist/app');
};
process.exit(
  await main(process.argv.slice(2), { commands: new URL('../dist/server/', import.meta.url), buildApp }),
);
