import type { Thread } from '$lib/workers/pool';

export function webThread(worker: Worker, onDeath: (reason: string) => void): Thread {
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message || 'its script could not be loaded');
  };
  return { endpoint: worker, terminate: () => worker.terminate() };
}
