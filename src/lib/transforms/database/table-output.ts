import { UserError } from '$lib/data/errors';
import { appendFields, isTemporal, makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { DatabaseBackup } from 'lucide';
import {
  columnSetting,
  connectionSetting,
  DATABASE,
  schemaSetting,
  tableSetting,
} from '$lib/formats/sql/settings';
import { commitSetting, fieldSetting } from './writer-settings';

const advanced = true;
const oneTable = { isTableInField: false, isPartitioned: false };
const automatic = { advanced, when: { isAutomatic: true } };

const settings = {
  connection: connectionSetting(),
  schema: schemaSetting('schema', { injectionKey: 'TARGET_SCHEMA' }),
  table: tableSetting('table', { injectionKey: 'TARGET_TABLE', when: { isTableInField: false } }),
  commit: commitSetting('1000', { help: 'The rows in each transaction. 0 commits once, at the end.' }),
  truncates: flag('truncate', {
    label: 'Empty the table first',
    when: oneTable,
    injectionKey: 'TRUNCATE_TABLE',
  }),
  needsRows: flag('only_when_have_rows', {
    label: 'Only if there are rows',
    when: { ...oneTable, truncates: true },
    injectionKey: 'ONLY_WHEN_HAVE_ROWS',
  }),
  hasColumns: flag('specify_fields', {
    label: 'Choose the columns',
    help: 'Otherwise each field goes to the column of its name.',
    injectionKey: 'AUTO_GENERATED_KEY_FIELD',
  }),
  columns: table('fields/field', {
    label: 'Columns',
    when: { hasColumns: true },
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: {
      column: columnSetting('column_name', { required: true, injectionKey: 'DATABASE_FIELDNAME' }),
      field: fieldSetting('stream_name', { required: true, injectionKey: 'STREAM_FIELDNAME' }),
    },
  }),
  returnsKeys: flag('return_keys', { label: 'Add the key that the database generates', advanced }),
  keyField: text('return_field', {
    label: 'Field for the key',
    role: 'new-field',
    when: { returnsKeys: true },
    advanced,
    injectionKey: 'RETURN_AUTO_GENERATED_KEY',
  }),
  isBatched: flag('use_batch', {
    label: 'Insert in batches',
    help: 'Turn it off to be able to ignore errors. It is as fast either way.',
    absent: true,
    advanced,
    injectionKey: 'USE_BATCH_UPDATE',
  }),
  ignoresErrors: flag('ignore_errors', {
    label: 'Ignore rows that the database refuses',
    help: 'They go on with the others, and the first 20 are logged. An error hop takes them instead.',
    when: { isBatched: false },
    advanced,
    injectionKey: 'IGNORE_INSERT_ERRORS',
  }),
  isTableInField: flag('tablename_in_field', {
    label: 'Take the table from a field',
    advanced,
    injectionKey: 'TABLE_NAME_DEFINED_IN_FIELD',
  }),
  tableField: fieldSetting('tablename_field', {
    label: 'Field with the table',
    required: true,
    when: { isTableInField: true },
    advanced,
    injectionKey: 'TABLE_NAME_FIELD',
  }),
  storesTableField: flag('tablename_in_table', {
    label: 'Store that field too',
    initial: true,
    when: { isTableInField: true, hasColumns: false },
    advanced,
    injectionKey: 'STORE_TABLE_NAME',
  }),
  isPartitioned: flag('partitioning_enabled', {
    label: 'Split over tables by date',
    help: 'Rows go to tables such as sales_202403 or sales_20240305.',
    when: { isTableInField: false },
    advanced,
    injectionKey: 'PARTITION_OVER_TABLES',
  }),
  dateField: fieldSetting('partitioning_field', {
    label: 'Field with the date',
    required: true,
    when: { isTableInField: false, isPartitioned: true },
    advanced,
    injectionKey: 'PARTITIONING_FIELD',
  }),
  isDaily: flag('partitioning_daily', {
    label: 'A table for each day',
    when: { isPartitioned: true },
    advanced,
    injectionKey: false,
  }),
  isMonthly: flag('partitioning_monthly', {
    label: 'A table for each month',
    initial: true,
    when: { isPartitioned: true, isDaily: false },
    advanced,
    injectionKey: false,
  }),
  // In a file Hop goes by the two flags alone.
  period: text('partitionDataPer', {
    label: 'Period: DAY or MONTH',
    hidden: true,
    injectionKey: 'PARTITION_DATA_PER',
  }),
  isAutomatic: flag('auto_update_table_structure', {
    label: 'Create the table if it is missing',
    help: 'When the first row comes.',
    advanced,
    injectionKey: 'AUTO_UPDATE_TABLE_STRUCTURE',
  }),
  recreates: flag('always_drop_and_recreate', {
    label: 'Drop and create it in every run',
    ...automatic,
    injectionKey: 'ALWAYS_DROP_AND_RECREATE',
  }),
  addsColumns: flag('add_columns', {
    label: 'Add missing columns',
    ...automatic,
    injectionKey: 'ADD_COLUMNS',
  }),
  dropsColumns: flag('drop_columns', {
    label: 'Drop columns that have no field',
    help: 'Their values are lost.',
    ...automatic,
    injectionKey: 'DROP_COLUMNS',
  }),
  changesColumns: flag('change_column_types', {
    label: 'Replace columns that do not suit their field',
    help: 'They are dropped and added again, so their values are lost.',
    ...automatic,
    injectionKey: 'CHANGE_COLUMN_TYPES',
  }),
};

export type TableOutputSettings = SettingsOf<typeof settings>;

/** The columns to write, and where their fields are. */
export function writtenColumns(
  { hasColumns, columns, isTableInField, storesTableField, tableField }: TableOutputSettings,
  input: readonly Field[],
): { name: string; index: number }[] {
  if (hasColumns)
    return columns.map(({ column, field }) => ({ name: column, index: requireField(input, field) }));
  const left = isTableInField && !storesTableField ? requireField(input, tableField) : -1;
  return input.map(({ name }, index) => ({ name, index })).filter(({ index }) => index !== left);
}

function check(settings: TableOutputSettings, input: readonly Field[]): void {
  const { isTableInField, isPartitioned, dateField } = settings;
  writtenColumns(settings, input);
  if (settings.hasColumns && settings.columns.length === 0) throw new UserError("'Columns' must be given.");
  if (settings.isAutomatic && (isTableInField || isPartitioned))
    throw new UserError("'Create the table if it is missing' works only with a single table.");
  if (isTableInField) requireField(input, settings.tableField);
  if (isTableInField || !isPartitioned) return;
  if (!isTemporal(input[requireField(input, dateField)].type))
    throw new UserError(`The field '${dateField}' must be a Date or a Timestamp to split the rows by.`);
  if (!settings.isDaily && !settings.isMonthly)
    throw new UserError("Choose 'A table for each day' or 'A table for each month'.");
}

export const tableOutput = defineTransform({
  type: 'TableOutput',
  name: 'Table output',
  category: DATABASE,
  tags: ['sql', 'insert', 'write', 'load', 'truncate', 'postgres', 'mysql', 'sqlite', 'duckdb'],
  icon: DatabaseBackup,
  help: 'Inserts the rows into a table.',
  settings,
  writes: true,
  errorHop: true,
  injection: {
    keys: {},
    apply(settings, injected) {
      const given = injected.get('PARTITION_DATA_PER');
      const period = (typeof given === 'string' ? given : given?.[0])?.toUpperCase();
      return period ? { ...settings, isDaily: period === 'DAY', isMonthly: period === 'MONTH' } : settings;
    },
  },
  caveats: ({ ignoresErrors, isBatched }) =>
    ignoresErrors && !isBatched
      ? ['Only the refused rows are left out. On PostgreSQL, Hop loses their whole transaction.']
      : [],
  fields({ settings, input }) {
    check(settings, input);
    return settings.returnsKeys && settings.keyField
      ? appendFields(input, makeField(settings.keyField, 'Integer'))
      : input;
  },
  requiredSql: async (context) => (await import('./table-output-ddl')).tableOutputSql(context),
  run: async (context) => (await import('./table-output-run')).writeTable(context),
});
