#!/usr/bin/env node
import { ensureBuilt } from '../scripts/prepare.js';

await ensureBuilt('node');
const loader = new URL('../scripts/precompiled.cjs', import.meta.url);
// Importing it would first start Node's scanner of CommonJS exports.
const { load } = process.getBuiltinModule('node:module').createRequire(loader)('./precompiled.cjs');
process.exit(await load('hop-run.js').main(process.argv.slice(2), loader));
