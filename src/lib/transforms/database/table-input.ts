import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { Database } from 'lucide';
import { connectionSetting, DATABASE, sqlSetting } from '$lib/formats/sql/settings';

const settings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTIONNAME' }),
  sql: sqlSetting('sql', { injectionKey: 'SQL' }),
  hasVariables: flag('variables_active', {
    label: 'Replace variables in the SQL',
    injectionKey: 'REPLACE_VARIABLES',
  }),
  source: text('lookup', {
    label: 'Parameters from',
    port: 'Parameters',
    help: 'Its fields, in order, are the values of the question marks.',
    role: 'info',
  }),
  isForEachRow: flag('execute_each_row', {
    label: 'Run the query for each row',
    help: 'Otherwise it runs once, with the values of all the rows.',
    injectionKey: 'EXECUTE_FOR_EACH_ROW',
  }),
  limit: text('limit', {
    label: 'Row limit',
    help: 'For each run of the query. 0 means none.',
    initial: '0',
    variables: true,
    injectionKey: 'LIMIT',
  }),
  sqlFile: text('sql_from_file', {
    label: 'SQL from a file',
    help: 'In place of the SQL above.',
    role: 'file',
    variables: true,
    advanced: true,
    injectionKey: 'SQL_FROM_FILE',
  }),
};

export type TableInputSettings = SettingsOf<typeof settings>;

export const tableInput = defineTransform({
  type: 'TableInput',
  name: 'Table input',
  category: DATABASE,
  tags: ['sql', 'select', 'query', 'read', 'postgres', 'mysql', 'sqlite', 'duckdb'],
  icon: Database,
  help: 'Gives the rows of an SQL query, as they arrive.',
  settings,
  input: 'optional',
  fields: () => [],
  discoverFields: async (context) => (await import('./table-input-run')).queryFields(context),
  run: async (context) => (await import('./table-input-run')).readTable(context),
});
