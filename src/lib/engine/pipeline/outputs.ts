import type { Batch } from '$lib/data/batch';
import { pack, unpack } from '$lib/data/packing';
import { withLentColumns } from '$lib/data/simd/machine';
import type { RowWriter } from '../plugin/transform';
import type { CopyMetrics, Replay } from '../run-types';
import type { CopyState } from './copy-state';
import type { Link } from './executor';
import { CREDITS_PER_LINK, type Outbox } from './hop';
import { hasOwnHopRows } from './links';
import { rowsByPartition } from './partition-rows';
import { logRows } from './row-log';
import { RowTap } from './row-tap';

/** Thrown into a source when the run should end once its earlier rows have gone through. */
export class Drained extends Error {}

interface End {
  readonly link: Link;
  readonly outbox: Outbox;
}

type Send = (batch: Batch) => Promise<void>;

/** The outgoing links of one copy. */
export class CopyOutputs {
  draining = false;
  private readonly ends: readonly End[];
  private readonly tap: RowTap;
  private readonly reportsHops: boolean;
  private rowsLeft: number;
  private readonly targets = new Map<string, RowWriter>();

  constructor(
    private readonly state: CopyState,
    private readonly endsAndSignals: readonly End[],
  ) {
    this.ends = endsAndSignals.filter(({ link }) => !link.isSignal);
    for (const { outbox } of this.ends) outbox.onChange = state.gate.notify;
    this.tap = new RowTap(state);
    this.rowsLeft = state.transform.rowLimit ?? Infinity;
    this.reportsHops =
      !!state.transform.rowLimit &&
      hasOwnHopRows(this.ends.map(({ link }) => ({ ...link, to: link.to.transform })));
  }

  main(): RowWriter {
    return this.writer(
      this.ends.filter(({ link }) => !link.isError),
      this.state.transform.distribute,
    );
  }

  target(transform: string): RowWriter {
    const name = transform.toLowerCase();
    if (!this.targets.has(name)) {
      const ends = this.ends.filter(({ link }) => !link.isError && link.to.transform.toLowerCase() === name);
      // As in Hop, a target's first copy gets all its rows unless it is partitioned, and one with no enabled hop drops them uncounted.
      if (ends.length === 0)
        this.state.log.warn(`No enabled hop leads to '${transform}', so the rows for it are dropped.`);
      this.targets.set(
        name,
        ends.length > 0
          ? this.writer(ends[0].link.partitioning ? ends : ends.slice(0, 1), true)
          : { write: () => this.state.checkpoint() },
      );
    }
    return this.targets.get(name)!;
  }

  errors(): RowWriter {
    const route = this.router(
      this.ends.filter(({ link }) => link.isError),
      true,
    );
    return { write: (batch) => this.withinLimit(batch, route) };
  }

  async replay({ hops }: Replay): Promise<void> {
    const { batchRows } = this.state.thread.plan;
    for (const [to, packed] of hops) {
      const send = this.router(
        this.ends.filter(({ link }) => link.to.transform === to),
        true,
      );
      const rows = unpack(packed);
      for (let start = 0; start < rows.length; start += batchRows)
        await send(rows.slice(start, start + batchRows));
    }
  }

  hopMetrics(): CopyMetrics['hops'] {
    const hops = new Map<string, CopyMetrics['hops'][string]>();
    for (const { link, outbox } of this.ends) {
      const { sent, queued, fill } = hops.get(link.to.transform) ?? { sent: 0, queued: 0, fill: 0 };
      hops.set(link.to.transform, {
        sent: sent + outbox.sentRows,
        queued: queued + outbox.queuedRows,
        fill: Math.max(fill, 1 - outbox.credits / CREDITS_PER_LINK),
      });
    }
    return Object.fromEntries(hops);
  }

  flushTap(): void {
    this.tap.finish();
  }

  end(): void {
    for (const { outbox } of this.endsAndSignals) outbox.end();
  }

