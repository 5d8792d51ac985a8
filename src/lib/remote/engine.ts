import type { RemoteEngine } from '$lib/engine/remote-engine';
import type { Network } from './connection';

/** Its code loads with the first remote run. */
export function remoteEngine(network: Network): RemoteEngine {
  return async (job) => (await import('./remote-run')).runRemotely(job, network);
}
