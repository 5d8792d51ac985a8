// The statements that make a table fit for some fields. A field's name is its column's. None ends in a semicolon.
import { findField, isNumeric, isTemporal, type Field } from '$lib/data/field';
import type { Product } from '$lib/engine/database/link';
import { columnsOfTable, tableExists } from './catalog';
import { columnType, holds } from './column-types';
import type { Database } from './database';
import { boundField } from './values';

export { columnType };

/** Enough to write SQL for a database, without connecting to it. */
export type Dialect = Pick<Database, 'connection' | 'names'>;

export interface TableName {
  readonly schema: string;
  readonly table: string;
}

export interface TableOptions {
  /** The field that is the primary key. */
  readonly key?: string;
  /** Whether the database numbers it. */
  readonly isGenerated?: boolean;
}

const GENERATED_KEYS: Record<Exclude<Product, 'duckdb'>, string> = {
  postgres: 'BIGSERIAL PRIMARY KEY',
  pglite: 'BIGSERIAL PRIMARY KEY',
  mysql: 'BIGINT AUTO_INCREMENT PRIMARY KEY',
  sqlserver: 'BIGINT IDENTITY(1, 1) PRIMARY KEY',
  sqlite: 'INTEGER PRIMARY KEY AUTOINCREMENT',
};
/** The characters of a long text that MySQL is told to index. */
export const INDEXED_LENGTH = 191;

export function scriptOf(statements: readonly string[]): string {
  return statements.map((sql) => `${sql}${sql.endsWith('\n)') ? '\n' : ''};\n`).join('');
}

/** `table` is quoted already. */
export function createTableSql(
  dialect: Dialect,
  table: string,
  fields: readonly Field[],
  typeOf = (field: Field): string => columnType(dialect, field),
): string {
  const columns = fields.map((field) => `${dialect.names.quote(field.name)} ${typeOf(field)}`);
  return `CREATE TABLE ${table}\n(\n  ${columns.join('\n, ')}\n)`;
}

/** Creates the table, or adds and widens its columns. It drops none. */
export async function createOrAlterSql(
  database: Database,
  name: TableName,
  given: readonly Field[],
  options: TableOptions = {},
): Promise<string[]> {
  const fields = given.filter(
    (field, index) => given.findIndex((other) => isSame(database, field, other)) === index,
  );
  const table = database.names.table(name.schema, name.table);
  if (!(await tableExists(database, name.schema, name.table)))
    return createSql(database, name, fields, options);
  const columns = await columnsOfTable(database, table);
  return fields.flatMap((field) => {
    const column = columns[findColumn(database, columns, field.name)];
    if (!column) return addColumnSql(database, table, field);
    const isKept = field.name === options.key || fits(database, column, field) || mayDo(column, field);
    return isKept ? [] : changeColumnSql(database, table, field);
  });
}

/** Where a column is, as the database would find it by a name from a setting. -1 if it would not. */
export function findColumn(database: Database, columns: readonly Field[], name: string): number {
  const own = database.names.pathOf('', name).at(-1)!;
  return database.isPostgres ? columns.findIndex((column) => column.name === own) : findField(columns, own);
}

export function fits(database: Database, column: Field, field: Field): boolean {
  const bound = boundField(field, database.connection.habits);
  if (holds(column, bound)) return true;
  // What a type of ours reads back as need not be the field that it was made for.
  const [has, needs] = [column, field].map((one) => columnType(database, one));
  return (
    has === needs || (column.type === 'String' && /^(JSON|CHAR\(36\))$/.test(needs) && !database.isPostgres)
  );
}

export function addColumnSql(dialect: Dialect, table: string, field: Field): string {
  const word = dialect.connection.product === 'sqlserver' ? 'ADD' : 'ADD COLUMN';
  return `ALTER TABLE ${table} ${word} ${dialect.names.quote(field.name)} ${columnType(dialect, field)}`;
}

/** `column` is as the database has it. */
export function dropColumnSql({ names }: Dialect, table: string, column: string): string {
  return `ALTER TABLE ${table} DROP COLUMN ${names.exact(column)}`;
}

function isSame({ names }: Dialect, a: Field, b: Field): boolean {
  return names.quote(a.name) === names.quote(b.name);
}

function createSql(
  database: Database,
  name: TableName,
  fields: readonly Field[],
  { key, isGenerated }: TableOptions,
): string[] {
  const { names, product } = database;
  const sequence = names.table(name.schema, `${names.pathOf('', name.table).at(-1)}_keys`);
  const typeOf = (field: Field): string => {
    if (field.name !== key) return columnType(database, field);
    if (!isGenerated)
      return `${columnType(database, field.type === 'String' && field.length < 1 ? { ...field, length: INDEXED_LENGTH } : field)} PRIMARY KEY`;
    if (product !== 'duckdb') return GENERATED_KEYS[product];
    return `BIGINT PRIMARY KEY DEFAULT nextval('${sequence.replaceAll("'", "''")}')`;
  };
  const create = createTableSql(database, names.table(name.schema, name.table), fields, typeOf);
  return isGenerated && product === 'duckdb'
    ? [`CREATE SEQUENCE IF NOT EXISTS ${sequence}`, create]
    : [create];
}

/** A field that does not tell its size gives no reason to change a column of its kind, and text can hold anything. */
function mayDo(column: Field, field: Field): boolean {
  if (column.type === 'String') return field.type !== 'String' || field.length < 1;
  if (field.type === 'String')
    return !isNumeric(column.type) && !isTemporal(column.type) && column.type !== 'Boolean';
  return isNumeric(column.type) && column.precision !== 0 && isNumeric(field.type) && field.length < 1;
}

function changeColumnSql(database: Database, table: string, field: Field): string[] {
  const [column, type] = [database.names.quote(field.name), columnType(database, field)];
  // Any of SQLite's columns holds any value.
  if (database.product === 'sqlite') return [];
  if (database.product === 'mysql') return [`ALTER TABLE ${table} MODIFY ${column} ${type}`];
  if (database.product === 'sqlserver') return [`ALTER TABLE ${table} ALTER COLUMN ${column} ${type}`];
  // A cast to VARCHAR would cut values short without a word.
  const cast = field.type === 'String' ? '' : ` USING CAST(${column} AS ${type})`;
  return [`ALTER TABLE ${table} ALTER COLUMN ${column} TYPE ${type}${cast}`];
}
