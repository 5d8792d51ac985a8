import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { trimType, valueType } from '$lib/model/settings/common';
import { choice, flag, optionsOf, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { DatabaseSearch } from 'lucide';
import { cacheSettings } from './result-cache';
import {
  columnSetting,
  connectionSetting,
  DATABASE,
  schemaSetting,
  tableSetting,
} from '$lib/formats/sql/settings';

const TESTS = ['=', '<>', '<', '<=', '>', '>=', 'LIKE', 'BETWEEN', 'IS NULL', 'IS NOT NULL'] as const;

const settings = {
  connection: connectionSetting(),
  schema: schemaSetting('lookup/schema'),
  table: tableSetting('lookup/table'),
  keys: table('lookup/key', {
    label: 'Keys',
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: {
      column: columnSetting('field', { required: true, injectionKey: 'key_table_field' }),
      test: choice('condition', {
        label: 'Test',
        options: optionsOf(TESTS),
        aliases: { '': '=', '!=': '<>' },
        injectionKey: 'key_condition',
      }),
      field: text('name', { label: 'Field', role: 'input-field', injectionKey: 'key_input_field1' }),
      upperField: text('name2', {
        label: 'And field',
        help: 'For BETWEEN.',
        role: 'input-field',
        injectionKey: 'key_input_field2',
      }),
    },
  }),
  values: table('lookup/value', {
    label: 'Fields to add',
    columns: {
      column: columnSetting('name', { required: true, injectionKey: 'return_table_field' }),
      rename: text('rename', { label: 'New name', role: 'new-field', injectionKey: 'return_rename' }),
      fallback: text('default', {
        label: 'If not found',
        variables: true,
        injectionKey: 'return_default_value',
      }),
      type: valueType('type', {
        help: "With None, it is the column's.",
        injectionKey: 'return_default_type',
      }),
      trim: trimType('trim_type', { advanced: true, injectionKey: 'return_trim_type' }),
    },
  }),
  order: text('lookup/orderby', {
    label: 'Order by',
    help: 'SQL. Of several rows, the first counts.',
    variables: true,
  }),
  failsOnSeveral: flag('lookup/fail_on_multiple', { label: 'Fail if several rows match' }),
  dropsUnmatched: flag('lookup/eat_row_on_failure', { label: 'Drop the row if none matches' }),
  ...cacheSettings,
  loadsAll: flag('cache_load_all', {
    label: 'Load the whole table first',
    help: 'Keys are then compared exactly, null equals null, and of several rows the last counts.',
    when: { caches: true },
  }),
};
export type LookupSettings = SettingsOf<typeof settings>;

/** The incoming fields that a key compares its column with. */
export function fieldsOfKey({ test, field, upperField }: LookupSettings['keys'][number]): string[] {
  return test.endsWith('NULL') ? [] : test === 'BETWEEN' ? [field, upperField] : [field];
}

export const databaseLookup = defineTransform({
  type: 'DBLookup',
  name: 'Database lookup',
  category: DATABASE,
  tags: ['sql', 'enrich', 'match', 'reference', 'table'],
  icon: DatabaseSearch,
  help: "Adds columns from the table's row that matches. An error hop takes the rows that find none.",
  settings,
  errorHop: true,
  fields({ settings, input }) {
    for (const name of settings.keys.flatMap(fieldsOfKey)) requireField(input, name);
    return appendFields(
      input,
      ...settings.values.map(({ column, rename, type }) => makeField(rename || column, type)),
    );
  },
  discoverFields: async (context) => (await import('./database-lookup-run')).lookupFields(context),
  run: async (context) => (await import('./database-lookup-run')).lookUp(context),
});
