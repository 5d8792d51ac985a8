import { fullPath } from '$lib/engine/paths';
import type { Project } from '../database';
import { PROJECT_HOME } from '../host/mounted-files';
import { claim, emptySlot, listSlots, type Slot } from './shelf';

/**
 * Empties the embedded PostgreSQL of `jdbc:pglite:<path>`. Throws `UserError` if it is in use. SQLite and DuckDB
 * files are removed like any other.
 */
export function removeEmbeddedDatabase({ id }: Pick<Project, 'id'>, path: string): Promise<void> {
  return removeSlot({ project: id, product: 'pglite', path: fullPath(path, PROJECT_HOME) });
}

/** One that is in use goes when the app next starts. */
export async function removeEmbeddedDatabases({ id }: Pick<Project, 'id'>): Promise<void> {
  await Promise.allSettled((await listSlots()).filter(({ project }) => project === id).map(removeSlot));
}

export async function removeSlot(slot: Slot): Promise<void> {
  const release = await claim(slot);
  await emptySlot(slot).finally(release);
}
