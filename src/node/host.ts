import type { Host } from '$lib/engine/host';
import { USUAL_BATCH_ROWS } from '$lib/engine/pipeline/batch-size';
import { WorkerExecutor } from '$lib/workers/executor';
import type { ThreadStarter, WorkerPool } from '$lib/workers/pool';
import type { Endpoint } from 'comlink';
import { EOL, homedir, release, tmpdir, type } from 'node:os';
import { delimiter, sep } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import { createThreadHost } from './thread-host';

// V8 frees the buffers of spent batches when it collects young objects. At its default size, each worker of a
// pipeline would hold some 20 MB of them.
const resourceLimits = { maxYoungGenerationSizeMb: 3 };

/** `entry` is the built form of `worker.ts`. */
export function workerThreads(entry: URL): ThreadStarter {
  return (onDeath) => {
    const { port1, port2 } = new MessageChannel();
    const worker = new Worker(entry, { workerData: port2, transferList: [port2], resourceLimits });
    worker.on('error', (error) => onDeath(error.message));
    worker.on('exit', (code) => onDeath(`exit code ${code}`));
    return { endpoint: port1 as unknown as Endpoint, terminate: () => void worker.terminate() };
  };
}

export function createHost(pool: WorkerPool, currentFolder: string): Host {
  const setup = { currentFolder };
  return {
    ...createThreadHost(setup),
    // Larger batches would save a fifth of the processor time, and take a third more memory.
    executor: new WorkerExecutor(pool, setup, USUAL_BATCH_ROWS),
    describeMachine: async () => (await import('./machine')).describeMachine(),
    systemProperties: {
      'java.io.tmpdir': tmpdir(),
      'user.dir': currentFolder,
      'user.home': homedir(),
      'user.name': process.env.USER ?? process.env.USERNAME ?? process.env.LOGNAME ?? '',
      'user.language': 'en',
      'user.country': 'US',
      'os.name': { Darwin: 'Mac OS X', Windows_NT: 'Windows' }[type()] ?? type(),
      'os.version': release(),
      'file.encoding': 'UTF-8',
      'file.separator': sep,
      'path.separator': delimiter,
      'line.separator': EOL,
    },
  };
}
