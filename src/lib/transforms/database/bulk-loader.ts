import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Truck } from 'lucide';
import {
  columnSetting,
  connectionSetting,
  DATABASE,
  schemaSetting,
  tableSetting,
} from '$lib/formats/sql/settings';
import { fieldSetting } from './writer-settings';

const settings = {
  connection: connectionSetting(),
  schema: schemaSetting(),
  table: tableSetting(),
  action: text('load_action', {
    label: 'Action',
    help: 'INSERT, or TRUNCATE to empty the table first if there are rows.',
    initial: 'INSERT',
    variables: true,
    suggestions: ['INSERT', 'TRUNCATE'],
  }),
  columns: table('mapping', {
    label: 'Columns',
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: {
      // Hop's two elements are named the wrong way round.
      column: columnSetting('stream_name', { required: true }),
      field: fieldSetting('field_name', { required: true }),
      dates: choice('date_mask', {
        label: 'Dates',
        options: { 'PASS THROUGH': 'As they are', DATE: 'The day alone', DATETIME: 'To the millisecond' },
      }),
    },
  }),
  otherDatabase: text('db_override', {
    label: 'Database',
    help: "Another one on the connection's server.",
    variables: true,
    advanced: true,
  }),
  // How rows are spelled on their way has no bearing on what is stored.
  delimiter: text('delimiter', { label: 'Delimiter', initial: ';', hidden: true }),
  enclosure: text('enclosure', { label: 'Enclosure', initial: '"', hidden: true }),
  // Hop stops either way.
  stopsOnError: flag('stop_on_error', { label: 'Stop on error', hidden: true }),
};

export type BulkLoaderSettings = SettingsOf<typeof settings>;

export const postgresBulkLoader = defineTransform({
  type: 'PGBulkLoader',
  name: 'PostgreSQL bulk loader',
  category: DATABASE,
  tags: ['sql', 'copy', 'insert', 'write', 'load', 'fast', 'postgres'],
  icon: Truck,
  help: 'Loads the rows into a PostgreSQL table with COPY, in one transaction. They go on once it has committed.',
  settings,
  writes: true,
  errorHop: true,
  fields({ settings: { columns }, input }) {
    if (columns.length === 0) throw new UserError("'Columns' must be given.");
    for (const { field } of columns) requireField(input, field);
    return input;
  },
  requiredSql: async (context) => (await import('./bulk-loader-run')).bulkLoaderSql(context),
  run: async (context) => (await import('./bulk-loader-run')).loadInBulk(context),
});
