// Sorts any number of rows. They are sorted in runs while they arrive, and the runs are merged.
import { Batch } from '$lib/data/batch';
import type { BytesColumn } from '$lib/data/column';
import type { Field } from '$lib/data/field';
import type { RowOrder } from '$lib/data/keys/row-order';
import { mergeRuns, type RunReader } from './run-merge';
import { heldSize, type Resources, type Spill, type SpilledBatch } from './spill';

// Picking the rows of a larger run in sorted order misses the processor's cache more than merging costs.
const MAX_RUN_BYTES = 8 << 20;
// Sorting a run takes this many times its size: its batches, their union, the keys and the result.
const RUN_COPIES = 4;
// What a row costs in a sort, besides its values.
const BYTES_PER_ROW = 16;
// A merge holds one piece of each run. Pieces of wide rows are larger, or their columns would cost more than they.
const PIECE_BYTES = 96 << 10;
const PIECE_BYTES_PER_COLUMN = 2 << 10;
// A piece in a merge, with its keys.
const PIECE_COPIES = 2;
const MIN_RUNS_MERGED = 8;
const ROWS_MERGED_AT_ONCE = 4096;

interface Run {
  readonly pieces: (Batch | SpilledBatch)[];
  heldBytes: number;
  /** What a merge needs for it. */
  mergeBytes: number;
}

export class Sorter {
  rows = 0;
  private readonly runs: Run[] = [];
  private waiting: Batch[] = [];
  private waitingBytes = 0;
  private heldBytes = 0;
  private spill: Spill | undefined;
  private readonly runBytes: number;
  /** By column: how lazily read text is to be read, in all the rows so far. */
  private pending: (Field | undefined | 'mixed')[] | undefined;

  constructor(
    private readonly fields: readonly Field[],
    private readonly order: RowOrder,
    private readonly keyIndexes: readonly number[],
    private readonly resources: Resources,
  ) {
    this.runBytes = Math.min(MAX_RUN_BYTES, resources.memoryBudget / (2 * RUN_COPIES));
  }

  /** `batch` must not be a borrowed one. */
  async add(batch: Batch): Promise<void> {
    if (batch.length === 0) return;
    this.rows += batch.length;
    this.waiting.push(batch);
    this.waitingBytes += heldSize(batch) + BYTES_PER_ROW * batch.length;
    if (this.waitingBytes >= this.runBytes) await this.closeRun();
  }

  /** Only once, and after the last `add`. Its batches have at most `batchRows` rows. */
  async *sorted(): AsyncGenerator<Batch> {
    const { runs } = this;
    if (this.waiting.length > 0) await this.closeRun();
    await this.narrowToOneMerge();
    for (const run of runs) if (this.heldBytes + mergeBytesOf(runs) > this.room) await this.evict(run);
    const { batchRows } = this.resources;
    if (runs.length > 1) yield* this.merge(runs.splice(0), batchRows);
    else if (runs.length === 1) {
      const read = this.readerOf(runs.pop()!);
      for (let piece; (piece = await read());) {
        for (let start = 0; start < piece.length; start += batchRows)
          yield piece.slice(start, start + batchRows);
      }
    }
    await this.spill?.remove();
  }

  /** What is left of the budget beside the run being sorted, or the batch being merged. */
  private get room(): number {
    return this.resources.memoryBudget - RUN_COPIES * this.runBytes;
  }

  private async closeRun(): Promise<void> {
    const rows = Batch.concat(this.fields, this.waiting);
    this.waiting = [];
    this.waitingBytes = 0;
    this.notePending(rows);
    const sorted = rows.take(this.order.sort(this.order.keysOf(rows, this.keyIndexes), rows.length));
    const run: Run = { pieces: [], heldBytes: 0, mergeBytes: 0 };
    this.append(run, sorted);
    this.runs.push(run);
    if (this.heldBytes > this.room) await this.evict(run);
  }

