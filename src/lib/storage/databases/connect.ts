// An embedded database runs in a worker of its own, which a stop ends.
import { DatabaseError, type Connection, type DatabaseLink } from '$lib/engine/database/link';
import { EngineCalls } from '$lib/formats/sql/embedded/remote-link';
import type { BrowserSetup } from '../host/thread-host';
import { lockOf, onWanted, type Slot } from './shelf';

/** Engines are slow to start, so a few wait a while for the next run or query. */
const IDLE_MS = 60_000;
const MOST_IDLE = 3;

class EngineWorker {
  readonly calls = new EngineCalls((call) => this.worker.postMessage(call));
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), {
    type: 'module',
    name: 'sluice-database',
  });
  timer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    this.worker.onmessage = ({ data }) => this.calls.receive(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.kill(event.message || 'its script could not be loaded');
    };
  }

  kill(reason = 'it was stopped'): void {
    this.calls.lose(reason);
    this.worker.terminate();
  }
}

/** By the lock that each still holds, oldest first. */
const idle = new Map<string, EngineWorker>();
onWanted((lock) => void retire(lock));

/** A slot with no path is a database in memory. */
export async function connectEmbedded(
  setup: BrowserSetup,
  slot: Slot,
  connection: Connection,
  signal?: AbortSignal,
): Promise<DatabaseLink> {
  const lock = lockOf(slot);
  const engine = wake(lock) ?? new EngineWorker();
  const kill = (): void => engine.kill();
  signal?.addEventListener('abort', kill);
  try {
    await engine.calls.call('connect', { id: setup.id, folder: setup.folder }, slot, connection);
  } catch (error) {
    kill();
    throw new DatabaseError(`${slot.path && `Cannot open ${slot.path}: `}${(error as Error).message}`);
  } finally {
    signal?.removeEventListener('abort', kill);
  }
  return engine.calls.linkWith({
    async close() {
      await engine.calls.call('close').catch((error) => (kill(), Promise.reject(error)));
      if (!slot.path) return kill();
      idle.set(lock, engine);
      engine.timer = setTimeout(() => void retire(lock), IDLE_MS);
      if (idle.size > MOST_IDLE) void retire([...idle.keys()][0]);
    },
    async abort() {
      kill();
      if (slot.path && slot.product !== 'pglite') void recover(setup, slot);
    },
  });
}

/** Brings what an ended worker had committed into the project's file. If that fails, the next to open it is told why. */
export async function recover({ id, folder }: BrowserSetup, slot: Slot): Promise<void> {
  const engine = new EngineWorker();
  await engine.calls.call('connect', { id, folder }, slot).catch(() => {});
  engine.kill();
}

function wake(lock: string): EngineWorker | undefined {
  const engine = idle.get(lock);
  idle.delete(lock);
  clearTimeout(engine?.timer);
  return engine?.calls.isAlive ? engine : undefined;
}

async function retire(lock: string): Promise<void> {
  const engine = wake(lock);
  await engine?.calls.call('shutDown').catch(() => {});
  engine?.kill();
}
