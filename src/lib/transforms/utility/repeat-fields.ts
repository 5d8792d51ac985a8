import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { concatColumns, constantColumn, takeColumn } from '$lib/data/column-rows';
import type { ReportProblem } from '$lib/data/errors';
import { appendFields, requireField, type Field } from '$lib/data/field';
import { nullFlags } from '$lib/data/kernels/compare-columns';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { ChevronsDown } from 'lucide';
import { groupStarts, textsOf } from '../field-changes';

const whenIndicated = { rule: 'current_when_indicated' };

const columns = {
  source: text('source_field', { label: 'Field', role: 'input-field', variables: true }),
  rule: choice('type', {
    label: 'Repeat',
    options: {
      previous: "The group's first value",
      previous_when_null: 'The last that was not null',
      current_when_indicated: 'The last that was marked',
    },
    initial: 'previous_when_null',
  }),
  result: text('target_field', {
    label: 'New field',
    help: 'A line without one is passed over.',
    role: 'new-field',
    variables: true,
  }),
  markField: text('indicator_field_name', {
    label: 'Marked where',
    help: 'This field must never be null.',
    role: 'input-field',
    variables: true,
    when: whenIndicated,
  }),
  mark: text('indicator_value', { label: 'Is', variables: true, when: whenIndicated }),
};

type Repeat = SettingsOf<typeof columns>;

export const repeatFields = defineTransform({
  type: 'RepeatFields',
  name: 'Repeat fields',
  category: 'Utility',
  tags: ['fill down', 'forward fill', 'carry', 'previous value', 'merged cells'],
  icon: ChevronsDown,
  help: 'Carries values down from earlier rows, into new fields.',
  settings: {
    repeats: table('repeats/field', {
      label: 'Fields',
      columns,
      rowForField: ({ name }) => ({ source: name, result: `${name}_filled` }),
    }),
    keys: table('group_fields/group_field', {
      label: 'Group by',
      help: "Nothing is carried into the next group. A group's rows must come together.",
      columns: { name: text('', { label: 'Field', role: 'input-field', injectionKey: 'GROUP_FIELD' }) },
    }),
  },
  fields({ settings, input }) {
    for (const { name } of settings.keys) requireField(input, name);
    const added = named(settings.repeats).map(({ source, rule, result, markField }) => {
      if (rule === 'current_when_indicated') requireField(input, markField);
      return { ...input[requireField(input, source)], name: result };
    });
    return appendFields(input, ...added);
  },
  run(context) {
    const { settings, input } = context;
    const startsIn = groupStarts(input.fields, settings.keys);
    const repeaters = named(settings.repeats).map((repeat) => repeater(repeat, input.fields));
    return mapBatches(context, (batch, report) => {
      const starts = startsIn(batch);
      return batch.append(context.outputFields, ...repeaters.map((repeat) => repeat(batch, starts, report)));
    });
  },
});

function named(repeats: readonly Repeat[]): Repeat[] {
  return repeats.filter(({ result }) => result !== '');
}

function repeater(
  { source, rule, markField, mark }: Repeat,
  fields: readonly Field[],
): (batch: Batch, starts: Uint8Array, report: ReportProblem) => Column {
  const index = requireField(fields, source);
  const ownValues = (batch: Batch, report: ReportProblem): ((row: number) => boolean) => {
    if (rule === 'previous') return () => false;
    if (rule === 'previous_when_null') {
      const nulls = nullFlags(batch.column(index), fields[index].type === 'String');
      return (row) => nulls[row] === 0;
    }
    const marks = textsOf(batch, requireField(fields, markField), report);
    return (row) => {
      const text = textAt(marks, row);
      if (!text)
        report({
          row,
          field: markField,
          message: 'It must have a value, to tell whether the row is marked.',
        });
      return text === mark;
    };
  };
  let carried = constantColumn(fields[index].type, null, 1);
  return (batch, starts, report) => {
    const isOwn = ownValues(batch, report);
    const rows = new Int32Array(batch.length);
    for (let row = 0, from = 0; row < rows.length; row++) {
      if (isOwn(row) || starts[row] === 1) from = row + 1;
      rows[row] = from;
    }
    const column = takeColumn(concatColumns([carried, batch.column(index)]), rows);
    carried = takeColumn(column, Int32Array.of(batch.length - 1));
    return column;
  };
}
