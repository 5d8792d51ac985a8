// A thread of its own, so that it acts even while the run loops. Node's limits do not count ArrayBuffers, and this does.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

const LOOK_EVERY_MS = 40;
const { memoryMb, server } = workerData as { memoryMb: number; server: number };

function serverIsAlive(): boolean {
  try {
    // Signal 0 only asks.
    return process.ppid === server && process.kill(server, 0);
  } catch {
    return false;
  }
}

setInterval(() => {
  const isTooLarge = process.memoryUsage.rss() > memoryMb * 2 ** 20;
  if (isTooLarge) writeSync(2, '\nout of memory\n');
  if (isTooLarge || !serverIsAlive()) process.kill(process.pid, 'SIGKILL');
}, LOOK_EVERY_MS);
