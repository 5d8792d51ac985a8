// The column that a field needs. These are Hop's types, but for those that would lose digits or text.
import { isNumeric, isTemporal, type Field } from '$lib/data/field';
import type { Product } from '$lib/engine/database/link';
import type { ConnectionDefinition } from './connection';
import { boundField } from './values';

interface Types {
  readonly text: string;
  readonly longestVarchar: number;
  readonly double: string;
  readonly decimal: string;
  readonly mostDigits: number;
  /** For a BigNumber that has no size. */
  readonly anyDecimal: string;
  readonly others: Partial<Record<Field['type'], string>> & { readonly Binary: string };
}

const POSTGRES: Types = {
  text: 'TEXT',
  longestVarchar: 9_999_998,
  double: 'DOUBLE PRECISION',
  decimal: 'NUMERIC',
  mostDigits: 1000,
  anyDecimal: 'NUMERIC',
  others: {
    Date: 'TIMESTAMP',
    Timestamp: 'TIMESTAMP',
    Boolean: 'BOOLEAN',
    Binary: 'BYTEA',
    JSON: 'JSONB',
    UUID: 'UUID',
    'Internet Address': 'INET',
  },
};

const TYPES: Record<Product, Types> = {
  postgres: POSTGRES,
  pglite: POSTGRES,
  mysql: {
    text: 'LONGTEXT',
    longestVarchar: 255,
    double: 'DOUBLE',
    decimal: 'DECIMAL',
    mostDigits: 65,
    anyDecimal: 'DECIMAL(65, 30)',
    others: {
      Date: 'DATETIME(3)',
      Timestamp: 'DATETIME(6)',
      Boolean: 'BOOLEAN',
      Binary: 'LONGBLOB',
      JSON: 'JSON',
      UUID: 'CHAR(36)',
    },
  },
  sqlserver: {
    text: 'NVARCHAR(MAX)',
    longestVarchar: 4000,
    double: 'FLOAT(53)',
    decimal: 'DECIMAL',
    mostDigits: 38,
    anyDecimal: 'DECIMAL(38, 18)',
    others: {
      Date: 'DATETIME2(3)',
      Timestamp: 'DATETIME2(7)',
      Boolean: 'BIT',
      Binary: 'VARBINARY(MAX)',
      UUID: 'UNIQUEIDENTIFIER',
    },
  },
  duckdb: {
    text: 'VARCHAR',
    longestVarchar: 9_999_998,
    double: 'DOUBLE',
    decimal: 'DECIMAL',
    mostDigits: 38,
    anyDecimal: 'DECIMAL(38, 18)',
    others: {
      Date: 'TIMESTAMP',
      Timestamp: 'TIMESTAMP',
      Boolean: 'BOOLEAN',
      Binary: 'BLOB',
      JSON: 'JSON',
      UUID: 'UUID',
    },
  },
  // A name with TEXT in it keeps SQLite from turning a value into a double.
  sqlite: {
    text: 'TEXT',
    longestVarchar: 0,
    double: 'DOUBLE',
    decimal: 'DECIMAL_TEXT',
    mostDigits: 0,
    anyDecimal: 'DECIMAL_TEXT',
    others: { Date: 'DATETIME', Timestamp: 'TIMESTAMP', Boolean: 'BOOLEAN', Binary: 'BLOB', UUID: 'UUID' },
  },
};

const LONG_DIGITS = 18;
const MYSQL_PLACES = 30;

export function columnType(
  { connection }: { readonly connection: ConnectionDefinition },
  field: Field,
): string {
  const { product, habits } = connection;
  const types = TYPES[product];
  const { type, length } = boundField(field, habits);
  if (type !== field.type) return 'CHAR(1)';
  if (isNumeric(type)) return numberType(product, field);
  if (type === 'Serializable' || type === 'Avro Record') return types.others.Binary;
  if (type !== 'String' || length < 1 || length > types.longestVarchar)
    return types.others[type] ?? types.text;
  return `${product === 'sqlserver' ? 'N' : ''}VARCHAR(${length})`;
}

function numberType(product: Product, { type, length, precision }: Field): string {
  const types = TYPES[product];
  const isSized = length > 0 && precision >= 0;
  if (type === 'Integer' || (isSized && precision === 0 && length <= LONG_DIGITS)) {
    if (product === 'sqlite') return 'INTEGER';
    if (length > LONG_DIGITS && types === POSTGRES)
      return `NUMERIC(${Math.min(length, types.mostDigits)}, 0)`;
    return length < 1 || length > 9 ? 'BIGINT' : length > 4 ? 'INTEGER' : 'SMALLINT';
  }
  if (type === 'Number' && (!isSized || types !== POSTGRES)) return types.double;
  if (!isSized || product === 'sqlite') return types.anyDecimal;
  // A length may or may not count the places, so there is room for both.
  const digits = Math.min(length + precision, types.mostDigits);
  if (Math.max(length, precision) <= digits && (product !== 'mysql' || precision <= MYSQL_PLACES))
    return `${types.decimal}(${digits}, ${precision})`;
  return types === POSTGRES ? types.anyDecimal : types.text;
}

/** Whether a column, as it reads, is of the field's kind and has room for all that the field's size allows. */
export function holds(column: Field, field: Field): boolean {
  if (isTemporal(field.type)) return isTemporal(column.type);
  if (!isNumeric(field.type) || !isNumeric(column.type))
    return column.type === field.type && (field.type !== 'String' || room(column) >= room(field));
  if (column.type === 'Integer')
    return (
      field.precision === 0 &&
      (field.type === 'Integer' || field.length > 0) &&
      (field.length <= column.length || column.length > 9)
    );
  if (column.length < 1 || column.precision < 0)
    return column.type === 'BigNumber' || field.type !== 'BigNumber';
  if (field.type === 'Integer') return field.length <= column.length - column.precision;
  return (
    field.precision >= 0 &&
    field.precision <= column.precision &&
    field.length - field.precision <= column.length - column.precision
  );
}

/** Past this, a text column is taken to have no limit. */
const LONG_TEXT = 65_535;

function room({ length }: Field): number {
  return length < 1 ? LONG_TEXT : Math.min(length, LONG_TEXT);
}