  private writer(ends: readonly End[], distribute: boolean): RowWriter {
    const route = this.router(ends, distribute);
    // Hop counts a copied row once for each hop.
    const timesCounted = distribute ? 1 : Math.max(ends.filter(({ link }) => !link.partitioning).length, 1);
    const forward = async (batch: Batch): Promise<void> => {
      logRows(this.state.log, 'Wrote', batch);
      this.state.sniffer.see('output', batch);
      await route(batch);
      this.state.metrics.written += batch.length * timesCounted;
    };
    return {
      write: async (batch) => {
        await this.state.checkpoint();
        if (this.draining) throw new Drained();
        await this.withinLimit(batch, (rows) => this.tap.pass(rows, forward));
      },
      writeLent: ends.length === 1 ? this.lender(ends[0]) : undefined,
    };
  }

  private async withinLimit(batch: Batch, send: Send): Promise<void> {
    const rows = batch.slice(0, this.rowsLeft);
    this.rowsLeft -= rows.length;
    if (rows.length > 0) await send(rows);
    if (rows.length === batch.length) return;
    this.state.metrics.wasCut = true;
    throw new Drained();
  }

  /** Allocating each batch's columns, only to copy and free them, was a fifth of the work of reading a file. */
  private lender({ link, outbox }: End): RowWriter['writeLent'] {
    const { state } = this;
    const { breakpoint, isTapped, rowLimit } = state.transform;
    if (!outbox.copies || link.partitioning || breakpoint || isTapped || rowLimit) return undefined;
    return async (rows, make) => {
      await state.checkpoint();
      if (this.draining) throw new Drained();
      if (outbox.credits === 0) await state.wait('blocked', () => outbox.credits > 0);
      return withLentColumns(rows, () => {
        const batch = make();
        if (!batch?.length) return !!batch;
        this.tap.sample(batch);
        logRows(state.log, 'Wrote', batch);
        state.sniffer.see('output', batch);
        outbox.send(batch);
        state.metrics.written += batch.length;
        return true;
      });
    };
  }

  /** As in Hop, each partitioned transform gets all the rows, even from a sender that deals them out. */
  private router(ends: readonly End[], distribute: boolean): Send {
    const plain = ends.filter(({ link }) => !link.partitioning);
    const partitioned = ends
      .filter(({ link }) => link.partitioning && link.to.copy === 0)
      .map((first) =>
        this.partitioner(ends.filter(({ link }) => link.to.transform === first.link.to.transform)),
      );
    const toPlain = distribute ? this.dealer(plain) : this.copier(plain);
    if (partitioned.length === 0) return toPlain;
    return async (batch) => {
      for (const send of [toPlain, ...partitioned]) await send(batch);
    };
  }

  private copier(ends: readonly End[]): Send {
    return async (batch) => {
      for (const end of ends) await this.send(end, batch);
    };
  }

  /** `ends` are the copies of one transform, in order. */
  private partitioner(ends: readonly End[]): Send {
    const { method, field } = ends[0].link.partitioning!;
    if (method === 'mirror') return this.copier(ends);
    return async (batch) => {
      for (const [copy, rows] of rowsByPartition(batch, field, ends.length).entries())
        if (rows.length > 0) await this.send(ends[copy], batch.take(rows));
    };
  }

  /** Deals single rows in turn, so that who gets a row does not depend on how rows were batched. */
  private dealer(ends: readonly End[]): Send {
    let turn = 0;
    return async (batch) => {
      if (ends.length === 1) return this.send(ends[0], batch);
      for (let first = 0; first < Math.min(ends.length, batch.length); first++) {
        const rows = new Int32Array(Math.ceil((batch.length - first) / ends.length));
        for (let index = 0; index < rows.length; index++) rows[index] = first + index * ends.length;
        await this.send(ends[(turn + first) % ends.length], batch.take(rows));
      }
      turn += batch.length;
    };
  }

  private async send({ link, outbox }: End, batch: Batch): Promise<void> {
    const { id, thread } = this.state;
    if (this.reportsHops)
      thread.reporter.addRows({ ...id, purpose: 'hop', to: link.to.transform, rows: pack(batch) });
    if (outbox.credits === 0) await this.state.wait('blocked', () => outbox.credits > 0);
    outbox.send(batch);
  }
}
