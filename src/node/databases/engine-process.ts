// The entry of the process that holds an embedded database.
import type { Connection } from '$lib/engine/database/link';
import { answerCalls, type EngineCall, type LocalLink } from '$lib/formats/sql/embedded/remote-link';
import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

// A thread of its own, so that even an endless query ends with the process that asked for it.
const WATCHDOG = `setInterval(() => {
  try { if (process.ppid === ${Number(process.argv[2])} && process.kill(process.ppid, 0)) return; } catch {}
  process.kill(process.pid, 'SIGKILL');
}, 100);`;

async function connect(connection: Connection, path: string, currentFolder: string): Promise<LocalLink> {
  if (existsSync(currentFolder)) process.chdir(currentFolder);
  if (connection.product === 'sqlite') return (await import('./sqlite')).openSqlite(connection, path);
  if (connection.product === 'duckdb') return (await import('./duckdb')).openDuckdb(connection, path);
  return (await import('./pglite')).openPglite(connection, path);
}

const answer = answerCalls(connect);
process.on('message', async (call: EngineCall) => process.send!(await answer(call), () => {}));
// A terminal signals the whole group. The run decides what then becomes of its transactions.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
new Worker(WATCHDOG, { eval: true });
