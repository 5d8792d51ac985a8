import { Batch } from '$lib/data/batch';
import type { Shape } from '$lib/data/packing';
import { heldSize, type Spill } from './spill';

/** Batches that lie one after another on disk. Only their sizes stay in memory, since there may be millions. */
interface Stretch {
  readonly shape: Shape;
  position: number;
  readonly sizes: Line<number>;
}

/** First in, first out, in memory up to a budget and on disk past it. */
export class BatchQueue {
  private entries = new Line<Batch | Stretch>();
  private bytesInMemory = 0;
  private spill: Spill | undefined;
  rows = 0;

  constructor(
    private readonly memoryBudget: number,
    private readonly openSpill: () => Promise<Spill>,
  ) {}

  get isEmpty(): boolean {
    return this.entries.isEmpty;
  }

  /** `batch` must not be a borrowed one. */
  async push(batch: Batch): Promise<void> {
    if (this.isEmpty) this.spill?.clear();
    const size = heldSize(batch);
    if (this.bytesInMemory + size <= this.memoryBudget) {
      this.bytesInMemory += size;
      this.entries.push(batch);
    } else await this.pushToDisk(batch);
    this.rows += batch.length;
  }

  async shift(): Promise<Batch | undefined> {
    const entry = this.entries.first;
    if (!entry) return undefined;
    if (entry instanceof Batch) {
      this.entries.shift();
      this.bytesInMemory -= heldSize(entry);
      this.rows -= entry.length;
      return entry;
    }
    const spilled = { shape: entry.shape, position: entry.position, size: entry.sizes.shift() };
    entry.position += spilled.size;
    if (entry.sizes.isEmpty) this.entries.shift();
    const batch = await this.spill!.read(spilled);
    this.rows -= batch.length;
    return batch;
  }

  /** Every batch, while leaving them in the queue. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Batch> {
    for (const entry of this.entries) {
      if (entry instanceof Batch) yield entry;
      else {
        let { position } = entry;
        for (const size of entry.sizes) {
          yield await this.spill!.read({ shape: entry.shape, position, size });
          position += size;
        }
      }
    }
  }

  clear(): void {
    this.entries = new Line();
    this.bytesInMemory = this.rows = 0;
  }

  private async pushToDisk(batch: Batch): Promise<void> {
    this.spill ??= await this.openSpill();
    const { shape, position, size } = await this.spill.write(batch);
    let { last } = this.entries;
    if (!last || last instanceof Batch || last.shape !== shape)
      this.entries.push((last = { shape, position, sizes: new Line() }));
    last.sizes.push(size);
  }
}

/** An array's own `shift` moves every element once the array is large. */
class Line<T> {
  private items: (T | undefined)[] = [];
  private start = 0;

  get isEmpty(): boolean {
    return this.start === this.items.length;
  }

  get first(): T | undefined {
    return this.items[this.start];
  }

  get last(): T | undefined {
    return this.items.at(-1);
  }

  push(item: T): void {
    this.items.push(item);
  }

  shift(): T {
    const item = this.first!;
    this.items[this.start++] = undefined;
    if (2 * this.start >= this.items.length) [this.items, this.start] = [this.items.slice(this.start), 0];
    return item;
  }

  *[Symbol.iterator](): Generator<T> {
    for (let index = this.start; index < this.items.length; index++) yield this.items[index]!;
  }
}
