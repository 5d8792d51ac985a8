// Sorts any number of rows. They are sorted in runs while they arrive, and the runs are merged.
import { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import type { RowKeys, RowOrder } from '$lib/data/keys/row-order';
import { RowPicker } from '$lib/data/row-picker';
import type { TransformContext } from './plugin/transform';
import type { Spill, SpilledBatch } from './spill';

// Picking the rows of a larger run in sorted order misses the processor's cache more than merging costs.
const MAX_RUN_BYTES = 8 << 20;
// Sorting a run takes this many times its size: its batches, their union, the keys and the result.
const RUN_COPIES = 4;
// A merge holds one piece of each run.
const PIECE_BYTES = 256 << 10;
const MIN_RUNS_MERGED = 8;
// What a row costs in a sort, besides its values.
const BYTES_PER_ROW = 16;

type Run = (Batch | SpilledBatch)[];
type Resources = Pick<TransformContext, 'batchRows' | 'memoryBudget' | 'openSpill' | 'checkpoint'>;

interface Cursor {
  /** The earlier run wins a tie, which keeps the sort stable. */
  readonly rank: number;
  readonly run: Run;
  batch: Batch;
  keys: RowKeys;
  row: number;
  source: number;
}

export class Sorter {
  private runs: Run[] = [];
  private waiting: Batch[] = [];
  private waitingBytes = 0;
  private heldBytes = 0;
  private largestRow = 1;
  private spill: Spill | undefined;
  private readonly runBytes: number;

  constructor(
    private readonly fields: readonly Field[],
    private readonly order: RowOrder,
    private readonly keyIndexes: readonly number[],
    private readonly resources: Resources,
  ) {
    this.runBytes = Math.min(MAX_RUN_BYTES, resources.memoryBudget / RUN_COPIES);
  }

  /** `batch` must not be a borrowed one. */
  async add(batch: Batch): Promise<void> {
    this.waiting.push(batch);
    this.waitingBytes += batch.byteSize + BYTES_PER_ROW * batch.length;
    if (this.waitingBytes >= this.runBytes) await this.closeRun(false);
  }

  async *sorted(): AsyncGenerator<Batch> {
    if (this.waiting.length > 0) await this.closeRun(true);
    const width = Math.max(
      MIN_RUNS_MERGED,
      Math.floor(this.resources.memoryBudget / PIECE_BYTES / RUN_COPIES),
    );
    while (this.runs.length > width) {
      const longer: Run[] = [];
      while (this.runs.length > 0) {
        const run: Run = [];
        for await (const piece of this.merge(this.runs.splice(0, width), this.pieceRows()))
          run.push(await this.keep(piece));
        longer.push(run);
      }
      this.runs = longer;
    }
    const { runs } = this;
    if (runs.length > 1)
      yield* this.merge(runs, Math.min(this.resources.batchRows, RUN_COPIES * this.pieceRows()));
    else while (runs[0]?.length > 0) yield await this.next(runs[0]);
  }

  private pieceRows(): number {
    return Math.min(this.resources.batchRows, Math.ceil(PIECE_BYTES / this.largestRow));
  }

  private async closeRun(isLast: boolean): Promise<void> {
    const rows = Batch.concat(this.fields, this.waiting);
    this.waiting = [];
    this.waitingBytes = 0;
    this.largestRow = Math.max(this.largestRow, rows.byteSize / rows.length);
    const sorted = this.order.sort(this.order.keysOf(rows, this.keyIndexes), rows.length);
    const run: Run = [];
    for (let start = 0, step = this.pieceRows(); start < rows.length; start += step) {
      run.push(await this.keep(rows.take(sorted.subarray(start, start + step)), isLast));
    }
    this.runs.push(run);
  }

  private async keep(piece: Batch, inMemory = false): Promise<Batch | SpilledBatch> {
    const room = this.resources.memoryBudget - RUN_COPIES * this.runBytes - this.heldBytes;
    if (!inMemory && piece.byteSize > room)
      return (this.spill ??= await this.resources.openSpill()).write(piece);
    this.heldBytes += piece.byteSize;
    return piece;
  }

  private async next(run: Run): Promise<Batch> {
    await this.resources.checkpoint();
    const piece = run.shift()!;
    if (!(piece instanceof Batch)) return this.spill!.read(piece);
    this.heldBytes -= piece.byteSize;
    return piece;
  }

  private async *merge(runs: readonly Run[], batchRows: number): AsyncGenerator<Batch> {
    const { order, keyIndexes } = this;
    const picker = new RowPicker(this.fields, batchRows);
    const load = async (run: Run): Promise<Omit<Cursor, 'rank' | 'run'>> => {
      const batch = await this.next(run);
      return { batch, keys: order.keysOf(batch, keyIndexes), row: 0, source: picker.sourceOf(batch) };
    };
    const heap: Cursor[] = [];
    for (const run of runs) heap.push({ rank: heap.length, run, ...(await load(run)) });
    for (let index = heap.length >> 1; index >= 0; index--) siftDown(heap, index, order);
    while (heap.length > 0) {
      pickUntilEmptyOrFull(heap, picker, order);
      const [first] = heap;
      if (first.row === first.batch.length) {
        if (first.run.length > 0) Object.assign(first, await load(first.run));
        else if (heap.length > 1) heap[0] = heap.pop()!;
        else heap.pop();
        if (heap.length > 0) siftDown(heap, 0, order);
      }
      if (!picker.isFull && heap.length > 0) continue;
      yield picker.build();
      for (const cursor of heap) cursor.source = picker.sourceOf(cursor.batch);
    }
  }
}

/** Stops when the picker is full, or when the first cursor has come to the end of its batch. */
function pickUntilEmptyOrFull(heap: Cursor[], picker: RowPicker, order: RowOrder): void {
  do {
    const first = heap[0];
    picker.pick(first.source, first.row++);
    if (first.row === first.batch.length) return;
    siftDown(heap, 0, order);
  } while (!picker.isFull);
}

function precedes(a: Cursor, b: Cursor, order: RowOrder): boolean {
  return (order.compare(a.keys, a.row, b.keys, b.row) || a.rank - b.rank) < 0;
}

function siftDown(heap: Cursor[], start: number, order: RowOrder): void {
  const moving = heap[start];
  let index = start;
  for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1], heap[child], order)) child++;
    if (precedes(moving, heap[child], order)) break;
    heap[index] = heap[child];
    index = child;
  }
  heap[index] = moving;
}
