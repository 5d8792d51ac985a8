import { ensureBuilt } from './prepare.js';

await ensureBuilt('node');
await ensureBuilt('app');
