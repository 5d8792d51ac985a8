import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { Columns3Cog, Grid2x2Check } from 'lucide';
import { connectionSetting, DATABASE, schemaSetting, tableSetting } from '$lib/formats/sql/settings';

const place = { connection: connectionSetting(), schema: schemaSetting('schemaname') };
const tableField = { label: "Field with the table's name", role: 'input-field', required: true } as const;
const result = text('resultfieldname', {
  label: 'Result field',
  role: 'new-field',
  initial: 'result',
  required: true,
  variables: true,
});

const tableSettings = { ...place, tableField: text('tablenamefield', tableField), result };
export type TableExistsSettings = SettingsOf<typeof tableSettings>;

export const tableExists = defineTransform({
  type: 'TableExists',
  name: 'Table exists',
  category: DATABASE,
  tags: ['check', 'view', 'there'],
  icon: Grid2x2Check,
  help: 'Tells, in a new Boolean field, whether the table or view that a row names is there.',
  settings: tableSettings,
  errorHop: true,
  fields({ settings, input }) {
    requireField(input, settings.tableField);
    return appendFields(input, makeField(settings.result, 'Boolean'));
  },
  run: async (context) => (await import('./exists-run')).checkTables(context),
});

const columnSettings = {
  ...place,
  isTableInField: flag('istablenameInfield', { label: "Take the table's name from a field" }),
  table: tableSetting('tablename', { when: { isTableInField: false } }),
  tableField: text('tablenamefield', { ...tableField, when: { isTableInField: true } }),
  columnField: text('columnnamefield', {
    label: "Field with the column's name",
    role: 'input-field',
    required: true,
  }),
  result,
};
export type ColumnExistsSettings = SettingsOf<typeof columnSettings>;

export const columnExists = defineTransform({
  type: 'ColumnExists',
  name: 'Column exists',
  category: DATABASE,
  tags: ['check', 'table', 'there'],
  icon: Columns3Cog,
  help: 'Tells, in a new Boolean field, whether a table has the column that a row names.',
  settings: columnSettings,
  errorHop: true,
  fields({ settings, input }) {
    if (settings.isTableInField) requireField(input, settings.tableField);
    requireField(input, settings.columnField);
    return appendFields(input, makeField(settings.result, 'Boolean'));
  },
  run: async (context) => (await import('./exists-run')).checkColumns(context),
});
