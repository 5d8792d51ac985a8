import { Batch } from '$lib/data/batch';
import { compileCondition } from '$lib/data/compile-condition';
import { pack } from '$lib/data/packing';
import type { CopyState } from './copy-state';
import type { RowsReport } from './executor';

/** Watches the rows that a copy writes: it samples the first, and pauses the run at a breakpoint's exact row. */
export class RowTap {
  private sampled = 0;
  /** The rows to show at the next pause. */
  private lot: Batch[] = [];
  private lotRows = 0;
  private matcher: ((batch: Batch) => Uint8Array) | undefined;

  constructor(private readonly state: CopyState) {}

  async pass(batch: Batch, forward: (batch: Batch) => Promise<void>): Promise<void> {
    const { breakpoint, isTapped } = this.state.transform;
    if (isTapped)
      await this.state.awaiting('blocked', this.state.thread.coordinator.giveCallerRows(pack(batch)));
    if (!breakpoint) {
      this.sample(batch);
      return forward(batch);
    }
    if (breakpoint.condition) this.matcher ??= compileCondition(breakpoint.condition, batch.fields);
    const matches = this.matcher?.(batch);
    const lotSize = Math.max(breakpoint.rows, 1);
    for (let start = 0; start < batch.length;) {
      const last = matches ? matches.indexOf(1, start) : start + lotSize - this.lotRows - 1;
      const breaks = last >= 0 && last < batch.length;
      const part = batch.slice(start, breaks ? last + 1 : batch.length);
      this.sample(part);
      this.keep(part, lotSize);
      await forward(part);
      if (breaks) await this.pause();
      start += part.length;
    }
  }

  /** A preview shows its last, part-filled lot too. */
  finish(): void {
    if (!this.state.transform.breakpoint?.condition && this.lotRows > 0) this.sendLot();
  }

  sample(batch: Batch): void {
    const wanted = this.state.transform.sampleRows - this.sampled;
    if (wanted <= 0) return;
    const rows = batch.slice(0, wanted);
    this.sampled += rows.length;
    this.send('sample', rows);
  }

  private keep(part: Batch, lotSize: number): void {
    const kept = part.slice(Math.max(part.length - lotSize, 0)).copy();
    this.lot.push(kept);
    this.lotRows += kept.length;
    while (this.lotRows > lotSize) {
      const dropped = Math.min(this.lotRows - lotSize, this.lot[0].length);
      if (dropped === this.lot[0].length) this.lot.shift();
      else this.lot[0] = this.lot[0].slice(dropped);
      this.lotRows -= dropped;
    }
  }

  private async pause(): Promise<void> {
    const { gate, thread } = this.state;
    gate.setPaused(true);
    this.sendLot();
    await Promise.all([thread.reporter.flush(), thread.coordinator.request('pause')]);
    await this.state.wait('idle', () => true);
  }

  private sendLot(): void {
    this.send('breakpoint', Batch.concat(this.lot[0].fields, this.lot));
    this.lot = [];
    this.lotRows = 0;
  }

  private send(purpose: RowsReport['purpose'], rows: Batch): void {
    this.state.thread.reporter.addRows({ ...this.state.id, purpose, rows: pack(rows) });
  }
}
