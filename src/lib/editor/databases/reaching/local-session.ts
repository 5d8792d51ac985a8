// The page's sessions on embedded databases.
import { OwnedDatabases } from '$lib/engine/database/access';
import type { Connection } from '$lib/engine/database/link';
import type { Session } from '$lib/engine/database/session';
import { Gate } from '$lib/engine/gate';
import { openDesk } from '$lib/storage/runner';
import type { OpenProject } from '../../project/open-project.svelte';

/** Once it resolves, what was committed is stored. `signal` cancels it, with `Stopped`. */
export async function withLocalSession<T>(
  project: OpenProject,
  connection: Connection,
  work: (session: Session) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const gate = new Gate();
  if (signal?.aborted) gate.stop();
  signal?.addEventListener('abort', () => gate.stop());
  const desk = openDesk(project.record);
  const databases = new OwnedDatabases(gate, desk.ask);
  try {
    return await work(await databases.open(connection));
  } finally {
    await databases.releaseAll().finally(desk.close);
  }
}
