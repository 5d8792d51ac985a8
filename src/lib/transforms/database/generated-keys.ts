// Inserting rows and learning the keys that the database gave them.
import type { Batch } from '$lib/data/batch';
import { valueConverter } from '$lib/data/convert';
import { UserError, type ReportProblem } from '$lib/data/errors';
import { isNumeric, makeField } from '$lib/data/field';
import { textParameters } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';

const POSTGRES_GENERATED = `SELECT attname FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE attrelid = to_regclass(?) AND (attidentity <> '' OR pg_get_expr(adbin, adrelid) LIKE 'nextval(%')
  ORDER BY attnum`;
const DUCKDB_GENERATED =
  "SELECT name FROM pragma_table_info(?) WHERE dflt_value LIKE 'nextval(%' ORDER BY cid";

/** The column that the database numbers, quoted. Failing that, Hop takes the first. */
export async function generatedColumn(database: Database, table: string): Promise<string> {
  if (database.product === 'sqlite') return '_rowid_';
  if (!database.isPostgres && database.product !== 'duckdb') return '';
  const sql = database.isPostgres ? POSTGRES_GENERATED : DUCKDB_GENERATED;
  const found = await database.select(sql, textParameters(table), 1);
  return found.length > 0 ? database.names.exact(String(found.value(0, 0))) : '*';
}

/** `table` and `key` are quoted already. A row that failed has a null. */
export async function insertForKeys(
  database: Database,
  {
    table,
    columns,
    key,
  }: { readonly table: string; readonly columns: readonly string[]; readonly key: string },
  rows: Batch,
  report: ReportProblem | undefined,
): Promise<(bigint | null)[]> {
  const { names, product } = database;
  const values =
    columns.length > 0 || product === 'mysql'
      ? `(${columns.map((name) => names.quote(name)).join(', ')}) VALUES (${columns.map(() => '?').join(', ')})`
      : 'DEFAULT VALUES';
  const asking =
    product === 'mysql'
      ? ''
      : product === 'sqlserver'
        ? '; SELECT CAST(SCOPE_IDENTITY() AS BIGINT) AS id'
        : ` RETURNING ${key}`;
  const results = await database.each(`INSERT INTO ${table} ${values}${asking}`, rows, { report });
  const { counts, generatedKeys, rows: keys } = results;
  if (!keys) return counts.map((_, row) => generatedKeys?.[row] ?? null);
  if (!isNumeric(keys.fields[0].type)) throw new UserError(`The table ${table} generates no numeric key.`);
  const asInteger = valueConverter(keys.fields[0], makeField('', 'Integer'));
  let next = 0;
  return counts.map((count) => (count > 0 ? (asInteger(keys.value(next++, 0)) as bigint | null) : null));
}
