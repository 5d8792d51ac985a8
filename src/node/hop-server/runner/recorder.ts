import { copyLabel } from '$lib/engine/pipeline/executor';
import type { CopyMetrics, RunEvent, RunStatus } from '$lib/engine/run-types';
import { encode } from '$lib/remote/messages/native';
import type { ActionStatus } from '$lib/remote/messages/status';
import type { Ending, Update } from './messages';

const UPDATE_EVERY_MS = 100;
const EVENTS_AT_ONCE = 5000;
const ACTION_STATUSES = { started: 'RUNNING', succeeded: 'FINISHED', failed: 'STOPPED' } as const;

/**
 * Gathers a run's events into updates, one on its way at a time, so that a flood of them costs the run's memory and
 * not the server's. Of figures, which come ten times a second, only the latest are kept.
 */
export class Recorder {
  private readonly events: RunEvent[] = [];
  private status: RunStatus = 'Preparing';
  private readonly copies = new Map<number, Map<string, CopyMetrics>>();
  private readonly actions = new Map<string, ActionStatus & { since: number }>();
  private ending: Ending | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isAwaitingStore = false;
  private hasNews = false;

  constructor(private readonly send: (update: Update) => void) {}

  record(event: RunEvent): void {
    if (event.type === 'metrics') this.noteMetrics(event.run, event.copies);
    else
      this.events.push(
        event.type === 'started' || event.type === 'status' ? { time: Date.now(), ...event } : event,
      );
    if (event.type === 'status') this.noteStatus(event.run, event.status);
    if (event.type === 'action' && event.run === 0) {
      const since =
        event.state === 'started' ? event.time : (this.actions.get(event.action)?.since ?? event.time);
      this.actions.set(event.action, {
        name: event.action,
        status: ACTION_STATUSES[event.state],
        since,
        elapsed: event.time - since,
      });
    }
    this.hasNews = true;
    this.schedule();
  }

  finish(ending: Ending): void {
    this.ending = ending;
    this.hasNews = true;
    this.schedule();
  }

  stored(): void {
    this.isAwaitingStore = false;
    this.schedule();
  }

  private noteMetrics(run: number, changed: readonly CopyMetrics[]): void {
    const copies = this.copies.get(run) ?? new Map();
    // A called run's first figures fix the order of its table.
    if (run !== 0 && copies.size === 0) this.events.push({ run, type: 'metrics', copies: changed });
    for (const copy of changed) copies.set(copyLabel(copy), copy);
    this.copies.set(run, copies);
  }

  private noteStatus(run: number, status: RunStatus): void {
    if (run === 0) this.status = status;
    if (run === 0 || !this.copies.has(run) || !['Finished', 'Stopped', 'Failed'].includes(status)) return;
    this.events.splice(-1, 0, this.metricsOf(run));
    this.copies.delete(run);
  }

  private metricsOf(run: number): RunEvent & { type: 'metrics' } {
    return { run, type: 'metrics', copies: [...(this.copies.get(run)?.values() ?? [])] };
  }

  private schedule(): void {
    if (this.isAwaitingStore || !this.hasNews) return;
    if (this.ending || this.events.length >= EVENTS_AT_ONCE) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), UPDATE_EVERY_MS);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const events = this.events.splice(0, EVENTS_AT_ONCE);
    this.hasNews = this.events.length > 0;
    this.isAwaitingStore = true;
    this.send({
      type: 'update',
      events: encode(events),
      eventCount: events.length,
      status: this.status,
      copies: this.metricsOf(0).copies,
      actions: [...this.actions.values()],
      live: this.hasNews
        ? []
        : [...this.copies.keys()].filter((run) => run !== 0).map((run) => this.metricsOf(run)),
      ending: this.hasNews ? undefined : this.ending,
    });
  }
}
