#!/usr/bin/env node
import { ensureBuilt } from '../scripts/prepare.js';

await ensureBuilt('node');
const { main } = await import('../dist/node/hop-run.js');
process.exit(await main(process.argv.slice(2), new URL('../dist/node/worker.js', import.meta.url)));
