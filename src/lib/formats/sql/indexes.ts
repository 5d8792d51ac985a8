// The index that a lookup by some columns needs.
import { findField, type Field } from '$lib/data/field';
import type { Product } from '$lib/engine/database/link';
import { columnsOfTable, tableExists, textParameters } from './catalog';
import type { Database } from './database';
import { columnType, findColumn, INDEXED_LENGTH, type TableName } from './ddl';

const LONGEST_NAME = 60;

const POSTGRES_INDEXES = `SELECT relname, attname FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
  CROSS JOIN unnest(indkey) WITH ORDINALITY AS part (number, place)
  LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = number WHERE indrelid = to_regclass(?) ORDER BY place`;
const MYSQL_INDEXES = `SELECT index_name, column_name FROM information_schema.statistics
  WHERE table_name = ? AND table_schema = COALESCE(?, DATABASE()) ORDER BY seq_in_index`;
const SQLITE_INDEXES = `SELECT list.name, part.name, seqno
  FROM pragma_index_list(?) AS list, pragma_index_info(list.name) AS part
  UNION ALL SELECT 'primary key', name, pk FROM pragma_table_info(?) WHERE pk > 0 ORDER BY 3`;
const SQLSERVER_INDEXES = `SELECT i.name, COL_NAME(c.object_id, c.column_id) AS part
  FROM sys.indexes i JOIN sys.index_columns c ON c.object_id = i.object_id AND c.index_id = i.index_id
  WHERE i.object_id = OBJECT_ID(?) AND c.key_ordinal > 0 ORDER BY c.key_ordinal`;

/** Nothing, if an index already begins with those columns. */
export async function indexSql(
  database: Database,
  name: TableName,
  fields: readonly Field[],
  purpose = 'lookup',
): Promise<string[]> {
  const { names, product } = database;
  // DuckDB scans quickly, and an index there keeps the table from being altered.
  if (product === 'duckdb') return [];
  const isLong = (field: Field): boolean => /^LONG|MAX/.test(columnType(database, field));
  const indexed = fields.filter(
    (field, at) => findField(fields, field.name) === at && !(product === 'sqlserver' && isLong(field)),
  );
  if (indexed.length === 0) return [];
  const table = names.table(name.schema, name.table);
  const exists = await tableExists(database, name.schema, name.table);
  const indexes = exists ? await indexesOf(database, name) : new Map<string, string[]>();
  const wanted = indexed.map((field) => names.pathOf('', field.name).at(-1)!.toLowerCase());
  const serves = (columns: string[]): boolean =>
    columns.slice(0, wanted.length).every((column) => wanted.includes(column));
  if ([...indexes.values()].some(serves)) return [];
  const stem = `idx_${names.pathOf('', name.table).at(-1)}`.slice(0, LONGEST_NAME - purpose.length - 2);
  let index = `${stem}_${purpose}`;
  for (let number = 2; indexes.has(index); number++) index = `${stem}_${purpose}${number}`;
  const present = exists ? await columnsOfTable(database, table) : [];
  const columns = indexed.map((field) => {
    const isCut = product === 'mysql' && isLong(present[findColumn(database, present, field.name)] ?? field);
    return names.quote(field.name) + (isCut ? `(${INDEXED_LENGTH})` : '');
  });
  return [`CREATE INDEX ${names.exact(index)} ON ${table} (${columns.join(', ')})`];
}

/** The columns of each, in lower case. */
async function indexesOf(database: Database, name: TableName): Promise<Map<string, string[]>> {
  const [table, schema = null] = database.names.pathOf(name.schema, name.table).reverse();
  const quoted = database.names.table(name.schema, name.table);
  const questions: Partial<Record<Product, [string, ...(string | null)[]]>> = {
    mysql: [MYSQL_INDEXES, table, schema],
    sqlite: [SQLITE_INDEXES, table, table],
    sqlserver: [SQLSERVER_INDEXES, quoted],
  };
  const [sql, ...values] = questions[database.product] ?? [POSTGRES_INDEXES, quoted];
  const indexes = new Map<string, string[]>();
  for (const [index, column] of (await database.select(sql, textParameters(...values))).rows())
    indexes.set(String(index), [...(indexes.get(String(index)) ?? []), String(column).toLowerCase()]);
  return indexes;
}
