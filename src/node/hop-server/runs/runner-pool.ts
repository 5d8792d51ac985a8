import { UserError } from '$lib/data/errors';
import { availableParallelism } from 'node:os';
import type { ServerConfig } from '../config';
import { Runner } from './runner';

/** While runs keep ending, more processes would only fight over the cores. So the pool grows when none has for this long. */
const STALL_MS = 100;
const RETIRE_EVERY_MS = 30_000;

export class AtCapacity extends UserError {}

/** A place in the queue. */
export interface Claim {
  grant(runner: Runner): void;
  /** No process could be started. */
  deny(reason: string): void;
}

/** Keeps processes warm, and hands them out in the order asked. */
export class RunnerPool {
  readonly queue: Claim[] = [];
  private readonly all = new Set<Runner>();
  private readonly starting = new Set<Runner>();
  /** The one used last is at the end and goes first, so that the others can retire. */
  private idle: Runner[] = [];
  private leastIdle = 0;
  private readonly cores = availableParallelism();
  private stall: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly config: ServerConfig,
    private readonly commands: URL,
  ) {
    setInterval(() => this.retire(), RETIRE_EVERY_MS).unref();
  }

  get size(): number {
    return this.all.size;
  }

  get busy(): number {
    return this.all.size - this.idle.length - this.starting.size;
  }

  get hasFreeCores(): boolean {
    return this.busy + this.queue.length <= Math.max(1, this.cores / 2);
  }

  warm(): void {
    this.grow(Math.min(this.cores, 4) - this.all.size);
  }

  /** Throws where the queue is full. */
  checkRoom(): void {
    const { concurrency, queueLength } = this.config;
    if (this.busy + this.queue.length >= concurrency + queueLength)
      throw new AtCapacity(
        `The server is full: it does ${concurrency} runs at once and lets ${queueLength} wait. Try again later.`,
      );
  }

  request(claim: Claim): void {
    this.queue.push(claim);
    this.dispatch();
  }

  withdraw(claim: Claim): void {
    const place = this.queue.indexOf(claim);
    if (place >= 0) this.queue.splice(place, 1);
  }

  giveBack(runner: Runner, isWorn = false): void {
    runner.user = undefined;
    if (isWorn) return runner.kill('it was replaced');
    if (runner.isAlive) this.idle.push(runner);
    clearTimeout(this.stall);
    this.stall = undefined;
    this.dispatch();
  }

  close(): void {
    this.isClosed = true;
    for (const runner of this.all) runner.kill('the server shut down');
  }

  private dispatch(): void {
    while (this.queue.length > 0 && this.idle.length > 0) this.queue.shift()!.grant(this.idle.pop()!);
    this.leastIdle = Math.min(this.leastIdle, this.idle.length);
    if (this.queue.length <= this.starting.size) return;
    this.grow(Math.min(this.queue.length - this.starting.size, this.cores - this.all.size));
    this.stall ??= setTimeout(() => {
      this.stall = undefined;
      if (this.starting.size === 0) this.grow(Math.min(this.queue.length, this.cores));
    }, STALL_MS);
  }

  private grow(count: number): void {
    for (let added = 0; added < count && this.all.size < this.config.concurrency && !this.isClosed; added++) {
      const runner: Runner = new Runner(
        this.config,
        this.commands,
        () => this.starting.delete(runner) && this.giveBack(runner),
        (reason) => this.forget(runner, reason),
      );
      this.all.add(runner);
      this.starting.add(runner);
    }
  }

  private forget(runner: Runner, reason: string): void {
    this.all.delete(runner);
    this.idle = this.idle.filter((other) => other !== runner);
    // One that cannot start costs a run, or the pool would try for ever.
    if (this.starting.delete(runner)) this.queue.shift()?.deny(reason);
    else this.warm();
    this.dispatch();
  }

  /** Ends those beyond the warm ones that nothing has needed since the last look. */
  private retire(): void {
    const surplus = Math.min(this.leastIdle, this.all.size - this.cores);
    for (const runner of this.idle.slice(0, Math.max(surplus, 0))) runner.kill('it was not needed');
    this.leastIdle = this.idle.length;
  }
}
