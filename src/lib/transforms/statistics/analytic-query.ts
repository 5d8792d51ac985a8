import { UserError } from '$lib/data/errors';
import { appendFields, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { ArrowUpDown } from 'lucide';
import { fieldList, indexesOf } from '../list-settings';

const settings = {
  groups: fieldList(
    'group/field',
    { label: 'Group by', help: 'A value is never taken from another group. Sort by these fields first.' },
    { injectionKey: 'GROUP_FIELDS' },
  ),
  lookups: table('fields/field', {
    label: 'New fields',
    help: 'Where there is no such row, the value is null.',
    rowForField: ({ name }) => ({ name: `previous_${name}`, subject: name }),
    columns: {
      name: text('aggregate', {
        label: 'Name',
        role: 'new-field',
        required: true,
        injectionKey: 'OUTPUT.AGGREGATE_FIELD',
      }),
      subject: text('subject', {
        label: 'Value of',
        role: 'input-field',
        required: true,
        injectionKey: 'OUTPUT.SUBJECT_FIELD',
      }),
      direction: choice('type', {
        label: 'From',
        options: { NONE: '', LAG: 'An earlier row (lag)', LEAD: 'A later row (lead)' },
        initial: 'LAG',
        injectionKey: 'OUTPUT.AGGREGATE_TYPE',
      }),
      distance: integer('valuefield', { label: 'Rows away', initial: 1, injectionKey: 'OUTPUT.VALUE_FIELD' }),
    },
  }),
};
export type AnalyticSettings = SettingsOf<typeof settings>;

export const analyticQuery = defineTransform({
  type: 'AnalyticQuery',
  name: 'Analytic query',
  category: 'Statistics',
  tags: ['lead', 'lag', 'previous', 'next', 'window'],
  icon: ArrowUpDown,
  help: 'Adds values from earlier or later rows, as LAG and LEAD do in SQL.',
  settings,
  fields({ settings, input }) {
    indexesOf(input, settings.groups);
    const added = settings.lookups.map(({ name, subject, direction }) => {
      if (direction === 'NONE') throw new UserError(`The field '${name}' must be a lead or a lag.`);
      return { ...input[requireField(input, subject)], name };
    });
    return appendFields(input, ...added);
  },
  neededOrders: ({ groups }) => [{ keys: groups, onlyGrouped: true }],
  run: async (context) => (await import('./analytic-query-run')).leadAndLag(context),
});
