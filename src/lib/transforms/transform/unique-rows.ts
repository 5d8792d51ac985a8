import { appendFields, requireField, type Field } from '$lib/data/field';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { CopyMinus } from 'lucide';
import { counterField } from '../list-settings';
import { COMPARE_BY, rejectionSettings } from './duplicates';

const settings = {
  keys: table('fields/field', {
    ...COMPARE_BY,
    rowForField: ({ name }) => ({ name }),
    columns: {
      name: text('name', { label: 'Field', role: 'input-field', required: true }),
      ignoreCase: flag('case_insensitive', { label: 'Ignore case' }),
    },
  }),
  counts: flag('count_rows', { label: 'Count the rows of each key' }),
  countField: text('count_field', { label: 'Count field', role: 'new-field', when: { counts: true } }),
  ...rejectionSettings,
};
export type UniqueSettings = SettingsOf<typeof settings>;

function fields({ settings, input }: FieldsContext<UniqueSettings>): Field[] {
  const output = [...input];
  for (const { name, ignoreCase } of settings.keys) {
    const index = requireField(input, name);
    output[index] = { ...input[index], ignoreCase };
  }
  return settings.counts ? appendFields(output, counterField(settings.countField)) : output;
}

export const uniqueRows = defineTransform({
  type: 'Unique',
  name: 'Unique rows',
  category: 'Transform',
  tags: ['distinct', 'duplicates', 'deduplicate', 'sorted'],
  icon: CopyMinus,
  help: 'Keeps the first of each run of equal rows. Sort the rows first, or use Unique rows (HashSet).',
  settings,
  errorHop: true,
  fields,
  errorFields: fields,
  neededOrders: ({ keys }) => [{ keys, onlyGrouped: true }],
  run: async (context) => (await import('./unique-rows-run')).keepFirstOfRuns(context),
});
