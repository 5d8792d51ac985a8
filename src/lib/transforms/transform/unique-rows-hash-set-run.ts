import { Batch } from '$lib/data/batch';
import { int64AsNumber, type Int64Column } from '$lib/data/column';
import { NO_ROW } from '$lib/data/column-rows';
import { firstRows, KeyTable, MAX_TABLE_BYTES } from '$lib/data/keys/key-table';
import { exactKeys } from '$lib/data/keys/key-words';
import { ROW_NUMBER, rowNumbers } from '$lib/data/keys/row-numbers';
import { exactOrder, KeyChanges } from '$lib/data/keys/row-order';
import { BatchQueue } from '$lib/engine/batch-queue';
import { Sorter } from '$lib/engine/sorter';
import { shareOf } from '$lib/engine/spill';
import { comparedIndexes, rejectDuplicates, rejectsDuplicates, type UniqueContext } from './duplicates';

// Shares of the memory budget. The queue and each of two sorts get the second.
const [TABLE_SHARE, OTHER_SHARE] = [1 / 2, 1 / 6];

export async function keepFirstOfKeys(context: UniqueContext): Promise<void> {
  const { settings, input, memoryBudget } = context;
  const indexes = comparedIndexes(input.fields, settings.keys);
  const keyFields = indexes.map((index) => input.fields[index]);
  const keysOf = (batch: Batch): Batch =>
    new Batch(
      keyFields,
      indexes.map((index) => batch.column(index)),
      batch.length,
    );
  const table = new KeyTable();
  for await (const batch of input.borrow()) {
    const known = table.size;
    const numbers = table.add(exactKeys(keysOf(batch).stored, keyFields, batch.length));
    await pass(context, batch, firstRows(numbers, known, table.size));
    if (table.byteSize > Math.min(memoryBudget * TABLE_SHARE, MAX_TABLE_BYTES)) break;
  }

  // The table is full. The other rows wait, while sorting finds the first row of each key that it lacks.
  const share = shareOf(context, OTHER_SHARE);
  const waiting = new BatchQueue(share.memoryBudget, share.openSpill);
  const numbered = [...keyFields, ROW_NUMBER];
  const [order, positions] = [exactOrder(keyFields), [...keyFields.keys()]];
  const byKey = new Sorter(numbered, order, positions, share);
  for await (const batch of input) {
    const keys = keysOf(batch);
    const found = table.find(exactKeys(keys.stored, keyFields, batch.length));
    const unseen = found.map((_, row) => row).filter((row) => found[row] === NO_ROW);
    await byKey.add(keys.append(numbered, rowNumbers(waiting.rows, batch.length)).take(unseen));
    await waiting.push(batch);
  }
  const firsts = new Sorter([ROW_NUMBER], exactOrder([ROW_NUMBER]), [0], share);
  const changes = new KeyChanges(order, positions);
  for await (const keys of byKey.sorted())
    await firsts.add(new Batch([ROW_NUMBER], keys.stored.slice(-1), keys.length).take(changes.in(keys)));
  await passWaiting(context, waiting, firsts.sorted());
}

/** `firsts` has the numbers of the rows to keep, in order. */
async function passWaiting(
  context: UniqueContext,
  waiting: BatchQueue,
  firsts: AsyncIterable<Batch>,
): Promise<void> {
  let [batch, start] = [await waiting.shift(), 0];
  let kept: number[] = [];
  const advance = async (): Promise<void> => {
    await pass(context, batch!, Int32Array.from(kept));
    start += batch!.length;
    [batch, kept] = [await waiting.shift(), []];
  };
  for await (const numbers of firsts) {
    const { values } = numbers.column(0) as Int64Column;
    for (let index = 0; index < numbers.length; index++) {
      const number = int64AsNumber(values, index);
      while (number >= start + batch!.length) await advance();
      kept.push(number - start);
    }
  }
  while (batch) await advance();
}

async function pass(context: UniqueContext, batch: Batch, firsts: Int32Array): Promise<void> {
  if (firsts.length === batch.length) return context.output.write(batch);
  if (rejectsDuplicates(context)) await rejectDuplicates(context, batch, firsts, 'UNRH001');
  await context.output.write(batch.take(firsts));
}
