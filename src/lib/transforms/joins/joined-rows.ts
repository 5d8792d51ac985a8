import type { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import { repeatLimit } from '$lib/data/keys/repeat-limit';

/** Pairs of rows from a left and a right batch, on their way out. Either of a pair may be `NO_ROW`. */
export class JoinedRows {
  count = 0;
  private readonly leftRows: Int32Array;
  private readonly rightRows: Int32Array;
  private readonly limits = new WeakMap<Batch, number>();

  constructor(
    private readonly fields: readonly Field[],
    capacity: number,
  ) {
    this.leftRows = new Int32Array(capacity);
    this.rightRows = new Int32Array(capacity);
  }

  get room(): number {
    return this.leftRows.length - this.count;
  }

  get isFull(): boolean {
    return this.room === 0;
  }

  add(leftRow: number, rightRow: number): void {
    this.leftRows[this.count] = leftRow;
    this.rightRows[this.count++] = rightRow;
  }

  /** Pairs one left row with right rows until it is full, and returns the first that is left over. */
  addRange(leftRow: number, start: number, end: number): number {
    let row = start;
    while (row < end && !this.isFull) this.add(leftRow, row++);
    return row;
  }

  /** Copies the pairs so far, into one batch unless their cells are very long, and starts afresh. */
  *build(left: Batch, right: Batch): Generator<Batch> {
    const { count, leftRows, rightRows } = this;
    this.count = 0;
    const step = Math.min(this.limitOf(left), this.limitOf(right));
    for (let start = 0; start < count; start += step) {
      const end = Math.min(start + step, count);
      const added = right.take(rightRows.subarray(start, end));
      yield left.take(leftRows.subarray(start, end)).append(this.fields, ...added.stored);
    }
  }

  private limitOf(batch: Batch): number {
    if (!this.limits.has(batch)) this.limits.set(batch, repeatLimit(batch.stored));
    return this.limits.get(batch)!;
  }
}
