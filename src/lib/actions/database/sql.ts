import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { flag, text } from '$lib/model/settings/setting';
import { connectionSetting, DATABASE, sqlSetting } from '$lib/formats/sql/settings';
import { DatabaseZap } from 'lucide';

const fromFile = { isInFile: true };

export const sql = defineAction({
  type: 'SQL',
  name: 'SQL',
  category: DATABASE,
  tags: ['script', 'ddl', 'create', 'statement', 'execute'],
  icon: DatabaseZap,
  help: 'Runs SQL statements, and fails at the first that the database refuses.',
  settings: {
    connection: connectionSetting(),
    isInFile: flag('sqlfromfile', { label: 'Take the SQL from a file' }),
    sql: sqlSetting('sql', { when: { isInFile: false } }),
    path: text('sqlfilename', {
      label: 'File',
      role: 'file',
      variables: true,
      required: true,
      when: fromFile,
    }),
    encoding: text('sqlfilename_encoding', {
      label: 'Encoding',
      help: 'UTF-8 if left empty.',
      role: 'encoding',
      variables: true,
      when: fromFile,
    }),
    hasVariables: flag('useVariableSubstitution', { label: 'Replace variables in the SQL' }),
    isWhole: flag('sendOneStatement', {
      label: 'Send as one statement',
      help: 'Otherwise it is split at its semicolons.',
    }),
  },
  async run(context) {
    const { settings, files, variables } = context;
    const { connect, readSqlFile, runScript } = await import('./tools');
    const written = settings.isInFile
      ? await readSqlFile(files, settings.path, settings.encoding)
      : settings.sql;
    const script = {
      sql: settings.hasVariables ? variables.resolve(written) : written,
      isWhole: settings.isWhole,
    };
    await runScript(await connect(context, settings.connection), script);
    return succeeded(context.previous);
  },
});
