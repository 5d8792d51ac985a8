import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { KeyChanges, rowOrder } from '$lib/data/keys/row-order';
import { comparedIndexes, rejectDuplicates, rejectsDuplicates, type UniqueContext } from './duplicates';
import type { UniqueSettings } from './unique-rows';

export async function keepFirstOfRuns(context: UniqueContext<UniqueSettings>): Promise<void> {
  const { settings, input, output, outputFields } = context;
  const indexes = comparedIndexes(input.fields, settings.keys);
  const changes = new KeyChanges(rowOrder(indexes.map((index) => outputFields[index])), indexes);
  const counted = (rows: Batch, countAt: (row: number) => number): Batch =>
    new Batch(outputFields, [...rows.stored, ...countColumn(settings, rows.length, countAt)], rows.length);
  /** The first row of the run that may go on, which waits for its count. */
  let open: Batch | undefined;
  let openCount = 0;

  for await (const batch of input.borrow()) {
    const starts = changes.in(batch);
    if (rejectsDuplicates(context)) {
      // A duplicate's count is that of the rows before it in its run.
      let [start, next] = [-openCount, 0];
      const before = (row: number): number => row - (starts[next] === row ? (start = starts[next++]) : start);
      await rejectDuplicates(context, counted(batch, before), starts, 'UNR001');
    }
    if (!settings.counts) {
      await output.write(counted(batch.take(starts), () => 0));
      continue;
    }
    openCount += starts[0] ?? batch.length;
    if (starts.length === 0) continue;
    if (open) await output.write(counted(open, () => openCount));
    await output.write(counted(batch.take(starts.subarray(0, -1)), (run) => starts[run + 1] - starts[run]));
    open = batch.take(starts.subarray(-1));
    openCount = batch.length - starts.at(-1)!;
  }
  if (open) await output.write(counted(open, () => openCount));
}

function countColumn({ counts }: UniqueSettings, length: number, countAt: (row: number) => number): Column[] {
  return counts ? [buildColumn('Integer', length, (row) => BigInt(countAt(row)))] : [];
}
