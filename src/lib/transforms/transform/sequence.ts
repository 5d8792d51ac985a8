import { allocateColumn, setInt64, setInt64FromNumber, type Column } from '$lib/data/column';
import { appendFields, makeField } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { wholeBigInt } from '$lib/engine/resolve-settings';
import { flag, text } from '$lib/model/settings/setting';
import { ListOrdered } from 'lucide';
import { connectionSetting, schemaSetting } from '$lib/formats/sql/settings';

const counting = { useDatabase: false };

export const sequence = defineTransform({
  type: 'Sequence',
  name: 'Add sequence',
  category: 'Transform',
  tags: ['counter', 'row number', 'id', 'increment'],
  icon: ListOrdered,
  help: 'Numbers the rows in a new Integer field.',
  settings: {
    field: text('valuename', {
      label: 'Field name',
      role: 'new-field',
      initial: 'valuename',
      required: true,
    }),
    useDatabase: flag('use_database', { label: 'Use a database sequence' }),
    connection: connectionSetting('connection', { when: { useDatabase: true } }),
    schema: schemaSetting('schema', { when: { useDatabase: true } }),
    sequenceName: text('seqname', {
      label: 'Sequence',
      initial: 'SEQ_',
      variables: true,
      required: true,
      when: { useDatabase: true },
    }),
    start: text('start_at', { label: 'Start at', initial: '1', variables: true, when: counting }),
    step: text('increment_by', { label: 'Increment by', initial: '1', variables: true, when: counting }),
    max: text('max_value', {
      label: 'Maximum',
      help: 'Past this value it starts again.',
      initial: '999999999',
      when: counting,
      variables: true,
    }),
    counter: text('counter_name', {
      label: 'Counter name',
      help: 'Transforms with the same counter, or with none and the same field name, share their numbers.',
      advanced: true,
      when: counting,
    }),
    useCounter: flag('use_counter', { label: 'Use a counter', initial: true, hidden: true }),
  },
  writes: true,
  writesWith: ({ useDatabase }) => useDatabase,
  fields: ({ settings, input }) => appendFields(input, makeField(settings.field, 'Integer')),
  async run(context) {
    const { settings, pipeline, outputFields } = context;
    if (settings.useDatabase) return (await import('../database/sequence-run')).numberFromDatabase(context);
    const start = wholeBigInt(settings.start, 'Start at');
    const step = wholeBigInt(settings.step, 'Increment by');
    const max = wholeBigInt(settings.max, 'Maximum');
    return mapBatches(context, async (batch) => {
      const first = await pipeline.reserve(`sequence ${settings.counter || settings.field}`, batch.length);
      return batch.append(
        outputFields,
        numbers(start, step, periodOf(start, step, max), first, batch.length),
      );
    });
  },
});

/** How many values come before it starts again. */
function periodOf(start: bigint, step: bigint, max: bigint): number {
  const wraps = (step > 0n && max > start) || (step < 0n && max < start);
  return wraps ? Number((max - start) / step + 1n) : Infinity;
}

function numbers(start: bigint, step: bigint, period: number, first: number, count: number): Column {
  const column = allocateColumn('int64', count);
  const [from, by] = [Number(start), Number(step)];
  const fitsDouble = Number.isSafeInteger(Math.abs(from) + Math.abs(by) * (first + count));
  for (let row = 0, steps = first % period; row < count; row++) {
    if (fitsDouble) setInt64FromNumber(column.values, row, from + by * steps);
    else setInt64(column.values, row, start + step * BigInt(steps));
    if (++steps === period) steps = 0;
  }
  return column;
}
