import type { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';

/** Pairs of rows from a left and a right batch, on their way out. Either of a pair may be `NO_ROW`. */
export class JoinedRows {
  count = 0;
  private readonly leftRows: Int32Array;
  private readonly rightRows: Int32Array;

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

  /** Copies the pairs so far, and starts afresh. */
  build(left: Batch, right: Batch): Batch {
    const { count, leftRows, rightRows } = this;
    this.count = 0;
    return left
      .take(leftRows.subarray(0, count))
      .append(this.fields, ...right.take(rightRows.subarray(0, count)).stored);
  }
}
