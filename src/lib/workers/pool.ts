import { expose, wrap, type Endpoint, type Remote } from 'comlink';
import type { CopyWorker, Lease } from './worker-loop';

/** A Web Worker or a worker thread that has been told to call `serveCopies`. */
export interface Thread {
  readonly endpoint: Endpoint;
  terminate(): void;
}

/** `onDeath` is for a thread that fails to load, crashes or runs out of memory. */
export type ThreadStarter = (onDeath: (reason: string) => void) => Thread;

/** Past this many workers at work, transforms share them. */
export const WORKER_CAP = 32;

export class PooledWorker {
  readonly remote: Remote<CopyWorker<unknown>>;
  isAlive = true;
  /** Set by whoever has the worker on lease. */
  onDeath: ((reason?: string) => void) | undefined;
  /** Calls go both ways on the one endpoint, so a run's reports all come before its end. */
  readonly lease: Partial<Lease> = {};
  private readonly thread: Thread;

  constructor(start: ThreadStarter) {
    this.thread = start((reason) => this.kill(reason));
    this.remote = wrap(this.thread.endpoint);
    expose(this.lease, this.thread.endpoint);
  }

  /** With no reason, the end was asked for. */
  kill(reason?: string): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.thread.terminate();
    this.onDeath?.(reason);
  }
}

/** Keeps workers warm between runs, because starting one takes longer than a small pipeline does. */
export class WorkerPool {
  private idle: PooledWorker[] = [];
  private readonly leased = new Set<PooledWorker>();

  constructor(
    private readonly start: ThreadStarter,
    private readonly cap = WORKER_CAP,
  ) {}

  /** Those at work count too: a hint that comes during a run must not take the cores from it. */
  warm(wanted: number): void {
    this.stock(wanted - this.leased.size);
  }

  /** Fewer than wanted near the cap, but at least one, so that no run waits for another. */
  lease(wanted: number): PooledWorker[] {
    this.stock(wanted);
    const workers = this.idle.splice(0, this.available(wanted));
    for (const worker of workers) this.leased.add(worker);
    return workers;
  }

  giveBack(workers: readonly PooledWorker[]): void {
    for (const worker of workers) {
      this.leased.delete(worker);
      worker.onDeath = worker.lease.coordinator = undefined;
    }
    this.idle.unshift(...workers.filter((worker) => worker.isAlive));
    for (const surplus of this.idle.splice(this.cap)) surplus.kill();
  }

  close(): void {
    for (const worker of [...this.idle.splice(0), ...this.leased]) worker.kill();
  }

  private stock(wanted: number): void {
    this.idle = this.idle.filter((worker) => worker.isAlive);
    while (this.idle.length < this.available(wanted)) this.idle.push(new PooledWorker(this.start));
  }

  private available(wanted: number): number {
    return Math.min(wanted, Math.max(1, this.cap - this.leased.size));
  }
}
