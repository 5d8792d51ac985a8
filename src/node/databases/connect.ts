// Each driver loads on first use.
import { DatabaseError, type Connection, type DatabaseLink } from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';

export async function connect(connection: Connection, files: FileSystem): Promise<DatabaseLink> {
  switch (connection.product) {
    case 'postgres':
      return (await import('./postgres')).connectPostgres(connection, files);
    case 'mysql':
      return (await import('./mysql')).connectMysql(connection, files);
    case 'sqlserver':
      return (await import('./sql-server')).connectSqlServer(connection, files);
    default:
      throw new DatabaseError(`There is no driver for ${connection.product}.`);
  }
}
