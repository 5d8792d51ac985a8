import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { SquarePen } from 'lucide';
import { checkKeyed, KEY_INJECTION, keysSetting, targetSettings, valueColumns } from './keyed-settings';
import { connectionSetting, DATABASE } from '$lib/formats/sql/settings';
import { batchSetting, commitSetting } from './writer-settings';

const settings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTIONNAME' }),
  ...targetSettings,
  commit: commitSetting('100'),
  keys: keysSetting(KEY_INJECTION),
  values: table('lookup/value', {
    label: 'Columns',
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: valueColumns('UPDATE_LOOKUP', 'UPDATE_STREAM'),
  }),
  skipsLookup: flag('skip_lookup', {
    label: 'Update without looking first',
    help: 'Faster. Every row then counts as found and as changed.',
    injectionKey: 'SKIP_LOOKUP',
  }),
  allowsMissing: flag('error_ignored', {
    label: 'Pass on rows that match nothing',
    help: 'Otherwise they are errors.',
    when: { skipsLookup: false },
    injectionKey: 'IGNORE_LOOKUP_FAILURE',
  }),
  foundField: text('ignore_flag_field', {
    label: 'Field for whether it was found',
    role: 'new-field',
    injectionKey: 'FLAG_FIELD',
  }),
  isBatched: batchSetting('use_batch', 'BATCH_UPDATE'),
};

export type UpdateSettings = SettingsOf<typeof settings>;

export const update = defineTransform({
  type: 'Update',
  name: 'Update',
  category: DATABASE,
  tags: ['sql', 'change', 'write', 'table'],
  icon: SquarePen,
  help: "Updates the rows of a table that match each row's keys.",
  settings,
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    checkKeyed(settings, input);
    return settings.foundField ? appendFields(input, makeField(settings.foundField, 'Boolean')) : input;
  },
  requiredSql: async (context) => (await import('./keyed-table')).keyedTableSql(context),
  run: async (context) => (await import('./keyed-run')).updateRows(context),
});
