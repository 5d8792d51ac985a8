import type { Connection } from '$lib/engine/database/link';
import type { LocalLink } from '$lib/formats/sql/embedded/remote-link';
import { checkPgliteOptions, linkToPglite, startPglite } from '$lib/formats/sql/postgres/embedded';
import initdbUrl from '$pglite/initdb.wasm?url';
import dataUrl from '$pglite/pglite.data?url';
import wasmUrl from '$pglite/pglite.wasm?url';
import { keepEngine } from '../offline/engines';
import { BlockStore, STORE_FILES } from './block-store';
import { PgliteFiles } from './pglite-files';
import { openFiles, type Slot } from './shelf';

/** It stays open from one link to the next. */
export interface HeldPglite {
  link(connection: Connection): Promise<LocalLink>;
  shutDown(): Promise<void>;
}

export async function holdPglite(slot: Slot): Promise<HeldPglite> {
  await keepEngine('The embedded PostgreSQL', [wasmUrl, dataUrl, initdbUrl]);
  const store = slot.path ? new BlockStore(await openFiles(slot, STORE_FILES)) : undefined;
  const server = await startPglite({ fs: store && new PgliteFiles(store) });
  store?.keep();
  return {
    link(connection) {
      checkPgliteOptions(connection);
      return linkToPglite(server, connection, async () => {
        // A reload ends it like a crash, and sequences would then skip ahead.
        await server.exec('CHECKPOINT');
        store?.flush();
      });
    },
    async shutDown() {
      await server.close();
      store?.close();
    },
  };
}
