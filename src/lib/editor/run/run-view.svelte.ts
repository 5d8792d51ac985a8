import { Batch } from '$lib/data/batch';
import { unpack } from '$lib/data/packing';
import type { CopyMetrics, RemoteState, RunEventBody, RunStatus } from '$lib/engine/run-types';
import { hopKey } from '$lib/look/hop-views';
import type { FlowKind } from '$lib/model/flow/flow';
import { SvelteMap } from 'svelte/reactivity';
import { RateHistory } from './rate-history.svelte';
import type { RunSession } from './run-session.svelte';

export type Status = RunStatus | CopyMetrics['status'];

/** A transform shows the first of these that one of its copies has. */
const BY_WEIGHT: readonly Status[] = ['Failed', 'Paused', 'Running', 'Waiting', 'Stopped', 'Finished'];
const ACTION_STATUS = { started: 'Running', succeeded: 'Finished', failed: 'Failed' } as const;
/** A loop may run for days, so its oldest steps are let go. */
const MOST_STEPS = 1000;
/** The more copies there are, the less often their figures are drawn. */
const REDRAW_MS_A_COPY = 4;
const LEAST_REDRAW_MS = 80;

/** One execution of an action. */
export class Step {
  status = $state<Status>('Running');
  ended = $state<number>();
  children = $state.raw<readonly RunView[]>([]);

  constructor(
    readonly number: number,
    readonly action: string,
    readonly started: number,
  ) {}
}

/** All that is known so far of one run of a pipeline or workflow. */
export class RunView {
  status = $state<RunStatus>('Preparing');
  started = $state(Date.now());
  ended = $state<number>();
  remote = $state.raw<RemoteState>();
  copies = $state.raw<readonly CopyMetrics[]>([]);
  steps = $state.raw<readonly Step[]>([]);
  /** By transform. */
  readonly samples = new SvelteMap<string, Batch>();
  readonly rates = new RateHistory();
  private readonly latest = new Map<string, CopyMetrics>();
  private redraw: ReturnType<typeof setTimeout> | undefined;
  private readonly arrivals = new WeakMap<CopyMetrics, number>();
  private readonly errors = new SvelteMap<string | undefined, string>();

  constructor(
    readonly session: RunSession,
    /** Its id, after those of the runs above it. */
    readonly lineage: readonly number[],
    readonly kind: FlowKind,
    readonly name: string,
    readonly path: string,
  ) {}

  get id(): number {
    return this.lineage.at(-1)!;
  }

  get isActive(): boolean {
    return this.ended === undefined;
  }

  get elapsed(): number {
    return Math.max((this.ended ?? this.session.now) - this.started, 0);
  }

  readonly statusByNode: ReadonlyMap<string, Status> = $derived.by(() => {
    const ofCopies = this.copies
      .map(({ transform, status }) => [transform, status] as const)
      .sort(([, a], [, b]) => BY_WEIGHT.indexOf(b) - BY_WEIGHT.indexOf(a));
    // A run that is refused fails at a node that never started.
    const refused = this.status === 'Failed' && this.copies.length + this.steps.length === 0;
    return new Map<string, Status>([
      ...ofCopies,
      ...this.steps.map(({ action, status }) => [action, status] as const),
      ...(refused ? [...this.errors.keys()].map((node) => [node ?? '', 'Failed'] as const) : []),
    ]);
  });

  readonly trafficByHop: ReadonlyMap<string, { sent: number; fill: number }> = $derived.by(() => {
    const traffic = new Map<string, { sent: number; fill: number }>();
    for (const { transform, hops } of this.copies) {
      for (const [to, { sent, fill }] of Object.entries(hops)) {
        const key = hopKey({ from: transform, to });
        const sum = traffic.get(key) ?? { sent: 0, fill: 0 };
        traffic.set(key, { sent: sum.sent + sent, fill: this.takesRows(to) ? Math.max(sum.fill, fill) : 0 });
      }
    }
    return traffic;
  });

  /** The hops from a copy on which rows may still wait. */
  openHops({ hops }: CopyMetrics): [to: string, hop: CopyMetrics['hops'][string]][] {
    return Object.entries(hops).filter(([to]) => this.takesRows(to));
  }

  /** The moment that a copy's figures describe. */
  reportedAt(copy: CopyMetrics): number {
    return this.arrivals.get(copy) ?? this.started;
  }

  errorOf(node: string): string | undefined {
    return this.errors.get(node);
  }

  /** The first error that this run logged. */
  get firstError(): { node?: string; message: string } | undefined {
    const [first] = this.errors;
    return first && { node: first[0], message: first[1] };
  }

  setError(node: string | undefined, message: string): void {
    this.errors.set(node, message);
  }

  apply(event: RunEventBody): void {
    if (event.type === 'started') this.started = event.time ?? this.started;
    if (event.type === 'status') this.setStatus(event.status, event.time);
    if (event.type === 'remote') this.setRemote(event.state);
    if (event.type === 'metrics') this.merge(event.copies);
    if (event.type === 'rows') appendRows(this.samples, event.transform, unpack(event.rows));
    if (event.type === 'log' && event.line.level === 'Error' && !this.errors.has(event.line.node))
      this.setError(event.line.node, event.line.message);
    if (event.type !== 'action') return;
    if (event.state === 'started')
      this.steps = [...this.steps.slice(1 - MOST_STEPS), new Step(event.step, event.action, event.time)];
    else
      Object.assign(this.stepOf(event.step) ?? {}, { status: ACTION_STATUS[event.state], ended: event.time });
  }

  stepOf(number: number): Step | undefined {
    return this.steps.findLast((step) => step.number === number);
  }

  // A copy that has ended reports no more, so what it last said of its buffers may be out of date.
  private takesRows(transform: string): boolean {
    return this.isActive && this.statusByNode.get(transform) !== 'Finished';
  }

  private setRemote(state: RemoteState): void {
    this.remote = state;
    if (this.session.request.ticket) this.started = state.started ?? this.started;
  }

  private setStatus(
    status: RunStatus,
    time = (this.session.request.ticket && this.remote?.ended) ?? Date.now(),
  ): void {
    this.status = status;
    if (status === 'Finished' || status === 'Stopped' || status === 'Failed') this.ended = time;
    this.publish();
  }

  private merge(changed: readonly CopyMetrics[]): void {
    for (const copy of changed) {
      this.arrivals.set(copy, Date.now());
      this.latest.set(`${copy.copy} ${copy.transform}`, copy);
    }
    const wait =
      this.copies.length === 0 ? 0 : Math.max(LEAST_REDRAW_MS, this.latest.size * REDRAW_MS_A_COPY);
    this.redraw ??= setTimeout(() => this.publish(), wait);
  }

  private publish(): void {
    clearTimeout(this.redraw);
    this.redraw = undefined;
    this.copies = [...this.latest.values()];
    this.rates.record(Date.now() - this.started, this.copies, !this.isActive);
  }
}

export function appendRows(lots: Map<string, Batch>, transform: string, rows: Batch): void {
  const before = lots.get(transform);
  lots.set(transform, before ? Batch.concat(before.fields, [before, rows]) : rows);
}
