import { Batch } from '$lib/data/batch';
import type { Column } from '$lib/data/column';
import { takeColumn } from '$lib/data/column-rows';
import { requireField } from '$lib/data/field';
import { KeyChanges, rowOrder } from '$lib/data/keys/row-order';
import { BatchQueue } from '$lib/engine/batch-queue';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Aggregate } from './aggregates';
import type { GroupSettings } from './group-by';
import { isRunning, rowNumbersInGroup, runningColumn } from './running';

type Context = TransformContext<GroupSettings>;

/** A batch's rows by group. Group 0 is the one left open by the batch before, if there was one. */
interface Grouped {
  readonly batch: Batch;
  readonly groups: Int32Array;
  /** The rows at which a group begins. */
  readonly starts: Int32Array;
  /** How many groups are complete. One more, the last, is still open. */
  readonly closed: number;
}

export function groupSorted(context: Context): Promise<void> {
  return context.settings.allRows ? passEveryRow(context) : giveRowPerGroup(context);
}

function keyIndexes({ settings, input }: Context): number[] {
  return settings.groups.map(({ name }) => requireField(input.fields, name));
}

async function* inGroups(context: Context, batches: AsyncIterable<Batch>): AsyncGenerator<Grouped> {
  const indexes = keyIndexes(context);
  const changes = new KeyChanges(rowOrder(indexes.map((index) => context.input.fields[index])), indexes);
  let isFirst = true;
  for await (const batch of batches) {
    const starts = changes.in(batch);
    const groups = new Int32Array(batch.length);
    let group = isFirst ? -1 : 0;
    for (let row = 0, started = 0; row < batch.length; row++) {
      if (started < starts.length && starts[started] === row) {
        started++;
        group++;
      }
      groups[row] = group;
    }
    isFirst = false;
    yield { batch, groups, starts, closed: group };
  }
}

async function giveRowPerGroup(context: Context): Promise<void> {
  const { settings, input, outputFields, variables, output, log } = context;
  const indexes = keyIndexes(context);
  const keyFields = outputFields.slice(0, indexes.length);
  const aggregates = settings.aggregates.map(
    (setting, at) =>
      new Aggregate(setting, input.fields, outputFields[indexes.length + at], 'sorted', variables),
  );
  for (const { name } of settings.aggregates.filter(isRunning)) {
    log.warn(`The field '${name}' stays null, since a running aggregate needs 'Pass on every row'.`);
  }
  const write = (keys: Batch): Promise<void> =>
    output.write(keys.append(outputFields, ...aggregates.map((aggregate) => aggregate.take(keys.length))));

  let lastKey: Batch | undefined;
  for await (const { batch, groups, starts, closed } of inGroups(context, input.borrow())) {
    for (const aggregate of aggregates) aggregate.add(batch, groups, closed + 1);
    const keys = new Batch(
      keyFields,
      indexes.map((index) => batch.column(index)),
      batch.length,
    );
    if (closed > 0) {
      // Where keys are equal but for case, Hop gives that of the group's last row.
      const lastRows = keys.take(starts.filter((start) => start > 0).map((start) => start - 1));
      await write(lastKey && starts[0] === 0 ? Batch.concat(keyFields, [lastKey, lastRows]) : lastRows);
    }
    lastKey = keys.take(Int32Array.of(batch.length - 1));
  }
  if (lastKey || settings.alwaysARow) await write(lastKey ?? Batch.fromRows(keyFields, [[]]));
}

async function passEveryRow(context: Context): Promise<void> {
  const { settings, input, outputFields, variables, output } = context;
  const width = input.fields.length;
  const added = outputFields.slice(width).map((field, at) => {
    const setting = settings.aggregates[at];
    if (!setting) return rowNumbersInGroup();
    if (isRunning(setting)) return runningColumn(setting, input.fields, field);
    return new Aggregate(setting, input.fields, field, 'sorted', variables);
  });
  const aggregates = added.filter((one) => one instanceof Aggregate);
  const running = added.filter((one) => typeof one === 'function');
  const heldFields = outputFields.filter((_, index) => !(added[index - width] instanceof Aggregate));
  const held = new BatchQueue(context.memoryBudget, () => context.openSpill(settings.folder));

  const write = (rows: Batch, results: readonly Column[], groups: Int32Array): Promise<void> => {
    const [ofRows, ofGroups] = [
      rows.stored.slice(width),
      results.map((result) => takeColumn(result, groups)),
    ];
    const columns = added.map((one) => (one instanceof Aggregate ? ofGroups : ofRows).shift()!);
    return output.write(new Batch(outputFields, [...rows.stored.slice(0, width), ...columns], rows.length));
  };
  const closeGroups = async (count: number): Promise<Column[]> => {
    const results = aggregates.map((aggregate) => aggregate.take(count));
    for (let rows; (rows = await held.shift());) await write(rows, results, new Int32Array(rows.length));
    return results;
  };

  for await (const { batch, groups, starts, closed } of inGroups(context, input)) {
    for (const aggregate of aggregates) aggregate.add(batch, groups, closed + 1);
    const rows = batch.append(heldFields, ...running.map((column) => column(batch, starts)));
    // Rows wait only for results that need their whole group.
    const ready = aggregates.length === 0 ? batch.length : (starts.at(-1) ?? 0);
    const results = closed > 0 ? await closeGroups(closed) : [];
    if (ready > 0) await write(rows.slice(0, ready), results, groups.subarray(0, ready));
    if (ready < batch.length) await held.push(rows.slice(ready));
  }
  await closeGroups(1);
}
