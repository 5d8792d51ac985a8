import { Batch } from '$lib/data/batch';
import type { Spill, SpilledBatch } from './spill';

/** First in, first out, in memory up to a budget and on disk past it. */
export class BatchQueue {
  private readonly entries: (Batch | SpilledBatch)[] = [];
  private bytesInMemory = 0;
  private spill: Spill | undefined;
  rows = 0;

  constructor(
    private readonly memoryBudget: number,
    private readonly openSpill: () => Promise<Spill>,
  ) {}

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** `batch` must not be a borrowed one. */
  async push(batch: Batch): Promise<void> {
    if (this.isEmpty) this.spill?.clear();
    if (this.bytesInMemory + batch.byteSize <= this.memoryBudget) {
      this.bytesInMemory += batch.byteSize;
      this.entries.push(batch);
    } else {
      this.spill ??= await this.openSpill();
      this.entries.push(await this.spill.write(batch));
    }
    this.rows += batch.length;
  }

  async shift(): Promise<Batch | undefined> {
    const entry = this.entries.shift();
    if (!entry) return undefined;
    if (entry instanceof Batch) this.bytesInMemory -= entry.byteSize;
    const batch = entry instanceof Batch ? entry : await this.spill!.read(entry);
    this.rows -= batch.length;
    return batch;
  }
}
