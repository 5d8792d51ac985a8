import { Batch } from '$lib/data/batch';
import { BatchQueue } from '$lib/engine/batch-queue';
import type { Resources } from '$lib/engine/spill';

// Parts this small are joined, or each left row would make several tiny batches.
const SMALL_PART_BYTES = 32 << 10;

/** Rows that a join pairs with many others: those in `earlier`, which spills, and then `start` to `end` of `batch`. */
export class HeldRows {
  readonly earlier: BatchQueue;
  batch: Batch | undefined;
  start = 0;
  end = 0;

  constructor({ memoryBudget, openSpill }: Resources) {
    this.earlier = new BatchQueue(memoryBudget, openSpill);
  }

  begin(batch: Batch, start: number, end: number): void {
    this.batch = batch;
    this.start = start;
    this.end = end;
  }

  /** With the first `count` rows of the next batch. */
  async extend(next: Batch, count: number): Promise<void> {
    const [before, added] = [this.batch!.slice(this.start, this.end), next.slice(0, count)];
    if (before.byteSize + added.byteSize <= SMALL_PART_BYTES)
      return this.begin(Batch.concat(next.fields, [before, added]), 0, before.length + count);
    await this.earlier.push(before);
    this.begin(next, 0, count);
  }

  /** `batch` must not be a borrowed one. */
  async add(batch: Batch): Promise<void> {
    if (this.batch) await this.extend(batch, batch.length);
    else this.begin(batch, 0, batch.length);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Batch> {
    yield* this.earlier;
    if (this.batch) yield this.batch.slice(this.start, this.end);
  }

  clear(): void {
    this.batch = undefined;
    if (!this.earlier.isEmpty) this.earlier.clear();
  }
}
