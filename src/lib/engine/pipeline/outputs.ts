import type { Batch } from '$lib/data/batch';
import type { RowWriter } from '../plugin/transform';
import type { CopyMetrics } from '../run-types';
import type { CopyState } from './copy-state';
import type { Link } from './executor';
import { CREDITS_PER_LINK, type Outbox } from './hop';
import { logRows } from './row-log';
import { RowTap } from './row-tap';

/** Thrown into a source when the run should end once its earlier rows have gone through. */
export class Drained extends Error {}

interface End {
  readonly link: Link;
  readonly outbox: Outbox;
}

/** The outgoing links of one copy. */
export class CopyOutputs {
  draining = false;
  private readonly tap: RowTap;
  private readonly targets = new Map<string, RowWriter>();

  constructor(
    private readonly state: CopyState,
    private readonly ends: readonly End[],
  ) {
    for (const { outbox } of ends) outbox.onChange = state.gate.notify;
    this.tap = new RowTap(state);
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
      // As in Hop, a target's first copy gets all its rows, and one with no enabled hop drops them uncounted.
      if (ends.length === 0)
        this.state.log.warn(`No enabled hop leads to '${transform}', so the rows for it are dropped.`);
      this.targets.set(
        name,
        ends.length > 0 ? this.writer(ends.slice(0, 1), true) : { write: () => this.state.checkpoint() },
      );
    }
    return this.targets.get(name)!;
  }

  errors(): RowWriter {
    return { write: this.dealer(this.ends.filter(({ link }) => link.isError)) };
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
    for (const { outbox } of this.ends) outbox.end();
  }

  private writer(ends: readonly End[], distribute: boolean): RowWriter {
    const deal = this.dealer(ends);
    const forward = async (batch: Batch): Promise<void> => {
      logRows(this.state.log, 'Wrote', batch);
      this.state.sniffer.see('output', batch);
      if (distribute) await deal(batch);
      else for (const { outbox } of ends) await this.send(outbox, batch);
      // Hop counts a copied row once for each hop.
      this.state.metrics.written += batch.length * (distribute ? 1 : Math.max(ends.length, 1));
    };
    return {
      write: async (batch) => {
        await this.state.checkpoint();
        if (this.draining) throw new Drained();
        if (batch.length > 0) await this.tap.pass(batch, forward);
      },
    };
  }

  /** Deals single rows in turn, so that who gets a row does not depend on how rows were batched. */
  private dealer(ends: readonly End[]): (batch: Batch) => Promise<void> {
    let turn = 0;
    return async (batch) => {
      if (ends.length === 1) return this.send(ends[0].outbox, batch);
      for (let first = 0; first < Math.min(ends.length, batch.length); first++) {
        const rows = new Int32Array(Math.ceil((batch.length - first) / ends.length));
        for (let index = 0; index < rows.length; index++) rows[index] = first + index * ends.length;
        await this.send(ends[(turn + first) % ends.length].outbox, batch.take(rows));
      }
      turn += batch.length;
    };
  }

  private async send(outbox: Outbox, batch: Batch): Promise<void> {
    if (outbox.credits === 0) await this.state.wait('blocked', () => outbox.credits > 0);
    outbox.send(batch);
  }
}
