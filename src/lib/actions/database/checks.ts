import { UserError } from '$lib/data/errors';
import { defineAction } from '$lib/engine/plugin/action';
import { wholeOr } from '$lib/engine/resolve-settings';
import { failed, succeeded, type Failure } from '$lib/engine/result';
import { choice, table, text } from '$lib/model/settings/setting';
import {
  columnSetting,
  connectionSetting,
  DATABASE,
  schemaSetting,
  tableSetting,
} from '$lib/formats/sql/settings';
import { Columns3, PlugZap, Table2 } from 'lucide';
import { verdict } from '../outcomes';

const MILLISECONDS = { millisecond: 1, second: 1000, minute: 60_000, hour: 3_600_000 };

export const checkConnections = defineAction({
  type: 'CHECK_DB_CONNECTIONS',
  name: 'Check database connections',
  category: DATABASE,
  tags: ['test', 'ping', 'reachable', 'login'],
  icon: PlugZap,
  help: 'Succeeds if every listed connection can be opened.',
  settings: {
    connections: table('connections/connection', {
      label: 'Connections',
      columns: {
        name: connectionSetting('name'),
        wait: text('waitfor', { label: 'Hold it for', initial: '200', variables: true }),
        unit: choice('waittime', {
          label: 'Unit',
          options: { millisecond: 'Milliseconds', second: 'Seconds', minute: 'Minutes', hour: 'Hours' },
          aliases: { '': 'millisecond' },
        }),
      },
    }),
  },
  async run(context) {
    const { connect } = await import('./tools');
    const failures: Failure[] = [];
    for (const { name, wait, unit } of context.settings.connections) {
      try {
        const database = await connect(context, name);
        await context.sleep(Number(wholeOr(wait, 0n)) * MILLISECONDS[unit]);
        await database.close();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        failures.push(context.report(error));
      }
    }
    const { previous } = context;
    return failures.length === 0
      ? succeeded(previous)
      : { ...failed(previous, failures[0]), errors: failures.length };
  },
});

const place = {
  connection: connectionSetting(),
  schema: schemaSetting('schemaname'),
  table: tableSetting('tablename'),
};

export const tableExists = defineAction({
  type: 'TABLE_EXISTS',
  name: 'Check if a table exists',
  category: DATABASE,
  tags: ['view', 'there'],
  icon: Table2,
  help: 'Succeeds if the database has the table or view.',
  settings: place,
  async run(context) {
    const { connection, schema, table } = context.settings;
    const { connect, tableExists } = await import('./tools');
    const isThere = await tableExists(await connect(context, connection), schema, table);
    return verdict(context, isThere, `The table ${table} ${isThere ? 'exists' : 'does not exist'}.`);
  },
});

export const columnsExist = defineAction({
  type: 'COLUMNS_EXIST',
  name: 'Check if columns exist',
  category: DATABASE,
  tags: ['table', 'there', 'layout'],
  icon: Columns3,
  help: 'Succeeds if the table has every listed column.',
  settings: {
    ...place,
    columns: table('fields/field', {
      label: 'Columns',
      columns: { name: columnSetting('name', { variables: true }) },
    }),
  },
  async run(context) {
    const { connection, schema, table, columns } = context.settings;
    if (columns.length === 0) throw new UserError('It needs at least one column.');
    const { connect, missingColumns, tableExists } = await import('./tools');
    const database = await connect(context, connection);
    if (!(await tableExists(database, schema, table)))
      throw new UserError(`The table ${table} does not exist.`);
    const missing = await missingColumns(
      database,
      schema,
      table,
      columns.map(({ name }) => name),
    );
    if (missing.length === 0) return succeeded(context.previous);
    const failure = context.report(new UserError(`The table ${table} lacks ${missing.join(', ')}.`));
    return { ...failed(context.previous, failure), errors: missing.length };
  },
});
