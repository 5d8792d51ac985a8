import type { Batch } from '$lib/data/batch';
import type { HeldRows } from './held-rows';
import { JoinedRows } from './joined-rows';

/** Every combination of one row from each, side by side. The rows of the last change fastest. */
export function product(
  first: AsyncIterable<Batch>,
  others: readonly HeldRows[],
  batchRows: number,
): AsyncIterable<Batch> {
  return others.reduce((left, right) => pairs(left, right, batchRows), first);
}

async function* pairs(left: AsyncIterable<Batch>, right: HeldRows, batchRows: number): AsyncGenerator<Batch> {
  if (!right.batch) return;
  let joined: JoinedRows | undefined;
  for await (const batch of left) {
    joined ??= new JoinedRows([...batch.fields, ...right.batch.fields], batchRows);
    // Where the right rows are in several parts, each left row must go through them all before the next.
    const step = right.earlier.isEmpty ? batch.length : 1;
    for (let start = 0; start < batch.length; start += step) {
      for await (const part of right) {
        for (let row = start; row < start + step; row++) {
          for (let next = 0; next < part.length;) {
            next = joined.addRange(row, next, part.length);
            if (joined.isFull) yield* joined.build(batch, part);
          }
        }
        yield* joined.build(batch, part);
      }
    }
  }
}
