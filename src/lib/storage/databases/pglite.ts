import { DatabaseError, type Connection } from '$lib/engine/database/link';
import type { LocalLink } from '$lib/formats/sql/embedded/remote-link';
import {
  checkPgliteOptions,
  EMPTY_FOLDERS,
  linkToPglite,
  startPglite,
} from '$lib/formats/sql/postgres/embedded';
import initdbUrl from '$pglite/initdb.wasm?url';
import dataUrl from '$pglite/pglite.data?url';
import wasmUrl from '$pglite/pglite.wasm?url';
import type { BrowserSetup } from '../host/thread-host';
import { keepEngine } from '../offline/engines';
import { filesOf } from '../projects';
import { BlockStore, STORE_FILES } from './block-store';
import { PgliteFiles } from './pglite-files';
import { copyFolder, holdsFiles, projectPathOf } from './pglite-folders';
import { openFiles, type Slot } from './shelf';

/** It stays open from one link to the next. */
export interface HeldPglite {
  link(connection: Connection): Promise<LocalLink>;
  shutDown(): Promise<void>;
}

export async function holdPglite(setup: BrowserSetup, slot: Slot): Promise<HeldPglite> {
  await keepEngine('The embedded PostgreSQL', [wasmUrl, dataUrl, initdbUrl]);
  const store = slot.path ? new BlockStore(await openFiles(slot, STORE_FILES)) : undefined;
  const brought = store && (await takeIn(setup, slot, store));
  const server = await startPglite({ fs: store && new PgliteFiles(store) });
  store?.keep();
  if (brought) await filesOf(setup).remove(brought);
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

/** Copies a database that came as a folder of the project, if there is one, and gives that folder. */
async function takeIn(setup: BrowserSetup, slot: Slot, store: BlockStore): Promise<string | undefined> {
  const [files, folder] = [filesOf(setup), projectPathOf(slot)];
  if (!folder || !(await holdsFiles(files, folder))) return undefined;
  if (!(await files.info(`${folder}/PG_VERSION`))) {
    if (store.isStored) return undefined;
    throw new DatabaseError('The project has other files there, and no database.');
  }
  // Its files would have to stay, and would then fall behind.
  if (setup.folder)
    throw new DatabaseError(
      'A browser cannot open a PostgreSQL folder on disk. Run this with hop-run, or import the project.',
    );
  if (store.isStored)
    throw new DatabaseError(
      "This browser has a database of that name, and the project's folder holds another. Rename or delete the folder.",
    );
  await copyFolder(files, folder, store);
  for (const name of EMPTY_FOLDERS) if (!store.entries.has(`/${name}`)) store.change(['folder', `/${name}`]);
  return folder;
}
