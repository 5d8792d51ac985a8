import type { Batch } from '$lib/data/batch';
import { messageOf } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import type { LogLevel } from '$lib/engine/log';
import { lineCounts, type Failure } from '$lib/engine/result';
import type { CopyMetrics, RunCommand, RunEvent, Sniff } from '$lib/engine/run-types';
import { decode, type RunEnd } from '$lib/remote/messages/native';
import type { FromRunner, Update } from '../runner/messages';
import type { RunRecord } from './record';
import type { RunFolder } from './run-folder';
import type { Runner } from './runner';
import type { Claim, RunnerPool } from './runner-pool';
import type { Attachments, RunStore } from './store';

/** Longer than the engine gives a transform, so that its gentler way comes first. */
const STOP_GRACE_MS = 4000;

export interface RunServices {
  readonly store: RunStore;
  readonly pool: RunnerPool;
  onEnd(run: Run): void;
}

/** One run on the server. `record` changes only once the store has the change, so no client sees what a crash could undo. */
export class Run implements Claim {
  /** The figures of the runs under it that are still going. */
  live: readonly RunEvent[] = [];
  responseStatus: number | undefined;
  lastWatched = Date.now();
  /** For a request that found it a moment before. */
  isRemoved = false;
  /** `record` with the changes that are on their way to the store. */
  private latest: RunRecord;
  private saving = Promise.resolve();
  private runner: Runner | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private readonly watchers = new Set<() => void>();
  private readonly sniffs = new Map<number, (rows: Batch) => void>();
  private sniffCount = 0;
  /** Why the server itself stopped it. */
  private interruption: string | undefined;

  constructor(
    public record: RunRecord,
    readonly folder: RunFolder,
    private readonly services: RunServices,
  ) {
    this.latest = record;
  }

  get id(): string {
    return this.record.id;
  }

  get isWaiting(): boolean {
    return this.latest.phase === 'waiting';
  }

  get isActive(): boolean {
    return !this.isWaiting && this.record.phase !== 'ended';
  }

  /** Resolves once a restart would find it. */
  save(change: Partial<RunRecord>, attachments?: Attachments): Promise<void> {
    const record = (this.latest = { ...this.latest, ...change });
    const saved = this.saving.then(async () => {
      await this.services.store.save(record, attachments);
      this.show(record);
    });
    this.saving = saved.catch((error) => this.loseStore(error));
    return saved;
  }

  enqueue(): Promise<void> {
    this.latest = { ...this.latest, phase: 'queued' };
    this.services.pool.request(this);
    return this.runner ? this.saving : this.save({});
  }

  grant(runner: Runner): void {
    const { store, pool } = this.services;
    this.runner = runner;
    runner.user = { onMessage: (message) => this.receive(message), onDeath: (reason) => this.die(reason) };
    const job = {
      submission: store.submission(this.id)!,
      folder: this.folder.path,
      service: this.record.service,
      hasThreads: pool.hasFreeCores,
    };
    runner.send({ type: 'run', job });
    if (this.latest.status === 'Paused') runner.send({ type: 'command', command: 'pause' });
    this.note({ phase: 'running', started: Date.now() });
  }

  deny(reason: string): void {
    this.abort(`No process could be started for the run: ${reason}.`);
  }

  /** Resolves once the status shows it. */
  async command(command: RunCommand): Promise<void> {
    const { phase, stopWasAsked } = this.latest;
    if (phase === 'ended' || stopWasAsked) return;
    this.runner?.send({ type: 'command', command });
    if (command === 'stop') this.stop();
    else if (phase !== 'waiting')
      this.note({ status: command === 'pause' ? 'Paused' : this.runner ? 'Running' : 'Preparing' });
    await this.saving;
  }

  /** Stops it as a client would, but it counts as failed, since no client asked for that. */
  cutShort(reason: string): void {
    this.interruption = reason;
    void this.command('stop');
  }

  warn(message: string): Promise<void> {
    return this.save(
      { eventCount: this.latest.eventCount + 1 },
      { events: this.logged('Minimal', `WARNING: ${message}`) },
    );
  }

  stopSources(): void {
    this.runner?.send({ type: 'order', order: 'drain' });
  }

  /** Gives the rows that came, once there are enough, or the run has ended, or the time is up. */
  async sniff(wanted: Omit<Sniff, 'id'>, milliseconds: number): Promise<Batch[]> {
    const [id, batches, until] = [this.sniffCount++, [] as Batch[], Date.now() + milliseconds];
    this.sniffs.set(id, (rows) => batches.push(rows));
    this.runner?.send({ type: 'order', order: { ...wanted, id } });
    const isShort = (): boolean => batches.reduce((sum, { length }) => sum + length, 0) < wanted.rows;
    while (this.isActive && isShort() && Date.now() < until) await this.changed(until - Date.now());
    this.sniffs.delete(id);
    return batches;
  }