  private notePending({ stored }: Batch): void {
    const pending = stored.map((column) => (column as BytesColumn).pending);
    this.pending = (this.pending ?? pending).map((before, index) =>
      before === pending[index] || JSON.stringify(before) === JSON.stringify(pending[index])
        ? before
        : 'mixed',
    );
  }

  private append(run: Run, rows: Batch): void {
    const pieceBytes = Math.max(PIECE_BYTES, PIECE_BYTES_PER_COLUMN * this.fields.length);
    for (const piece of cutInPieces(rows, pieceBytes)) {
      const size = heldSize(piece);
      run.pieces.push(piece);
      run.mergeBytes = Math.max(run.mergeBytes, PIECE_COPIES * size);
      run.heldBytes += size;
      this.heldBytes += size;
    }
  }

  /** Whole runs go, since the pieces of one share their memory. */
  private async evict(run: Run): Promise<void> {
    const { pieces } = run;
    for (
      let index = pieces.findLastIndex((piece) => !(piece instanceof Batch)) + 1;
      index < pieces.length;
      index++
    ) {
      this.spill ??= await this.resources.openSpill();
      pieces[index] = await this.spill.write(pieces[index] as Batch);
    }
    this.heldBytes -= run.heldBytes;
    run.heldBytes = 0;
    await this.resources.checkpoint();
  }

  /** Merges neighbours, which keeps the sort stable, until a piece of every run fits in memory. */
  private async narrowToOneMerge(): Promise<void> {
    const { runs, room } = this;
    const fits = (): boolean => runs.length <= MIN_RUNS_MERGED || mergeBytesOf(runs) <= room;
    if (fits()) return;
    for (const run of runs) await this.evict(run);
    for (let start = 0; !fits(); start = start + 2 < runs.length ? start + 1 : 0) {
      const excess = mergeBytesOf(runs) - room;
      let end = start + Math.min(MIN_RUNS_MERGED, runs.length - start);
      for (let bytes = mergeBytesOf(runs.slice(start, end)); end < runs.length; end++) {
        if (bytes - runs[start].mergeBytes > excess || (bytes += runs[end].mergeBytes) > room) break;
      }
      const longer: Run = { pieces: [], heldBytes: 0, mergeBytes: 0 };
      for await (const rows of this.merge(runs.splice(start, end - start, longer), ROWS_MERGED_AT_ONCE)) {
        this.append(longer, rows);
        await this.evict(longer);
      }
    }
  }

  private merge(runs: readonly Run[], batchRows: number): AsyncGenerator<Batch> {
    const { fields, order, keyIndexes } = this;
    const windowBytes = Math.max(this.runBytes, MIN_RUNS_MERGED * PIECE_BYTES);
    const readers = runs.map((run) => this.readerOf(run));
    return mergeRuns(readers, { fields, order, keyIndexes, batchRows, windowBytes });
  }

  private readerOf({ pieces }: Run): RunReader {
    pieces.reverse();
    return async () => {
      const kept = pieces.pop();
      if (!kept) return undefined;
      await this.resources.checkpoint();
      const piece = kept instanceof Batch ? kept : await this.spill!.read(kept);
      const columns = piece.stored.map((stored, index) =>
        this.pending![index] === 'mixed' ? piece.column(index) : stored,
      );
      return new Batch(this.fields, columns, piece.length);
    };
  }
}

function mergeBytesOf(runs: readonly Run[]): number {
  return runs.reduce((sum, run) => sum + run.mergeBytes, 0);
}

/** Slices of about `size` bytes at most, also where the long cells have come together. */
function* cutInPieces(rows: Batch, size: number): Generator<Batch> {
  const count = Math.min(rows.length, Math.ceil(rows.byteSize / size));
  if (count <= 1) return yield rows;
  const step = Math.ceil(rows.length / count);
  for (let start = 0; start < rows.length; start += step) {
    const piece = rows.slice(start, start + step);
    if (piece.byteSize > 1.5 * size) yield* cutInPieces(piece, size);
    else yield piece;
  }
}
