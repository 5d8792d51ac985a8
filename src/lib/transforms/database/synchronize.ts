import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { RefreshCcwDot } from 'lucide';
import { checkKeyed, keysSetting, targetSettings, updatedSetting, valueColumns } from './keyed-settings';
import { connectionSetting, DATABASE } from '$lib/formats/sql/settings';
import { batchSetting, commitSetting, fieldSetting } from './writer-settings';

function operation(verb: string, initial: string): TextSetting {
  const injectionKey = `ORDER_${verb.toUpperCase()}`;
  return text(injectionKey.toLowerCase(), {
    label: `${verb} when it is`,
    initial,
    variables: true,
    injectionKey,
  });
}

const settings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTION_NAME' }),
  schema: { ...targetSettings.schema, injectionKey: 'SHEMA_NAME' },
  table: { ...targetSettings.table, when: { isTableInField: false } },
  commit: commitSetting('100'),
  operationField: fieldSetting('operation_order_field', {
    label: 'Field with the operation',
    help: 'A row with any other value than these three changes nothing.',
    required: true,
    injectionKey: 'OPERATION_ORDER_FIELD',
  }),
  inserting: operation('Insert', 'new'),
  updating: operation('Update', 'changed'),
  deleting: operation('Delete', 'deleted'),
  keys: keysSetting({
    column: 'TABLE_FIELD',
    test: 'COMPARATOR',
    field: 'STREAM_FIELD1',
    upperField: 'STREAM_FIELD2',
  }),
  values: table('lookup/value', {
    label: 'Columns',
    help: 'All that a new row gets, so list the keys here too.',
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: { ...valueColumns('UPDATE_TABLE_FIELD', 'STREAM_FIELD'), isUpdated: updatedSetting('UPDATE') },
  }),
  looksUp: flag('perform_lookup', {
    label: 'Look for the row first',
    help: 'A row that is not to be inserted and matches nothing is then an error.',
    injectionKey: 'PERFORM_LOOKUP',
  }),
  isTableInField: flag('tablename_in_field', {
    label: 'Take the table from a field',
    advanced: true,
    injectionKey: 'TABLE_NAME_IN_FIELD',
  }),
  tableField: fieldSetting('tablename_field', {
    label: 'Field with the table',
    required: true,
    when: { isTableInField: true },
    advanced: true,
    injectionKey: 'TABLE_NAME_FIELD',
  }),
  isBatched: batchSetting('use_batch', 'USE_BATCH_UPDATE'),
};

export type SynchronizeSettings = SettingsOf<typeof settings>;

export const synchronizeAfterMerge = defineTransform({
  type: 'SynchronizeAfterMerge',
  name: 'Synchronize after merge',
  category: DATABASE,
  tags: ['sql', 'diff', 'cdc', 'insert', 'update', 'delete', 'table'],
  icon: RefreshCcwDot,
  help: 'Inserts, updates or deletes each row in a table, as a field says. Merge rows (diff) gives such a field.',
  settings,
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    requireField(input, settings.operationField);
    if (settings.isTableInField) requireField(input, settings.tableField);
    return checkKeyed(settings, input);
  },
  async requiredSql(context) {
    if (context.settings.isTableInField)
      throw new UserError('The rows name their own tables, so the SQL for those cannot be told.');
    return (await import('./keyed-table')).keyedTableSql(context);
  },
  run: async (context) => (await import('./synchronize-run')).synchronize(context),
});
