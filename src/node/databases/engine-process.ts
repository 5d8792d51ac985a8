// The entry of the process that holds an embedded database.
import { messageOf } from '$lib/data/errors';
import type { Connection } from '$lib/engine/database/link';
import { answerCalls, type EngineCall, type LocalLink } from '$lib/formats/sql/embedded/remote-link';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

// A thread of its own, so that even an endless query ends with the process that asked for it.
const WATCHDOG = `setInterval(() => {
  try { if (process.ppid === ${Number(process.argv[2])} && process.kill(process.ppid, 0)) return; } catch {}
  process.kill(process.pid, 'SIGKILL');
}, 100);`;

const home = process.cwd();
const isWatched = once(new Worker(WATCHDOG, { eval: true }), 'online');

async function engineOf({
  product,
}: Connection): Promise<(connection: Connection, path: string) => Promise<LocalLink>> {
  if (product === 'sqlite') return (await import('./sqlite')).openSqlite;
  if (product === 'duckdb') return (await import('./duckdb')).openDuckdb;
  return (await import('./pglite')).openPglite;
}

async function connect(connection: Connection, path: string, currentFolder: string): Promise<LocalLink> {
  // A thread fails to start in a folder that has been removed, as a run's may be at any time.
  const [open] = await Promise.all([engineOf(connection), isWatched]);
  if (existsSync(currentFolder)) process.chdir(currentFolder);
  return open(connection, path);
}

const answer = answerCalls(connect);
process.on('message', async (call: EngineCall) => {
  const reply = await answer(call);
  // Windows cannot remove a folder that a process is in.
  if (call.method === 'close') process.chdir(home);
  process.send!(reply, () => {});
});
process.on('uncaughtException', (error) =>
  process.send!({ refusal: `The database has failed: ${messageOf(error)}`, isLost: true }, () =>
    process.kill(process.pid, 'SIGKILL'),
  ),
);
// A terminal signals the whole group. The run decides what then becomes of its transactions.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
