import type { TableEntry } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';
import type { DatabaseScope } from '../surroundings';
import { reach } from './access';
import { lacksWay, standingOf } from './standing';

export function exactName({ names }: Database, { schema, name }: TableEntry): string {
  return (schema ? [schema, name] : [name]).map((part) => names.exact(part)).join('.');
}

/** Whether its name alone finds it, going by the usual settings of a server. */
export function isInUsualSchema({ product, connection }: Database, { schema }: TableEntry): boolean {
  const usual = connection.options.currentschema?.split(',')[0].trim() ?? 'public';
  return (
    schema ===
    {
      postgres: usual,
      pglite: usual,
      sqlite: '',
      duckdb: 'main',
      sqlserver: 'dbo',
      mysql: connection.database,
    }[product]
  );
}

/** For names to offer while the user types. It puts no question to the user, and makes no database. */
export async function databaseForNames(
  scope: DatabaseScope,
  connection: string,
): Promise<Database | undefined> {
  if (!connection || lacksWay(await standingOf(scope, connection))) return undefined;
  scope.project.databases.allow(connection);
  return reach(scope, connection, {});
}

/** `columns` and `table` are quoted already. */
export function firstRowsSql({ product }: Database, columns: string, table: string, count: number): string {
  return product === 'sqlserver'
    ? `SELECT TOP ${count} ${columns} FROM ${table}`
    : `SELECT ${columns} FROM ${table} LIMIT ${count}`;
}
