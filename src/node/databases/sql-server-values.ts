import type { Batch } from '$lib/data/batch';
import { Decimal } from '$lib/data/decimal';
import { makeField, type Field } from '$lib/data/field';
import { timestampMillis, timestampNanos, timestampOf } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';
import { decimalField, integerField, textField, timestampField } from '$lib/formats/sql/field-types';
import type { ResultColumn } from '$lib/formats/sql/result-rows';
import { TYPES } from 'tedious';

type TdsType = typeof TYPES.Int;

export interface Parameter {
  readonly type: TdsType;
  readonly value: unknown;
}

/** As `sp_describe_first_result_set` gives it. */
export interface DescribedColumn {
  readonly name: string;
  /** Such as `decimal(38,10)`. */
  readonly type: string;
}

/** The driver reads these through a double. */
const INEXACT = /^(decimal|numeric|money)\b/;

/** A decimal goes as text for the same reason. With `isStored`, a time has its offset, which suits any column. */
function typeOf({ type }: Field, isStored: boolean): TdsType {
  if (type === 'Date' || type === 'Timestamp') return isStored ? TYPES.DateTimeOffset : TYPES.DateTime2;
  if (type === 'Integer') return TYPES.BigInt;
  if (type === 'Number') return TYPES.Float;
  return type === 'Boolean' ? TYPES.Bit : type === 'Binary' ? TYPES.VarBinary : TYPES.NVarChar;
}

export function declarations(fields: readonly Field[]): string {
  const declared = fields.map((field, index) => {
    const { name } = typeOf(field, false);
    return `@p${index + 1} ${name}${/Var/.test(name) ? '(max)' : ''}`;
  });
  return declared.join(', ');
}

export function parametersOf(batch: Batch, row: number, isStored = false): Parameter[] {
  return batch.fields.map((field, index) => ({
    type: typeOf(field, isStored),
    value: bound(field, batch.value(row, index)),
  }));
}

function bound({ type }: Field, value: Value): unknown {
  if (value === null) return null;
  if (value instanceof Decimal) return value.toPlainString();
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (type === 'Date') return new Date(value as number);
  if (type !== 'Timestamp') return value;
  const nanosecondDelta = timestampNanos(value as bigint) / 1e9;
  return Object.assign(new Date(timestampMillis(value as bigint)), { nanosecondDelta });
}

/** The same statement with its decimals returned as text, or undefined if it has none. */
export function withExactDecimals(
  sql: string,
  fields: readonly Field[],
  columns: readonly DescribedColumn[],
): string | undefined {
  if (!columns.some(({ type }) => INEXACT.test(type))) return undefined;
  const results = columns.map(({ type }, index) => {
    // As text, money would lose two digits. The others cannot be declared here.
    const own = {
      money: 'decimal(19,4)',
      timestamp: 'binary(8)',
      text: 'varchar(max)',
      ntext: 'nvarchar(max)',
      image: 'varbinary(max)',
    }[type];
    return `c${index} ${own ?? (INEXACT.test(type) ? 'varchar(42)' : type)}`;
  });
  const passed =
    fields.length > 0
      ? `, N'${declarations(fields)}', ${fields.map((_, index) => `@p${index + 1}`).join(', ')}`
      : '';
  return `EXEC sp_executesql N'${sql.replaceAll("'", "''")}'${passed} WITH RESULT SETS ((${results.join(', ')}))`;
}

function fieldOf({ name, type }: DescribedColumn): Field {
  const [base, ...sizes] = type.split(/[(,)]/);
  const [size, scale] = sizes.map(Number);
  if (/^(tiny|small)int$/.test(base)) return integerField(name, 2);
  if (base === 'int' || base === 'bigint') return integerField(name, base === 'int' ? 4 : 8);
  if (base === 'bit') return makeField(name, 'Boolean');
  if (base === 'decimal' || base === 'numeric') return decimalField(name, size, scale);
  if (base.endsWith('money')) return decimalField(name, base === 'money' ? 19 : 10, 4);
  if (base === 'float' || base === 'real') return makeField(name, 'Number');
  if (base === 'date' || base === 'time') return makeField(name, 'Date');
  if (base.includes('datetime')) return timestampField(name, size ?? 3);
  if (/binary|^image$|^timestamp$|^udt$|^geo|^hierarchyid$/.test(base)) return makeField(name, 'Binary');
  return textField(name, size || undefined);
}

type Time = Date & { readonly nanosecondsDelta?: number };

export function resultColumn(column: DescribedColumn): ResultColumn<never> {
  const field = fieldOf(column);
  const readers: Partial<Record<Field['type'], (cell: never) => Value>> = {
    Integer: (cell: string) => BigInt(cell),
    Number: Number,
    BigNumber: (cell: string) => Decimal.parse(String(cell)),
    String,
    Date: (cell: Time) => cell.getTime(),
    Timestamp: (cell: Time) => timestampOf(cell.getTime(), Math.round((cell.nanosecondsDelta ?? 0) * 1e9)),
  };
  return { field, read: readers[field.type] };
}

export interface WireColumn {
  readonly colName: string;
  readonly type: { readonly name: string };
  readonly precision?: number;
  readonly scale?: number;
}

/** For a statement that the server cannot describe beforehand, such as one that fills a temporary table. */
export function wireColumn({ colName, type, precision, scale }: WireColumn): ResultColumn<never> {
  const base = type.name.replace(/N$/, '').toLowerCase();
  const column = resultColumn({
    name: colName,
    type: base === 'int' ? 'bigint' : precision ? `${base}(${precision},${scale})` : base,
  });
  if (!INEXACT.test(base)) return column;
  const read = (cell: number): Value => {
    if (Math.abs(cell) * 10 ** (scale ?? 4) > 1e15)
      throw new Error('it has more than 15 digits. Cast it to text.');
    return column.read!(cell as never);
  };
  return { ...column, read };
}
