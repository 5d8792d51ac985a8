import type { Batch } from '$lib/data/batch';
import { allocateColumn, setInt64FromNumber } from '$lib/data/column';
import { RowError } from '$lib/data/errors';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { repeatLimit } from '$lib/data/keys/repeat-limit';
import { defineTransform, type TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { CopyPlus } from 'lucide';
import { wholeNumbersOf } from '../whole-numbers';

const newField = { role: 'new-field', variables: true, required: true } as const;

const settings = {
  count: text('nrclones', {
    label: 'Clones of each row',
    help: 'They follow the row itself.',
    initial: '0',
    variables: true,
    when: { countInField: false },
  }),
  countInField: flag('nrcloneinfield', { label: 'Take the number from a field' }),
  countField: text('nrclonefield', {
    label: 'Field with the number',
    role: 'input-field',
    required: true,
    when: { countInField: true },
  }),
  addsFlag: flag('addcloneflag', { label: 'Mark the clones' }),
  flagField: text('cloneflagfield', { label: 'Field for the mark', ...newField, when: { addsFlag: true } }),
  addsNumber: flag('addclonenum', { label: 'Number the clones', help: 'The row itself is 0.' }),
  numberField: text('clonenumfield', {
    label: 'Field for the number',
    ...newField,
    when: { addsNumber: true },
  }),
};
type Context = TransformContext<SettingsOf<typeof settings>>;

export const cloneRow = defineTransform({
  type: 'CloneRow',
  name: 'Clone row',
  category: 'Utility',
  tags: ['repeat', 'duplicate', 'multiply', 'copies'],
  icon: CopyPlus,
  help: 'Follows each row with a number of copies of it.',
  settings,
  fields({ settings, input }) {
    if (settings.countInField) requireField(input, settings.countField);
    return appendFields(
      input,
      ...(settings.addsFlag ? [makeField(settings.flagField, 'Boolean')] : []),
      ...(settings.addsNumber ? [makeField(settings.numberField, 'Integer')] : []),
    );
  },
  async run(context) {
    const { settings, input } = context;
    const index = settings.countInField ? requireField(input.fields, settings.countField) : undefined;
    const fixed = index === undefined ? wholeNumber(settings.count, 'Clones of each row', 0) : 0;
    for await (const batch of input.borrow())
      await clone(context, batch, index === undefined ? () => fixed : wholeNumbersOf(batch, index));
  },
});

async function clone(context: Context, batch: Batch, countAt: (row: number) => number | null): Promise<void> {
  const { settings, output, outputFields } = context;
  const capacity = Math.min(context.batchRows, repeatLimit(batch.stored));
  const [rows, numbers] = [new Int32Array(capacity), new Float64Array(capacity)];
  let length = 0;
  const flush = (): Promise<void> => {
    const [marks, integers] = [allocateColumn('bool', length), allocateColumn('int64', length)];
    for (let at = 0; at < length; at++) {
      marks.values[at] = Number(numbers[at] > 0);
      setInt64FromNumber(integers.values, at, numbers[at]);
    }
    const added = [...(settings.addsFlag ? [marks] : []), ...(settings.addsNumber ? [integers] : [])];
    const cloned = batch.take(rows.subarray(0, length)).append(outputFields, ...added);
    length = 0;
    return output.write(cloned);
  };
  try {
    for (let row = 0; row < batch.length; row++) {
      const count = countAt(row);
      if (count === null)
        throw new RowError({ row, field: settings.countField, message: 'The number of clones is null.' });
      for (let number = 0; number <= Math.max(count, 0); number++) {
        rows[length] = row;
        numbers[length++] = number;
        if (length === capacity) await flush();
      }
    }
  } finally {
    // The rows before a bad one go on, as they would in smaller batches.
    if (length > 0) await flush();
  }
}
