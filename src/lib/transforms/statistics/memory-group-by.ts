import { appendFields, isNumeric, makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { table, type SettingsOf } from '$lib/model/settings/setting';
import { Sigma } from 'lucide';
import {
  aggregateColumns,
  aggregateForField,
  alwaysARow,
  COMMON_KINDS,
  groupTable,
  picksValue,
  resultType,
  subjectOf,
  type AggregateSetting,
} from './aggregate-settings';

/** Metadata injection may give an aggregate as its place in Hop's list. */
const KINDS_BY_NUMBER = Object.fromEntries(
  (
    '- SUM AVERAGE MEDIAN PERCENTILE MIN MAX COUNT_ALL CONCAT_COMMA FIRST LAST FIRST_INCL_NULL LAST_INCL_NULL ' +
    'STD_DEV CONCAT_STRING COUNT_DISTINCT COUNT_ANY CONCAT_DISTINCT'
  )
    .split(' ')
    .entries(),
) as Record<string, keyof typeof COMMON_KINDS>;

const columns = aggregateColumns(COMMON_KINDS);

const settings = {
  groups: groupTable('GROUPFIELD'),
  aggregates: table('fields/field', {
    label: 'Aggregates',
    rowForField: aggregateForField,
    columns: withInjectionKeys(
      { ...columns, kind: { ...columns.kind, aliases: KINDS_BY_NUMBER } },
      {
        name: 'AGGREGATEFIELD',
        subject: 'SUBJECTFIELD',
        kind: 'AGGREGATETYPE',
        argument: 'VALUEFIELD',
      },
    ),
  }),
  alwaysARow: alwaysARow('ALWAYSGIVINGBACKONEROW'),
};
export type MemoryGroupSettings = SettingsOf<typeof settings>;

export const memoryGroupBy = defineTransform({
  type: 'MemoryGroupBy',
  name: 'Memory group by',
  category: 'Statistics',
  tags: ['aggregate', 'sum', 'count', 'average', 'total', 'summarise'],
  icon: Sigma,
  help: 'Gives a row of totals for each group. The rows need not be sorted, and the groups come out in no useful order.',
  settings,
  fields: ({ settings, input }) =>
    appendFields(
      [],
      ...settings.groups.map(({ name }) => input[requireField(input, name)]),
      ...settings.aggregates.map((aggregate) => resultField(aggregate, input)),
    ),
  run: async (context) => (await import('./memory-group-by-run')).groupInMemory(context),
});

/** Hop passes on the subject's mask, but not its length or symbols. */
function resultField(aggregate: AggregateSetting, input: readonly Field[]): Field {
  const { name, kind } = aggregate;
  const subject = subjectOf(aggregate, input);
  const type = resultType(kind, subject);
  if (!subject || kind.startsWith('COUNT')) return makeField(name, type, { mask: '0' });
  const suitsMask =
    picksValue(kind) || (isNumeric(type) && (isNumeric(subject.type) || subject.type === 'String'));
  return makeField(name, type, suitsMask ? { mask: subject.mask } : {});
}
