import { appendFields, isNumeric, isTemporal, makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Group } from 'lucide';
import {
  aggregateColumns,
  aggregateForField,
  ALL_KINDS,
  alwaysARow,
  groupTable,
  picksValue,
  resultType,
  subjectOf,
  type AggregateSetting,
} from './aggregate-settings';

const settings = {
  groups: groupTable('GROUP_FIELD'),
  aggregates: table('fields/field', {
    label: 'Aggregates',
    rowForField: aggregateForField,
    columns: withInjectionKeys(
      {
        ...aggregateColumns(ALL_KINDS),
        // Hop takes the rows as they come, whatever this says.
        orderField: text('orderfield', { label: 'Order field', hidden: true }),
      },
      {
        name: 'AGG_FIELD',
        subject: 'AGG_SUBJECT',
        kind: 'AGG_TYPE',
        argument: 'AGG_VALUE',
        orderField: 'AGG_ORDER_FIELD',
      },
    ),
  }),
  allRows: flag('all_rows', {
    label: 'Pass on every row',
    help: "Each row gets its group's results, in place of one row for the group.",
    injectionKey: 'PASS_ALL_ROWS',
  }),
  numberRows: flag('add_linenr', {
    label: 'Number the rows in each group',
    when: { allRows: true },
    injectionKey: 'ADD_GROUP_LINENR',
  }),
  numberField: text('linenr_fieldname', {
    label: 'Row number field',
    role: 'new-field',
    when: { allRows: true, numberRows: true },
    injectionKey: 'ADD_GROUP_LINENR_FIELD',
  }),
  alwaysARow: { ...alwaysARow('ALWAYS_GIVE_ROW'), when: { allRows: false } },
  folder: text('directory', {
    label: 'Folder for temporary files',
    help: 'Used when the rows of one group do not fit in memory.',
    role: 'folder',
    initial: '${java.io.tmpdir}',
    variables: true,
    when: { allRows: true },
    advanced: true,
    injectionKey: 'TEMP_DIRECTORY',
  }),
  prefix: text('prefix', {
    label: 'File prefix',
    initial: 'grp',
    hidden: true,
    injectionKey: 'TEMP_FILE_PREFIX',
  }),
  // Hop keeps these two and does nothing with them.
  ignoreAggregate: flag('ignore_aggregate', { label: 'Ignore aggregate', hidden: true }),
  ignoreField: text('field_ignore', { label: 'Ignore field', hidden: true }),
};
export type GroupSettings = SettingsOf<typeof settings>;

export const groupBy = defineTransform({
  type: 'GroupBy',
  name: 'Group by',
  category: 'Statistics',
  tags: ['aggregate', 'sum', 'count', 'average', 'running total', 'sorted'],
  icon: Group,
  help: 'Gives totals for each run of rows with the same key, so sort the rows first. Memory group by needs no sort.',
  settings,
  fields({ settings: { groups, aggregates, allRows, numberRows, numberField }, input }) {
    const keys = groups.map(({ name }) => input[requireField(input, name)]);
    if (!allRows) return appendFields([], ...keys, ...aggregates.map((one) => fieldForGroup(one, input)));
    const number = numberRows && numberField ? [makeField(numberField, 'Integer', { length: 10 })] : [];
    return appendFields(input, ...aggregates.map((one) => fieldForEveryRow(one, input)), ...number);
  },
  neededOrders: ({ groups }) => [{ keys: groups, onlyGrouped: true }],
  run: async (context) => (await import('./group-by-run')).groupSorted(context),
});

/** A result that is worked out gets the subject's length from Hop, and not its mask. */
function fieldForGroup(aggregate: AggregateSetting, input: readonly Field[]): Field {
  const { name, kind } = aggregate;
  const subject = subjectOf(aggregate, input);
  const type = resultType(kind === 'CUM_AVG' ? 'AVERAGE' : kind, subject);
  if (!subject || kind.startsWith('COUNT')) return makeField(name, type);
  if (picksValue(kind)) return { ...subject, name };
  const { length, precision } = subject;
  return makeField(name, type, type === 'String' ? { length } : { length, precision });
}

/** Here it is the other way round. */
function fieldForEveryRow(aggregate: AggregateSetting, input: readonly Field[]): Field {
  const { name, kind } = aggregate;
  const subject = subjectOf(aggregate, input);
  const type = resultType(kind, subject);
  const mask = subject && !(isNumeric(type) && isTemporal(subject.type)) ? subject.mask : undefined;
  return makeField(name, type, { mask, ...(kind.startsWith('COUNT') && { length: 10 }) });
}
