import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { DatabaseZap, TableCellsMerge } from 'lucide';
import { cacheSettings } from './result-cache';
import { connectionSetting, DATABASE, sqlSetting } from '$lib/formats/sql/settings';

const joining = {
  hasVariables: flag('replace_vars', { label: 'Replace variables in the SQL' }),
  isOuter: flag('outer_join', { label: 'Keep rows that find nothing', help: 'Their new fields are null.' }),
  limit: integer('rowlimit', { label: 'Row limit', help: 'For each incoming row. 0 means none.' }),
};

const joinSettings = {
  connection: connectionSetting(),
  sql: sqlSetting('sql', { required: true }),
  parameters: table('parameter/field', {
    label: 'Parameters',
    help: 'One for each question mark, in order.',
    rowForField: ({ name, type }) => ({ name, type }),
    columns: {
      name: text('name', { label: 'Field', role: 'input-field', required: true, injectionKey: 'NAME' }),
      // A value is bound as the type that it has.
      type: valueType('type', { hidden: true, injectionKey: 'TYPE' }),
    },
  }),
  ...joining,
  ...cacheSettings,
};
export type JoinSettings = SettingsOf<typeof joinSettings>;

export const databaseJoin = defineTransform({
  type: 'DBJoin',
  name: 'Database join',
  category: DATABASE,
  tags: ['sql', 'query', 'lookup', 'parameters'],
  icon: TableCellsMerge,
  help: "Runs a query with each row's values, and joins the row to each row that it finds.",
  settings: joinSettings,
  fields({ settings, input }) {
    for (const { name } of settings.parameters) requireField(input, name);
    return input;
  },
  discoverFields: async (context) => (await import('./database-join-run')).joinedFields(context),
  run: async (context) => (await import('./database-join-run')).joinWithParameters(context),
});

const dynamicSettings = {
  connection: connectionSetting(),
  source: text('sql_fieldname', { label: 'Field with the SQL', role: 'input-field', required: true }),
  sql: sqlSetting('sql', {
    label: 'Template SQL',
    help: 'Any query with the same columns. It tells the fields, and is not run.',
    required: true,
  }),
  ...joining,
  skipsRepeats: flag('query_only_on_change', { label: 'Query only when the SQL changes' }),
};
export type DynamicSettings = SettingsOf<typeof dynamicSettings>;

export const dynamicSqlRow = defineTransform({
  type: 'DynamicSqlRow',
  name: 'Dynamic SQL row',
  category: DATABASE,
  tags: ['query', 'field', 'join', 'lookup'],
  icon: DatabaseZap,
  help: 'Runs the query that each row holds, and joins the row to each row that it finds.',
  settings: dynamicSettings,
  errorHop: true,
  fields({ settings, input }) {
    requireField(input, settings.source);
    return input;
  },
  discoverFields: async (context) => (await import('./database-join-run')).joinedFields(context),
  run: async (context) => (await import('./database-join-run')).joinDynamically(context),
});
