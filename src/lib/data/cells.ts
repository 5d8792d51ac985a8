// Between columns and single values, for code that works a row at a time.
import { BytesBuilder } from './bytes-builder';
import {
  allocateColumn,
  getInt64,
  isNull,
  layoutOf,
  setInt64,
  setNull,
  type BytesColumn,
  type Column,
  type FixedColumn,
} from './column';
import { Decimal } from './decimal';
import type { ValueType } from './field';
import { decodeUtf8 } from './utf8';
import type { Value } from './value';

const NANOS_PER_MILLI = 1_000_000n;

function holdsRawBytes(type: ValueType): boolean {
  return type === 'Binary' || type === 'Serializable' || type === 'Avro Record';
}

export function textAt(column: BytesColumn, row: number): string | null {
  return isNull(column, row) ? null : decodeUtf8(column.values, column.offsets[row], column.offsets[row + 1]);
}

export function valueAt(column: Column, type: ValueType, row: number): Value {
  if (isNull(column, row)) return null;
  switch (column.layout) {
    case 'int64':
      return getInt64(column.values, row);
    case 'float64':
      return column.values[row];
    case 'bool':
      return column.values[row] !== 0;
    case 'instant':
      return BigInt(column.values[2 * row]) * NANOS_PER_MILLI + BigInt(column.values[2 * row + 1]);
    case 'bytes': {
      const start = column.offsets[row];
      const end = column.offsets[row + 1];
      if (holdsRawBytes(type)) return column.values.slice(start, end);
      const text = decodeUtf8(column.values, start, end);
      return type === 'BigNumber' ? Decimal.parse(text) : text;
    }
  }
}

/** Only for a column that is still being filled. */
export function setValue(column: FixedColumn, row: number, value: Value): void {
  if (value === null) return setNull(column, row);
  if (column.layout === 'int64') return setInt64(column.values, row, value as bigint);
  if (column.layout === 'instant') {
    const nanos = (((value as bigint) % NANOS_PER_MILLI) + NANOS_PER_MILLI) % NANOS_PER_MILLI;
    column.values[2 * row] = Number(((value as bigint) - nanos) / NANOS_PER_MILLI);
    column.values[2 * row + 1] = Number(nanos);
  } else {
    column.values[row] = Number(value);
  }
}

/** Calls `valueOf` once for each row, in order. */
export function buildColumn(type: ValueType, length: number, valueOf: (row: number) => Value): Column {
  const layout = layoutOf(type);
  if (layout !== 'bytes') {
    const column = allocateColumn(layout, length);
    for (let row = 0; row < length; row++) setValue(column, row, valueOf(row));
    return column;
  }
  const builder = new BytesBuilder(length);
  for (let row = 0; row < length; row++) {
    const value = valueOf(row);
    if (value instanceof Uint8Array) builder.pushBytes(value);
    else builder.pushText(value === null ? null : value.toString());
  }
  return builder.finish();
}

export function columnFromValues(type: ValueType, values: readonly Value[]): Column {
  return buildColumn(type, values.length, (row) => values[row]);
}

export function columnValues(column: Column, type: ValueType): Value[] {
  return Array.from({ length: column.length }, (_, row) => valueAt(column, type, row));
}
