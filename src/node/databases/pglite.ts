import { DatabaseError, type Connection } from '$lib/engine/database/link';
import { PATIENCE_MS, type LocalLink } from '$lib/formats/sql/embedded/remote-link';
import {
  checkPgliteOptions,
  EMPTY_FOLDERS,
  linkToPglite,
  startPglite,
} from '$lib/formats/sql/postgres/embedded';
import { DatabaseSync } from '@photostructure/sqlite';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LOCK = 'sluice.lock';
/** There until the database's first files are all written. */
const UNFINISHED = 'sluice.unfinished';

export async function openPglite(connection: Connection, folder: string): Promise<LocalLink> {
  checkPgliteOptions(connection);
  const unlock = folder ? claim(folder) : undefined;
  const server = await startPglite(folder ? { dataDir: `file://${folder}` } : {});
  if (folder) rmSync(join(folder, UNFINISHED), { force: true });
  return linkToPglite(server, connection, async () => {
    await server.close();
    unlock?.();
  });
}

function claim(folder: string): () => void {
  mkdirSync(folder, { recursive: true });
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (readdirSync(folder).length > 0 && !has(LOCK) && !has('PG_VERSION'))
    throw new DatabaseError('The folder holds other files, and no database.');
  const unlock = lock(join(folder, LOCK));
  if (has(UNFINISHED))
    for (const name of readdirSync(folder))
      if (name !== LOCK && name !== UNFINISHED) rmSync(join(folder, name), { recursive: true });
  if (!has('PG_VERSION')) writeFileSync(join(folder, UNFINISHED), '');
  else for (const name of EMPTY_FOLDERS) mkdirSync(join(folder, name), { recursive: true });
  return unlock;
}

/** PGlite has no lock, nor has Node. SQLite's is the system's, and so ends with its process. */
function lock(path: string): () => void {
  const holder = new DatabaseSync(path, { timeout: PATIENCE_MS });
  try {
    holder.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
  } catch (error) {
    if (!/locked/.test((error as Error).message)) throw error;
    throw new DatabaseError('Another process is using the database.');
  }
  return () => holder.close();
}
