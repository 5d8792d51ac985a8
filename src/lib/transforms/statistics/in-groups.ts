import { Batch } from '$lib/data/batch';
import type { KeyChanges } from '$lib/data/keys/row-order';

/** A batch's rows by group. Group 0 is the one left open by the batch before, if there was one. */
export interface Grouped {
  readonly batch: Batch;
  readonly groups: Int32Array;
  /** The rows at which a group begins. */
  readonly starts: Int32Array;
  /** How many groups are complete. One more, the last, is still open. */
  readonly closed: number;
}

/** For rows whose groups come one after another. */
export async function* inGroups(batches: AsyncIterable<Batch>, changes: KeyChanges): AsyncGenerator<Grouped> {
  let open = -1;
  for await (const batch of batches) {
    const starts = changes.in(batch);
    yield { batch, groups: groupNumbers(batch.length, starts, open), starts, closed: open + starts.length };
    open = 0;
  }
}

function groupNumbers(length: number, starts: Int32Array, open: number): Int32Array {
  const groups = new Int32Array(length);
  for (let index = 0; index < starts.length; index++) groups[starts[index]] = 1;
  for (let row = 0, group = open; row < length; row++) groups[row] = group += groups[row];
  return groups;
}

/** Picks the last row of each group. Lazily read text stays as it is. */
export class LastRows {
  /** That of the group which is still open. */
  open: Batch | undefined;

  /** Those of the groups that this batch completes. */
  closedBy(batch: Batch, starts: Int32Array): Batch {
    const { open } = this;
    const rows = batch.take(starts.filter((start) => start > 0).map((start) => start - 1));
    this.open = batch.take(Int32Array.of(batch.length - 1));
    return open && starts[0] === 0 ? Batch.concat(batch.fields, [open, rows]) : rows;
  }
}
