import { UserError } from '$lib/data/errors';
import { defineAction } from '$lib/engine/plugin/action';
import { failed, succeeded, type Failure } from '$lib/engine/result';
import { flag, table } from '$lib/model/settings/setting';
import { connectionSetting, DATABASE, schemaSetting, tableSetting } from '$lib/formats/sql/settings';
import { Eraser } from 'lucide';
import { rowsAs } from '../result-rows';

export const truncateTables = defineAction({
  type: 'TRUNCATE_TABLES',
  name: 'Truncate tables',
  category: DATABASE,
  tags: ['empty', 'clear', 'delete', 'rows'],
  icon: Eraser,
  help: 'Removes every row from the listed tables.',
  settings: {
    connection: connectionSetting(),
    usesRows: flag('arg_from_previous', {
      label: 'Take the tables from the result rows',
      help: 'The first field is the table, and the second its schema.',
    }),
    tables: table('fields/field', {
      label: 'Tables',
      when: { usesRows: false },
      columns: { table: tableSetting('name', { required: false }), schema: schemaSetting('schemaname') },
    }),
  },
  async run(context) {
    const { settings, previous } = context;
    const { connect, emptyingSql } = await import('./tools');
    const database = await connect(context, settings.connection);
    const failures: Failure[] = [];
    for (const { schema, table } of settings.usesRows
      ? rowsAs(previous, 'table', 'schema')
      : settings.tables) {
      try {
        if (!table) throw new UserError('A table has no name.');
        await database.execute(emptyingSql(database, database.names.table(schema, table)));
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        failures.push(context.report(error));
      }
    }
    return failures.length === 0
      ? succeeded(previous)
      : { ...failed(previous, failures[0]), errors: failures.length };
  },
});
