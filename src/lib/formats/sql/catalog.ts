// What a database holds.
import { Batch } from '$lib/data/batch';
import { makeField, type Field } from '$lib/data/field';
import type { Product } from '$lib/engine/database/link';
import type { Database } from './database';

export interface TableEntry {
  /** Empty in SQLite. In MySQL it is the database. */
  readonly schema: string;
  readonly name: string;
  readonly kind: 'table' | 'view';
  readonly isSystem: boolean;
}

const STANDARD_TABLES = 'SELECT table_schema, table_name, table_type FROM information_schema.tables';
const POSTGRES_TABLES = `SELECT nspname, relname, CASE WHEN relkind IN ('v', 'm') THEN 'VIEW' END
  FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace WHERE relkind IN ('r', 'p', 'f', 'v', 'm')`;
const TABLES: Record<Product, string> = {
  postgres: POSTGRES_TABLES,
  pglite: POSTGRES_TABLES,
  mysql: STANDARD_TABLES,
  sqlserver: 'SELECT TABLE_SCHEMA, TABLE_NAME, TABLE_TYPE FROM INFORMATION_SCHEMA.TABLES',
  duckdb: `${STANDARD_TABLES} WHERE table_catalog = current_database()`,
  sqlite: "SELECT '', name, type FROM sqlite_master WHERE type IN ('table', 'view')",
};
const SYSTEM_SCHEMA = /^(pg_.*|information_schema|mysql|performance_schema|sys)$/i;

export async function listTables(database: Database): Promise<TableEntry[]> {
  const rows = (await database.select(TABLES[database.product])).rows() as (string | null)[][];
  return rows
    .map(([schema, name, type]): TableEntry => ({
      schema: schema ?? '',
      name: name!,
      kind: /view/i.test(type ?? '') ? 'view' : 'table',
      isSystem: database.product === 'sqlite' ? name!.startsWith('sqlite_') : SYSTEM_SCHEMA.test(schema!),
    }))
    .sort((a, b) => order(a.schema, b.schema) || order(a.name, b.name));
}

export async function listSchemas(database: Database): Promise<string[]> {
  if (database.product === 'sqlite') return [];
  const own = database.product === 'duckdb' ? ' WHERE catalog_name = current_database()' : '';
  const sql = database.isPostgres
    ? "SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_(toast|temp)'"
    : `SELECT SCHEMA_NAME FROM INFORMATION_SCHEMA.SCHEMATA${own}`;
  return (await database.select(sql))
    .rows()
    .map(([name]) => String(name))
    .sort();
}

/** `table` is quoted already. */
export function columnsOfTable(database: Database, table: string): Promise<readonly Field[]> {
  return database.describe(`SELECT * FROM ${table}`);
}

/** A table or a view. It asks the catalog, so that a lost connection or a missing right does not pass for a no. */
export async function tableExists(database: Database, schema: string, table: string): Promise<boolean> {
  if (!table) return false;
  const [name, within = null] = database.names.pathOf(schema, table).reverse();
  const quoted = database.names.table(schema, table);
  const questions: Record<Product, [string, ...(string | null)[]]> = {
    postgres: ['SELECT 1 WHERE to_regclass(?) IS NOT NULL', quoted],
    pglite: ['SELECT 1 WHERE to_regclass(?) IS NOT NULL', quoted],
    sqlserver: ['SELECT 1 AS found WHERE OBJECT_ID(?) IS NOT NULL', quoted],
    mysql: [
      `${STANDARD_TABLES} WHERE table_name = ? AND table_schema = COALESCE(?, DATABASE())`,
      name,
      within,
    ],
    sqlite: ['SELECT 1 FROM pragma_table_info(?)', name],
    duckdb: [
      `${STANDARD_TABLES} WHERE lower(table_name) = lower(?) AND lower(table_schema) = lower(COALESCE(?, current_schema()))`,
      name,
      within,
    ],
  };
  const [sql, ...values] = questions[database.product];
  return (await database.select(sql, textParameters(...values), 1)).length > 0;
}

/** Those of `names` that the table lacks. */
export async function missingColumns(
  database: Database,
  schema: string,
  table: string,
  names: readonly string[],
): Promise<string[]> {
  const columns = await columnsOfTable(database, database.names.table(schema, table));
  const spelled = (quoted: string): string => (database.isPostgres ? quoted : quoted.toLowerCase());
  const there = new Set(columns.map(({ name }) => spelled(database.names.exact(name))));
  return names.filter((name) => !there.has(spelled(database.names.quote(name))));
}

export function textParameters(...values: (string | null)[]): Batch {
  return Batch.fromRows(
    values.map((_, index) => makeField(`p${index}`, 'String')),
    [values],
  );
}

/** `table` is quoted already. */
export function emptyingSql(
  { product, isTransactional }: Pick<Database, 'product' | 'isTransactional'>,
  table: string,
): string {
  // MySQL's TRUNCATE commits.
  return product === 'sqlite' || (isTransactional && product === 'mysql')
    ? `DELETE FROM ${table}`
    : `TRUNCATE TABLE ${table}`;
}

function order(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

const STANDARD_ROUTINES =
  'SELECT ROUTINE_SCHEMA, ROUTINE_NAME FROM INFORMATION_SCHEMA.ROUTINES ORDER BY 1, 2';
const POSTGRES_OBJECTS = {
  catalog: "SELECT '', datname FROM pg_database WHERE datallowconn ORDER BY 2",
  procedure: `SELECT nspname, proname FROM pg_proc JOIN pg_namespace ON pg_namespace.oid = pronamespace
    WHERE prokind = 'p' ORDER BY 1, 2`,
};
const OTHER_OBJECTS: Record<Product, Partial<Record<OtherKind, string>>> = {
  postgres: POSTGRES_OBJECTS,
  pglite: POSTGRES_OBJECTS,
  mysql: {
    catalog: "SELECT '', SCHEMA_NAME FROM INFORMATION_SCHEMA.SCHEMATA ORDER BY 2",
    procedure: STANDARD_ROUTINES,
  },
  sqlserver: {
    catalog: "SELECT '', name FROM sys.databases ORDER BY 2",
    procedure: STANDARD_ROUTINES,
    synonym: 'SELECT SCHEMA_NAME(schema_id), name FROM sys.synonyms ORDER BY 1, 2',
  },
  duckdb: { catalog: "SELECT '', database_name FROM duckdb_databases() ORDER BY 2" },
  sqlite: {},
};

export type OtherKind = 'catalog' | 'procedure' | 'synonym';

export async function listOthers(database: Database, kind: OtherKind): Promise<Omit<TableEntry, 'kind'>[]> {
  const sql = OTHER_OBJECTS[database.product][kind];
  const rows = (sql ? (await database.select(sql)).rows() : []) as string[][];
  return rows.map(([schema, name]) => ({ schema, name, isSystem: SYSTEM_SCHEMA.test(schema) }));
}