  changed(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.watchers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      this.watchers.add(wake);
    });
  }

  async ended(): Promise<RunEnd> {
    while (!this.record.end) await this.changed(60_000);
    return this.record.end;
  }

  /** Ends it from outside. With a message it has failed, and otherwise it is stopped. */
  abort(message?: string): void {
    const { phase, eventCount, copies, actions } = this.latest;
    if (phase === 'ended') return;
    const time = Date.now();
    const failure = message ? { message } : undefined;
    this.note(
      {
        phase: 'ended',
        status: message ? 'Failed' : 'Stopped',
        ended: time,
        eventCount: eventCount + (message ? 1 : 0),
        copies: copies.map((copy): CopyMetrics =>
          copy.ended ? copy : { ...copy, status: 'Stopped', ended: time },
        ),
        actions: actions.map((action) =>
          action.status === 'RUNNING' ? { ...action, status: 'STOPPED' } : action,
        ),
        end: cutShort(failure),
      },
      { events: message && this.logged('Error', message) },
    );
  }

  private logged(level: LogLevel, message: string): string {
    const event: RunEvent = {
      run: 0,
      type: 'log',
      line: { time: Date.now(), level, subject: this.record.name, message },
    };
    return JSON.stringify([event]);
  }

  private stop(): void {
    this.note({ stopWasAsked: true });
    if (this.runner) {
      this.deadline = setTimeout(() => this.runner?.kill('it did not stop when asked'), STOP_GRACE_MS);
    } else {
      this.services.pool.withdraw(this);
      this.abort(this.interruption);
    }
  }

  private receive(message: FromRunner): void {
    if (message.type === 'update') this.update(message);
    if (message.type !== 'sniffed') return;
    this.sniffs.get(message.id)?.(unpack(decode(message.rows)));
    for (const wake of this.watchers) wake();
  }

  private update({ events, eventCount, status, copies, actions, live, ending }: Update): void {
    const runner = this.runner!;
    const progress = { status, copies, actions, eventCount: this.latest.eventCount + eventCount };
    const attachments = { events: eventCount > 0 ? events : undefined, rows: ending?.rows };
    if (!ending) {
      this.note(progress, attachments);
      void this.saving.then(() => {
        this.live = live;
        if (this.runner) runner.send({ type: 'stored' });
      });
      return;
    }
    const { end, responseStatus, isWorn } = ending;
    this.responseStatus = responseStatus;
    if (this.interruption && end.stopped) {
      this.note(progress, attachments);
      this.abort(this.interruption);
    } else {
      this.note(
        { ...progress, ...(end.failure && { status: 'Failed' }), phase: 'ended', ended: Date.now(), end },
        attachments,
      );
    }
    this.release();
    this.services.pool.giveBack(runner, isWorn);
  }

  private die(reason: string): void {
    this.release();
    this.abort(this.latest.stopWasAsked ? this.interruption : `The run's process ended: ${reason}.`);
  }

  private release(): void {
    clearTimeout(this.deadline);
    this.runner = undefined;
  }

  /** Saves where nobody waits for the answer. `saving` deals with a failure. */
  private note(change: Partial<RunRecord>, attachments?: Attachments): void {
    this.save(change, attachments).catch(() => {});
  }

  private show(record: RunRecord): void {
    const hasJustEnded = record.phase === 'ended' && this.record.phase !== 'ended';
    this.record = record;
    for (const wake of this.watchers) wake();
    if (hasJustEnded) this.services.onEnd(this);
  }

  // A run whose log cannot be kept does not go on unseen.
  private loseStore(error: unknown): void {
    if (this.record.phase === 'ended') return;
    const failure = { message: `The server cannot store the run: ${messageOf(error)}` };
    this.latest = {
      ...this.record,
      phase: 'ended',
      status: 'Failed',
      ended: Date.now(),
      end: cutShort(failure),
    };
    this.services.pool.withdraw(this);
    this.runner?.kill(failure.message);
    this.show(this.latest);
  }
}

/** With no failure, it was stopped. */
function cutShort(failure: Failure | undefined): RunEnd {
  const nothing = { files: [], written: [], counts: lineCounts([]), exitStatus: 0 };
  return { ...nothing, success: false, errors: failure ? 1 : 0, stopped: !failure, failure };
}
