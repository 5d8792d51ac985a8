import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, type SettingsOf } from '$lib/model/settings/setting';
import { BetweenHorizontalStart } from 'lucide';
import {
  checkKeyed,
  KEY_INJECTION,
  keysSetting,
  targetSettings,
  updatedSetting,
  valueColumns,
} from './keyed-settings';
import { connectionSetting, DATABASE } from '$lib/formats/sql/settings';
import { commitSetting } from './writer-settings';

const settings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTIONNAME' }),
  ...targetSettings,
  commit: commitSetting('100'),
  keys: keysSetting(KEY_INJECTION),
  values: table('lookup/value', {
    label: 'Columns',
    help: 'All that a new row gets, so list the keys here too.',
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: { ...valueColumns('UPDATE_LOOKUP', 'UPDATE_STREAM'), isUpdated: updatedSetting('UPDATE_FLAG') },
  }),
  onlyInserts: flag('update_bypassed', { label: 'Only insert, never update', injectionKey: 'DO_NOT' }),
};

export type InsertUpdateSettings = SettingsOf<typeof settings>;

export const insertUpdate = defineTransform({
  type: 'InsertUpdate',
  name: 'Insert / update',
  category: DATABASE,
  tags: ['sql', 'upsert', 'merge', 'write', 'table'],
  icon: BetweenHorizontalStart,
  help: 'Looks for each row in a table by its keys. It inserts the row if it is missing, and updates it if it differs.',
  settings,
  writes: true,
  errorHop: true,
  fields: ({ settings, input }) => checkKeyed(settings, input),
  requiredSql: async (context) => (await import('./keyed-table')).keyedTableSql(context),
  run: async (context) => (await import('./keyed-run')).insertOrUpdate(context),
});
