// What can be proved about a table, to write many rows to it at a time.
import type { Field } from '$lib/data/field';
import { textParameters } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';
import { KeyClasses, type ClassKey } from './key-classes';
import type { WrittenTable } from './ordered-writes';

/** A plain table with no trigger, rule or policy of the user's, and no reference to itself. */
const IS_PLAIN = `SELECT 1 FROM pg_class c WHERE oid = to_regclass(?) AND relkind = 'r'
  AND NOT (relhasrules OR relhassubclass OR relrowsecurity)
  AND NOT EXISTS (SELECT 1 FROM pg_trigger WHERE tgrelid = c.oid AND (NOT tgisinternal OR tgconstrrelid = c.oid))
  AND NOT EXISTS (SELECT 1 FROM pg_index WHERE indrelid = c.oid
    AND (indisexclusion OR indisunique AND (indexprs IS NOT NULL OR indpred IS NOT NULL)))`;
const UNIQUE_COLUMNS = `SELECT indexrelid, attname, attgenerated <> '' FROM pg_index JOIN pg_attribute
  ON attrelid = indrelid AND attnum = ANY (indkey) WHERE indrelid = to_regclass(?) AND indisunique`;

export interface TableUse {
  readonly keys: readonly ClassKey[];
  /** The columns whose values may go, by an update or with their row. */
  readonly changed: readonly string[] | 'all';
}

/** `table` is quoted already. */
export async function examineTable(
  database: Database,
  table: string,
  use: TableUse,
  input: readonly Field[],
): Promise<WrittenTable> {
  const classes = await KeyClasses.open(database, table, use.keys, input);
  // It saves round trips only where many statements can go in one.
  return { database, classes, isOrderFree: database.isPostgres && (await isOrderFree(database, table, use)) };
}

/** Order would show where one row gives up a unique value that a row of another class takes. */
async function isOrderFree(database: Database, table: string, { keys, changed }: TableUse): Promise<boolean> {
  const { names } = database;
  if ((await database.select(IS_PLAIN, textParameters(table))).length === 0) return false;
  const indexes = new Map<unknown, string[]>();
  for (const [index, column, isComputed] of (
    await database.select(UNIQUE_COLUMNS, textParameters(table))
  ).rows()) {
    if (isComputed === true || isComputed === 'Y') return false;
    indexes.set(index, [...(indexes.get(index) ?? []), names.exact(String(column))]);
  }
  return [...indexes.values()].every((columns) => {
    const has = (name: string): boolean => columns.includes(names.quote(name));
    return keys.every(({ column }) => has(column)) || (changed !== 'all' && !changed.some(has));
  });
}
