import { Batch } from '$lib/data/batch';
import { makeField, requireField } from '$lib/data/field';
import { MAX_TABLE_BYTES } from '$lib/data/keys/key-table';
import { ROW_NUMBER } from '$lib/data/keys/row-numbers';
import { exactOrder } from '$lib/data/keys/row-order';
import { BatchQueue } from '$lib/engine/batch-queue';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Sorter } from '$lib/engine/sorter';
import { shareOf } from '$lib/engine/spill';
import { Aggregate, holdsValues } from './aggregates';
import { HashedGroups, SortedGroups } from './group-stores';
import { bucketsOf } from './hash-order';
import type { MemoryGroupSettings } from './memory-group-by';

type Context = TransformContext<MemoryGroupSettings>;

// Shares of the memory budget. The table also gets that of the held values where there are none.
const SHARES = {
  table: 3 / 8,
  heldValues: 1 / 4,
  sortedRows: 1 / 4,
  finishedGroups: 1 / 8,
  finalSort: 1 / 2,
};

export async function groupInMemory(context: Context): Promise<void> {
  const { settings, outputFields } = context;
  const groups = await findGroups(context);
  if (groups.rows > 0 || !settings.alwaysARow) return writeInHashOrder(context, groups);
  const counts = settings.aggregates.map(({ kind }) => (kind.startsWith('COUNT') ? 0n : null));
  return context.output.write(
    Batch.fromRows(outputFields, [[...settings.groups.map(() => null), ...counts]]),
  );
}

/** Gives the output's rows, each with a number that orders them by their first input rows. */
async function findGroups(context: Context): Promise<BatchQueue> {
  const { settings, input, outputFields, variables, memoryBudget } = context;
  const indexes = settings.groups.map(({ name }) => requireField(input.fields, name));
  const keyFields = outputFields.slice(0, indexes.length);
  const holders = settings.aggregates.filter((setting) => holdsValues(setting, 'memory')).length;
  const forHolder = shareOf(context, SHARES.heldValues / Math.max(holders, 1));
  const newAggregates = (): Aggregate[] =>
    settings.aggregates.map(
      (setting, at) =>
        new Aggregate(
          setting,
          input.fields,
          outputFields[indexes.length + at],
          'memory',
          variables,
          forHolder,
        ),
    );
  // These only read, so that the others can be freed with their store.
  const readers = newAggregates();
  const rowFields = [...keyFields, ...readers.map(({ subject }) => subject)];
  const layout = { keyFields, rowFields, groupFields: [...outputFields, ROW_NUMBER] };
  const tableBytes = memoryBudget * (SHARES.table + (holders === 0 ? SHARES.heldValues : 0));

  const stores: [HashedGroups, SortedGroups?] = [
    new HashedGroups(layout, newAggregates(), Math.min(tableBytes, MAX_TABLE_BYTES)),
  ];
  for await (const batch of input.borrow()) {
    const columns = [
      ...indexes.map((index) => batch.column(index)),
      ...readers.map(({ read }) => read(batch)),
    ];
    const rest = await stores[0].add(new Batch(rowFields, columns, batch.length));
    if (!rest) continue;
    stores[1] ??= new SortedGroups(
      layout,
      newAggregates(),
      stores[0].size,
      shareOf(context, SHARES.sortedRows),
    );
    await stores[1].add(rest);
  }

  const finished = new BatchQueue(memoryBudget * SHARES.finishedGroups, context.openSpill);
  while (stores.length > 0) {
    for await (const groups of stores.shift()!.groups()) {
      await finished.push(groups);
      await context.checkpoint();
    }
  }
  return finished;
}

/** A group's bucket depends on how many groups there are, which is why they wait in a queue. */
async function writeInHashOrder(context: Context, finished: BatchQueue): Promise<void> {
  const { outputFields } = context;
  const keyFields = outputFields.slice(0, context.settings.groups.length);
  const width = outputFields.length;
  const fields = [...outputFields, ROW_NUMBER, makeField('bucket', 'Integer')];
  const order = exactOrder([fields[width + 1], ROW_NUMBER]);
  const sorter = new Sorter(fields, order, [width + 1, width], shareOf(context, SHARES.finalSort));
  const total = finished.rows;
  for (let groups; (groups = await finished.shift());) {
    const keys = new Batch(keyFields, groups.stored.slice(0, keyFields.length), groups.length);
    await sorter.add(groups.append(fields, bucketsOf(keys, total)));
  }
  let done = 0;
  for await (const { stored, length } of sorter.sorted()) {
    await context.output.write(new Batch(outputFields, stored.slice(0, width), length));
    context.progress((done += length), total);
  }
}
