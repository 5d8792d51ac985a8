import type { Batch } from '$lib/data/batch';
import { unpack } from '$lib/data/packing';
import { stemOf } from '$lib/engine/paths';
import type { Workspace } from '$lib/engine/project/project';
import type { Failure } from '$lib/engine/result';
import type {
  RemoteTicket,
  RunCommand,
  RunControl,
  RunEvent,
  RunOutcome,
  RunRequest,
} from '$lib/engine/run-types';
import { runInBrowser } from '$lib/storage/runner';
import { SvelteMap } from 'svelte/reactivity';
import type { OpenProject } from '../project/open-project.svelte';
import type { LogEntry, RunLog } from './run-log.svelte';
import { appendRows, RunView } from './run-view.svelte';

const CLOCK_STEP_MS = 200;
/** An action may run its file once for each of a million rows. */
const MOST_CHILDREN = 50;

/** A run that the user started, with the runs that it starts in turn. */
export class RunSession {
  readonly root: RunView;
  readonly finished: Promise<RunOutcome>;
  /** Ticks while the run lasts. */
  now = $state(Date.now());
  /** The rows at the latest breakpoint of each transform. */
  readonly lots = new SvelteMap<string, Batch>();
  /** The transform that last reached its breakpoint. */
  lastBreak = $state<string>();
  failure = $state.raw<Failure>();
  onBreak: (() => void) | undefined;
  /** Called once a server knows the run. */
  onTicket: ((ticket: RemoteTicket) => void) | undefined;
  private readonly control: RunControl;
  private readonly running = new Map<number, RunView>();
  /** The transforms whose lot has arrived since the run last went on. Its copies add to such a lot. */
  private readonly fresh = new Set<string>();

  constructor(
    project: OpenProject,
    workspace: Workspace,
    readonly request: RunRequest,
    readonly log: RunLog,
  ) {
    this.root = new RunView(this, [0], request.kind, stemOf(request.path), request.path);
    this.running.set(0, this.root);
    const clock = setInterval(() => (this.now = Date.now()), CLOCK_STEP_MS);
    this.control = runInBrowser(project.record, workspace, request, (events) => this.receive(events));
    this.finished = this.control.finished;
    void this.finished.then(({ failure }) => {
      clearInterval(clock);
      this.failure = failure;
      project.databases.refresh();
      // The log may be too quiet to have said why, and Apache Hop's says it with a stack trace.
      if (failure && (!this.root.firstError || this.root.remote?.ticket?.product === 'Hop'))
        this.root.setError(failure.node, failure.message);
      for (const run of this.running.values()) run.apply({ type: 'status', status: 'Stopped' });
    });
  }

  /** Whether it goes on, and can be found again, when its tab is closed. */
  get outlivesTab(): boolean {
    return !!this.root.remote?.ticket && this.root.remote.phase !== 'sending' && !this.request.breakpoints;
  }

  command(name: RunCommand): void {
    if (name === 'resume') this.fresh.clear();
    this.control[name]();
  }

  private receive(events: readonly RunEvent[]): void {
    const lines: LogEntry[] = [];
    const hadTicket = this.root.remote?.ticket;
    for (const event of events) {
      if (event.type === 'started' && event.parent) this.adopt(event, event.parent);
      const run = this.running.get(event.run);
      if (event.type === 'log') lines.push({ ...event.line, runs: (run ?? this.root).lineage });
      if (event.type === 'rows' && event.purpose === 'breakpoint')
        this.pauseAt(event.transform, unpack(event.rows));
      else run?.apply(event);
      if (run && !run.isActive) this.running.delete(run.id);
    }
    this.log.append(lines);
    if (!hadTicket && this.root.remote?.ticket) this.onTicket?.(this.root.remote.ticket);
  }

  private adopt(
    { run, kind, name, path }: RunEvent & { type: 'started' },
    parent: { run: number; step: number },
  ): void {
    const caller = this.running.get(parent.run) ?? this.root;
    const child = new RunView(this, [...caller.lineage, run], kind, name, path);
    this.running.set(run, child);
    const step = caller.stepOf(parent.step);
    if (step) step.children = [...step.children.slice(1 - MOST_CHILDREN), child];
  }

  private pauseAt(transform: string, rows: Batch): void {
    if (!this.fresh.has(transform)) this.lots.delete(transform);
    this.fresh.add(transform);
    appendRows(this.lots, transform, rows);
    this.lastBreak = transform;
    this.onBreak?.();
  }
}
