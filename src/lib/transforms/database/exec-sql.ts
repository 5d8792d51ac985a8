import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, integer, table, text, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { ListVideo, SquareTerminal } from 'lucide';
import { connectionSetting, DATABASE, sqlSetting } from '$lib/formats/sql/settings';

/** In the order of their fields. */
export const COUNTED = ['update', 'insert', 'delete', 'read'] as const;
export type CountSettings = Record<(typeof COUNTED)[number], string>;

function countSettings(keyEnding: string): Record<keyof CountSettings, TextSetting> {
  const counting = (kind: string, label: string): TextSetting =>
    text(`${kind}_field`, {
      label,
      role: 'new-field',
      advanced: true,
      injectionKey: kind.toUpperCase() + keyEnding,
    });
  return {
    update: counting('update', 'Field for rows updated'),
    insert: counting('insert', 'Field for rows inserted'),
    delete: counting('delete', 'Field for rows deleted'),
    read: counting('read', 'Field for rows read'),
  };
}

function withCounts(input: readonly Field[], settings: CountSettings): Field[] {
  const names = COUNTED.map((kind) => settings[kind]).filter(Boolean);
  return appendFields(input, ...names.map((name) => makeField(name, 'Integer', { length: 10 })));
}

const WHOLE = { label: 'Send as one statement', help: 'Otherwise it is split at its semicolons.' };
const eachRow = { isForEachRow: true };

const scriptSettings = {
  connection: connectionSetting(),
  sql: sqlSetting('sql', { injectionKey: 'SQL' }),
  hasVariables: flag('replace_variables', {
    label: 'Replace variables in the SQL',
    injectionKey: 'REPLACE_VARIABLES',
  }),
  isWhole: flag('single_statement', { ...WHOLE, injectionKey: 'EXECUTE_AS_SINGLE_STATEMENT' }),
  isForEachRow: flag('execute_each_row', {
    label: 'Run for each row',
    help: 'Otherwise it runs once, before any transform starts.',
    injectionKey: 'EXECUTE_FOR_EACH_ROW',
  }),
  binds: flag('set_params', {
    label: 'Bind the parameters',
    help: 'Otherwise each value is put into the SQL as text, which is safe only for values that you trust.',
    initial: true,
    when: eachRow,
    injectionKey: 'BIND_PARAMETERS',
  }),
  quotes: flag('quoteString', {
    label: 'Quote strings',
    when: { ...eachRow, binds: false },
    injectionKey: 'QUOTE_STRINGS',
  }),
  parameters: table('arguments/argument', {
    label: 'Parameters',
    help: 'One for each question mark, in order.',
    when: eachRow,
    rowForField: ({ name }) => ({ name }),
    columns: { name: text('name', { label: 'Field', role: 'input-field', injectionKey: 'PARAMETER_NAME' }) },
  }),
  ...countSettings('_STATS_FIELD'),
};
export type ScriptSettings = SettingsOf<typeof scriptSettings>;

export const execSql = defineTransform({
  type: 'ExecSql',
  name: 'Execute SQL script',
  category: DATABASE,
  tags: ['ddl', 'create', 'statement', 'run'],
  icon: SquareTerminal,
  help: 'Runs SQL statements, once before the pipeline starts or for each row.',
  settings: scriptSettings,
  input: 'optional',
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    if (!settings.isForEachRow) return withCounts([], settings);
    for (const { name } of settings.parameters) requireField(input, name);
    return withCounts(input, settings);
  },
  prepare: async (context) =>
    context.settings.isForEachRow ? undefined : (await import('./exec-sql-run')).runOnce(context),
  run: async (context) => (await import('./exec-sql-run')).runForRows(context),
});

const rowSettings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTION_NAME' }),
  source: text('sql_field', {
    label: 'Field with the SQL',
    role: 'input-field',
    required: true,
    injectionKey: 'SQL_FIELD_NAME',
  }),
  namesFile: flag('sqlFromfile', {
    label: "The field holds a file's name",
    injectionKey: 'READ_SQL_FROM_FILE',
  }),
  isWhole: flag('sendOneStatement', { ...WHOLE, initial: true, injectionKey: 'SEND_SINGLE_STATEMENT' }),
  commitSize: integer('commit', {
    label: 'Commit size',
    help: 'With 0, each statement commits by itself.',
    initial: 1,
    injectionKey: 'COMMIT_SIZE',
  }),
  ...countSettings('_STATS'),
};
export type RowScriptSettings = SettingsOf<typeof rowSettings>;

export const execSqlRow = defineTransform({
  type: 'ExecSqlRow',
  name: 'Execute row SQL script',
  category: DATABASE,
  tags: ['dynamic', 'statement', 'field', 'run'],
  icon: ListVideo,
  help: 'Runs the SQL that each row holds or names.',
  settings: rowSettings,
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    requireField(input, settings.source);
    return withCounts(input, settings);
  },
  run: async (context) => (await import('./exec-sql-run')).runRowScripts(context),
});
