import { Batch } from '$lib/data/batch';
import type { Column } from '$lib/data/column';
import { takeColumn } from '$lib/data/column-rows';
import { requireField } from '$lib/data/field';
import { repeatLimit } from '$lib/data/keys/repeat-limit';
import { KeyChanges, rowOrder } from '$lib/data/keys/row-order';
import { BatchQueue } from '$lib/engine/batch-queue';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { shareOf, type Resources } from '$lib/engine/spill';
import { Aggregate, holdsValues, takeResults } from './aggregates';
import type { GroupSettings } from './group-by';
import { inGroups, LastRows, type Grouped } from './in-groups';
import { isRunning, rowNumbersInGroup, runningColumn } from './running';

type Context = TransformContext<GroupSettings>;

export function groupSorted(context: Context): Promise<void> {
  return context.settings.allRows ? passEveryRow(context) : giveRowPerGroup(context);
}

function keyIndexes({ settings, input }: Context): number[] {
  return settings.groups.map(({ name }) => requireField(input.fields, name));
}

function groupsOf(context: Context, batches: AsyncIterable<Batch>): AsyncIterable<Grouped> {
  const indexes = keyIndexes(context);
  return inGroups(
    batches,
    new KeyChanges(rowOrder(indexes.map((index) => context.input.fields[index])), indexes),
  );
}

/** An equal share for each thing that holds rows or values. */
function holderShare(context: Context): Resources {
  const { aggregates, allRows, folder } = context.settings;
  const holders = aggregates.filter((setting) => holdsValues(setting, 'sorted')).length + Number(allRows);
  return shareOf({ ...context, openSpill: () => context.openSpill(folder) }, 1 / Math.max(holders, 1));
}

async function giveRowPerGroup(context: Context): Promise<void> {
  const { settings, input, outputFields, variables, output, log } = context;
  const indexes = keyIndexes(context);
  const keyFields = outputFields.slice(0, indexes.length);
  const resources = holderShare(context);
  const aggregates = settings.aggregates.map(
    (setting, at) =>
      new Aggregate(setting, input.fields, outputFields[indexes.length + at], 'sorted', variables, resources),
  );
  for (const { name } of settings.aggregates.filter(isRunning)) {
    log.warn(`The field '${name}' stays null, since a running aggregate needs 'Pass on every row'.`);
  }
  const write = async (keys: Batch): Promise<void> =>
    output.write(keys.append(outputFields, ...(await takeResults(aggregates, keys.length))));

  const lastKeys = new LastRows();
  for await (const { batch, groups, starts, closed } of groupsOf(context, input.borrow())) {
    for (const aggregate of aggregates) await aggregate.add(aggregate.read(batch), groups, closed + 1);
    const keys = new Batch(
      keyFields,
      indexes.map((index) => batch.column(index)),
      batch.length,
    );
    // Where keys are equal but for case, Hop gives that of the group's last row.
    const closedKeys = lastKeys.closedBy(keys, starts);
    if (closed > 0) await write(closedKeys);
  }
  if (lastKeys.open || settings.alwaysARow) await write(lastKeys.open ?? Batch.fromRows(keyFields, [[]]));
}

async function passEveryRow(context: Context): Promise<void> {
  const { settings, input, outputFields, variables, output } = context;
  const width = input.fields.length;
  const resources = holderShare(context);
  const added = outputFields.slice(width).map((field, at) => {
    const setting = settings.aggregates[at];
    if (!setting) return rowNumbersInGroup();
    if (isRunning(setting)) return runningColumn(setting, input.fields, field);
    return new Aggregate(setting, input.fields, field, 'sorted', variables, resources);
  });
  const aggregates = added.filter((one) => one instanceof Aggregate);
  const running = added.filter((one) => typeof one === 'function');
  const heldFields = outputFields.filter((_, index) => !(added[index - width] instanceof Aggregate));
  const held = new BatchQueue(resources.memoryBudget, resources.openSpill);

  const withResults = (rows: Batch, results: readonly Column[], groups: Int32Array): Batch => {
    const [ofRows, ofGroups] = [
      rows.stored.slice(width),
      results.map((result) => takeColumn(result, groups)),
    ];
    const columns = added.map((one) => (one instanceof Aggregate ? ofGroups : ofRows).shift()!);
    return new Batch(outputFields, [...rows.stored.slice(0, width), ...columns], rows.length);
  };
  const write = async (rows: Batch, results: readonly Column[], groups: Int32Array): Promise<void> => {
    for (let start = 0, step = repeatLimit(results); start < rows.length; start += step)
      await output.write(
        withResults(rows.slice(start, start + step), results, groups.subarray(start, start + step)),
      );
  };
  const closeGroups = async (count: number): Promise<Column[]> => {
    const results = await takeResults(aggregates, count);
    for (let rows; (rows = await held.shift());) await write(rows, results, new Int32Array(rows.length));
    return results;
  };

  for await (const { batch, groups, starts, closed } of groupsOf(context, input)) {
    for (const aggregate of aggregates) await aggregate.add(aggregate.read(batch), groups, closed + 1);
    const rows = batch.append(heldFields, ...running.map((column) => column(batch, starts)));
    // Rows wait only for results that need their whole group.
    const ready = aggregates.length === 0 ? batch.length : (starts.at(-1) ?? 0);
    const results = closed > 0 ? await closeGroups(closed) : [];
    if (ready > 0) await write(rows.slice(0, ready), results, groups.subarray(0, ready));
    if (ready < batch.length) await held.push(rows.slice(ready));
  }
  await closeGroups(1);
}
