// What drivers have in common.
import { DatabaseError, type Connection, type InsertTarget } from '$lib/engine/database/link';
import { withOwnPlaceholders } from './statements';

export function insertSql({ table, columns }: InsertTarget, product: Connection['product']): string {
  if (columns.length === 0)
    return `INSERT INTO ${table} ${product === 'mysql' ? '() VALUES ()' : 'DEFAULT VALUES'}`;
  const values = columns.map(() => '?').join(', ');
  return withOwnPlaceholders(`INSERT INTO ${table} (${columns.join(', ')}) VALUES (${values})`, product);
}

export function beginSql(depth: number): string {
  return depth === 0 ? 'BEGIN' : `SAVEPOINT sluice_${depth}`;
}

export function endSql(depth: number, commits: boolean): string[] {
  if (depth === 0) return [commits ? 'COMMIT' : 'ROLLBACK'];
  const release = `RELEASE SAVEPOINT sluice_${depth}`;
  return commits ? [release] : [`ROLLBACK TO SAVEPOINT sluice_${depth}`, release];
}

/** `known` lists, in lower case, those that the driver honours and those with no bearing on results. */
export function refuseOtherOptions({ options }: Pick<Connection, 'options'>, known: readonly string[]): void {
  const other = Object.keys(options).find((name) => !known.includes(name));
  if (other) throw new DatabaseError(`Sluice does not support its option '${other}'.`);
}
