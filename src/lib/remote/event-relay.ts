import type { RemoteJob } from '$lib/engine/remote-engine';
import type { RunEvent, RunStatus } from '$lib/engine/run-types';

const LAST_STATUSES: readonly RunStatus[] = ['Finished', 'Stopped', 'Failed'];
/** A smaller difference is as likely to be the network's delay as the clock's. */
const LEAST_SKEW_MS = 1000;

/** Passes a server's events on as those of a local run: under this engine's run numbers, and by this machine's clock. */
export class EventRelay {
  private readonly runs: Map<number, number>;
  private skew: number | undefined;

  constructor(private readonly job: RemoteJob) {
    this.runs = new Map([[0, job.id]]);
  }

  setClock(serverNow: number): void {
    const skew = Date.now() - serverNow;
    this.skew ??= Math.abs(skew) < LEAST_SKEW_MS ? 0 : skew;
  }

  localTime<Time extends number | undefined>(time: Time): Time {
    return (time && time + (this.skew ?? 0)) as Time;
  }

  pass(event: RunEvent): void {
    const { job, runs } = this;
    if (event.run === 0 && (event.type === 'started' || event.type === 'remote')) return;
    if (event.run === 0 && event.type === 'status') {
      if (!LAST_STATUSES.includes(event.status)) job.setStatus(event.status);
      return;
    }
    if (event.type === 'started') runs.set(event.run, job.runtime.nextRunId());
    if (event.type === 'log') job.launch.logCopy?.(event.line);
    job.runtime.emit({ ...this.translated(event), run: runs.get(event.run) ?? job.id });
    if (event.type === 'status' && LAST_STATUSES.includes(event.status)) runs.delete(event.run);
  }

  private translated(event: RunEvent): RunEvent {
    if (event.type === 'metrics') {
      const copies = event.copies.map((copy) => ({
        ...copy,
        started: this.localTime(copy.started),
        ended: this.localTime(copy.ended),
      }));
      return { ...event, copies };
    }
    if (event.type === 'started') {
      const parent = event.parent && { ...event.parent, run: this.runs.get(event.parent.run) ?? this.job.id };
      return { ...event, parent, time: this.localTime(event.time) };
    }
    return 'time' in event ? { ...event, time: this.localTime(event.time!) } : event;
  }
}
