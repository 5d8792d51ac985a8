import { database } from '../database';
import { removeSlot } from './removal';
import { listSlots, lockOf } from './shelf';

/** Finishes what a killed tab left. What cannot be done now is done when the database is next opened. */
export async function tidyEmbeddedDatabases(): Promise<void> {
  for (const slot of await listSlots()) {
    const project = await database.projects.get(slot.project);
    if (!project) await removeSlot(slot).catch(() => {});
    if (!project || slot.product === 'pglite') continue;
    const { held = [] } = await navigator.locks.query();
    if (!held.some(({ name }) => name === lockOf(slot)))
      await (await import('./connect')).recover(project, slot);
  }
}
