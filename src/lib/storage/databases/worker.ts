// The entry of the worker that holds one embedded database, and its lock, for as long as it lives.
import { messageOf } from '$lib/data/errors';
import type { Connection } from '$lib/engine/database/link';
import { answerCalls, type LocalLink } from '$lib/formats/sql/embedded/remote-link';
import { mountsOf } from '../host/mounts';
import type { BrowserSetup } from '../host/thread-host';
import type { HeldPglite } from './pglite';
import { claim, type Slot } from './shelf';
import { openThroughCopy, storeLeftCopy, type FileEngine } from './working-copy';

let claimed: Promise<unknown> | undefined;
let pglite: HeldPglite | undefined;

/** With no connection, it only stores what an earlier worker left. */
async function connect(
  setup: BrowserSetup,
  slot: Slot,
  connection?: Connection,
): Promise<LocalLink | undefined> {
  if (slot.path) await (claimed ??= claim(slot));
  if (slot.product === 'pglite') {
    pglite ??= await (await import('./pglite')).holdPglite(setup, slot);
    return pglite.link(connection!);
  }
  const engine: FileEngine =
    slot.product === 'sqlite' ? (await import('./sqlite')).openSqlite : (await import('./duckdb')).openDuckdb;
  if (!slot.path) return engine(connection!);
  const files = mountsOf(setup);
  await storeLeftCopy(files, slot, engine);
  return connection && openThroughCopy(files, slot, engine, connection);
}

const answer = answerCalls(connect, async () => pglite?.shutDown());
self.onmessage = async ({ data }) => self.postMessage(await answer(data));
// The libraries let a failure to load go unheard, and would wait for ever.
self.onunhandledrejection = ({ reason }) => self.postMessage({ refusal: messageOf(reason), isLost: true });
