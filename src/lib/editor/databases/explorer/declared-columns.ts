// A table's columns as its database declares them.
import type { ValueType } from '$lib/data/field';
import type { Product } from '$lib/engine/database/link';
import { columnsOfTable, textParameters, type TableEntry } from '$lib/formats/sql/catalog';
import type { Database } from '$lib/formats/sql/database';

export interface DeclaredColumn {
  readonly name: string;
  readonly readAs: ValueType;
  readonly type: string;
  readonly isRequired: boolean;
  readonly isKey: boolean;
  readonly fallback: string;
}

const POSTGRES = `SELECT attname::text, format_type(atttypid, atttypmod), attnotnull::int,
    (SELECT count(*) FROM pg_constraint WHERE conrelid = attrelid AND contype = 'p' AND attnum = ANY (conkey)),
    CASE WHEN attidentity <> '' THEN 'identity' ELSE pg_get_expr(adbin, adrelid) END
  FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped`;
const MYSQL = `SELECT column_name, CAST(column_type AS CHAR), is_nullable = 'NO', column_key = 'PRI',
    IF(extra = 'auto_increment', extra, NULLIF(CAST(column_default AS CHAR), 'NULL'))
  FROM information_schema.columns WHERE table_schema = ? AND table_name = ?`;
const SQL_SERVER = `SELECT own.name, TYPE_NAME(own.user_type_id), 1 - CAST(own.is_nullable AS int),
    (SELECT COUNT(*) FROM sys.indexes i JOIN sys.index_columns c ON c.object_id = i.object_id AND c.index_id = i.index_id
      WHERE i.is_primary_key = 1 AND i.object_id = own.object_id AND c.column_id = own.column_id),
    CASE WHEN own.is_identity = 1 THEN 'identity' ELSE OBJECT_DEFINITION(own.default_object_id) END
  FROM sys.columns own WHERE own.object_id = OBJECT_ID(?)`;

/** `quoted` is the table's whole name. */
export async function declaredColumns(
  database: Database,
  { schema, name }: TableEntry,
  quoted: string,
): Promise<DeclaredColumn[]> {
  const questions: Record<Product, [sql: string, ...values: string[]]> = {
    postgres: [POSTGRES, quoted],
    pglite: [POSTGRES, quoted],
    mysql: [MYSQL, schema, name],
    sqlserver: [SQL_SERVER, quoted],
    sqlite: ['SELECT name, type, "notnull", pk, dflt_value FROM pragma_table_xinfo(?)', name],
    duckdb: [
      'SELECT name, type, CAST("notnull" AS INTEGER), CAST(pk AS INTEGER), dflt_value FROM pragma_table_info(?)',
      quoted,
    ],
  };
  const [sql, ...values] = questions[database.product];
  const rows = (await database.select(sql, textParameters(...values))).rows();
  return (await columnsOfTable(database, quoted)).map((field) => {
    const [, type, isRequired, isKey, fallback] = rows.find(([column]) => column === field.name) ?? [];
    return {
      name: field.name,
      readAs: field.type,
      type: String(type ?? ''),
      isRequired: Number(isRequired) > 0,
      isKey: Number(isKey) > 0,
      fallback: String(fallback ?? ''),
    };
  });
}
