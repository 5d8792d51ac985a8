import { confined } from '../confinement';
import { OwnedDatabases } from '../database/access';
import { Gate } from '../gate';
import type { ThreadHost } from '../host';
import { Logger } from '../log';
import { OwnedFiles } from '../owned-files';
import type { Catalogue } from '../plugin/catalogue';
import type { CopyMetrics } from '../run-types';
import { copyLabel, type Coordinator, type CopyId, type PipelinePlan, type TransformPlan } from './executor';
import type { Reporter } from './reporter';
import { Sniffer } from './sniffer';

/** What the copies on one thread share. */
export interface CopyThread {
  readonly plan: PipelinePlan;
  readonly host: ThreadHost;
  readonly catalogue: Catalogue;
  readonly coordinator: Coordinator;
  readonly reporter: Reporter;
  /** Lets messages in now and then, since busy copies would otherwise never hear of a stop. */
  breathe(): Promise<void>;
}

type WaitReason = 'starved' | 'blocked' | 'idle';

export function emptyMetrics({ transform, copy }: CopyId): CopyMetrics {
  const counters = { input: 0, output: 0, read: 0, written: 0, updated: 0, errors: 0, rejected: 0 };
  return {
    transform,
    copy,
    status: 'Waiting',
    ...counters,
    started: 0,
    ended: 0,
    starved: 0,
    blocked: 0,
    idle: 0,
    hops: {},
  };
}

/** What the inputs, outputs and error hop of one copy share. */
export class CopyState {
  readonly gate = new Gate();
  transform: TransformPlan;
  readonly metrics: CopyMetrics;
  readonly log: Logger;
  readonly host: ThreadHost;
  readonly files: OwnedFiles;
  readonly databases: OwnedDatabases;
  readonly sniffer: Sniffer;
  private readonly waits = new Set<{ reason: WaitReason; start: number }>();

  constructor(
    readonly id: CopyId,
    readonly thread: CopyThread,
  ) {
    this.transform = thread.plan.transforms.find(({ name }) => name === id.transform)!;
    this.metrics = emptyMetrics(id);
    this.log = new Logger(
      (line) => thread.reporter.addLine(line),
      thread.plan.logLevel,
      copyLabel(id),
      id.transform,
    );
    this.host = thread.plan.isConfined ? confined(thread.host) : thread.host;
    this.files = new OwnedFiles(thread.host.files);
    this.databases = new OwnedDatabases(
      this.gate,
      (call) => thread.coordinator.database(call),
      thread.plan.isTransactional ? undefined : thread.host,
    );
    this.sniffer = new Sniffer(thread.reporter);
  }

  async checkpoint(): Promise<void> {
    await this.thread.breathe();
    await (this.gate.paused ? this.wait('idle', () => true) : this.gate.pass());
  }

  /** Waits at the gate, and books the time under `reason`. */
  wait(reason: WaitReason, ready: () => boolean): Promise<void> {
    return this.book(reason, this.gate.until(ready));
  }

  /** Waits for work that a stop would not end by itself. */
  async awaiting<T>(reason: WaitReason, work: Promise<T>): Promise<T> {
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
      this.gate.notify();
    };
    work.then(settle, settle);
    await this.wait(reason, () => isSettled);
    return work;
  }

  sleep(milliseconds: number): Promise<void> {
    return this.book('idle', this.gate.sleep(milliseconds));
  }

  /** With the waits that are not over yet, which would otherwise look like work. */
  metricsNow(): CopyMetrics {
    const metrics = { ...this.metrics };
    for (const { reason, start } of this.waits) metrics[reason] += performance.now() - start;
    return metrics;
  }

  private async book(reason: WaitReason, waiting: Promise<void>): Promise<void> {
    const wait = { reason, start: performance.now() };
    this.waits.add(wait);
    try {
      await waiting;
    } finally {
      this.waits.delete(wait);
      this.metrics[reason] += performance.now() - wait.start;
    }
  }
}
