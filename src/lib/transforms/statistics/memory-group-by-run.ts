import { Batch } from '$lib/data/batch';
import { requireField } from '$lib/data/field';
import { exactKeys, KeyTable } from '$lib/data/keys/key-table';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Aggregate } from './aggregates';
import { hashOrder } from './hash-order';
import type { MemoryGroupSettings } from './memory-group-by';

export async function groupInMemory(context: TransformContext<MemoryGroupSettings>): Promise<void> {
  const { settings, input, outputFields, variables, batchRows } = context;
  const indexes = settings.groups.map(({ name }) => requireField(input.fields, name));
  const keyFields = outputFields.slice(0, indexes.length);
  const aggregates = settings.aggregates.map(
    (setting, at) =>
      new Aggregate(setting, input.fields, outputFields[indexes.length + at], 'memory', variables),
  );
  const table = new KeyTable();
  const keyRows: Batch[] = [];
  for await (const batch of input.borrow()) {
    const keys = indexes.map((index) => batch.column(index));
    const groupsBefore = table.size;
    const groups = table.add(exactKeys(keys, keyFields, batch.length));
    if (table.size > groupsBefore) {
      keyRows.push(
        new Batch(keyFields, keys, batch.length).take(firstRows(groups, groupsBefore, table.size)),
      );
    }
    for (const aggregate of aggregates) aggregate.add(batch, groups, table.size);
  }

  if (table.size === 0 && settings.alwaysARow) {
    const counts = settings.aggregates.map(({ kind }) => (kind.startsWith('COUNT') ? 0n : null));
    return context.output.write(Batch.fromRows(outputFields, [[...indexes.map(() => null), ...counts]]));
  }
  const keys = Batch.concat(keyFields, keyRows.splice(0));
  const results = keys.append(outputFields, ...aggregates.map((aggregate) => aggregate.take(keys.length)));
  const order = hashOrder(keys);
  for (let start = 0; start < order.length; start += batchRows) {
    await context.output.write(results.take(order.subarray(start, start + batchRows)));
  }
}

/** The row at which each of the groups from `start` to `end` first comes. */
function firstRows(groups: Int32Array, start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  for (let row = 0, next = start; next < end; row++) if (groups[row] === next) rows[next++ - start] = row;
  return rows;
}
