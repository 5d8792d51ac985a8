// The one worker script. Its name tells a worker whether it coordinates runs or runs transforms.
import { remoteEngine } from '$lib/remote/engine';
import { standardCatalogue as catalogue } from '$lib/workers/catalogue';
import { WorkerExecutor } from '$lib/workers/executor';
import { WorkerPool } from '$lib/workers/pool';
import { serveRuns } from '$lib/workers/run-service';
import { serveCopies } from '$lib/workers/worker-loop';
import type { Endpoint } from 'comlink';
import { browserNetwork } from './network';
import { createThreadHost, SYSTEM_PROPERTIES, type BrowserSetup } from './thread-host';
import { webThread } from './web-thread';

const TRANSFORM_WORKER = 'sluice-transform';
const endpoint = self as Endpoint;

if (self.name === TRANSFORM_WORKER) {
  serveCopies(endpoint, catalogue, createThreadHost);
} else {
  const script = self.location.href;
  const pool = new WorkerPool((onDeath) =>
    webThread(new Worker(script, { type: 'module', name: TRANSFORM_WORKER }), onDeath),
  );
  serveRuns(endpoint, (setup: BrowserSetup) => ({
    catalogue,
    remote: remoteEngine(browserNetwork),
    host: {
      ...createThreadHost(setup),
      systemProperties: SYSTEM_PROPERTIES,
      describeMachine: async () => ({
        hostname: 'localhost',
        address: '127.0.0.1',
        processors: navigator.hardwareConcurrency,
      }),
      executor: new WorkerExecutor(pool, setup),
    },
  }));
}
