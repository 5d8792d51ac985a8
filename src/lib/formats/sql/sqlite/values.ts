// SQLite lets any column hold any value. One that its field cannot hold unchanged is an error.
import type { Batch } from '$lib/data/batch';
import { valueAt } from '$lib/data/cells';
import { isNull } from '$lib/data/column';
import { Decimal } from '$lib/data/decimal';
import { excerpt, ValueError } from '$lib/data/errors';
import type { ValueType } from '$lib/data/field';
import { canonicalUuid } from '$lib/data/identifiers';
import { timestampOf } from '$lib/data/timestamp';
import { encodeUtf8 } from '$lib/data/utf8';
import type { Value } from '$lib/data/value';
import type { Moment } from '../time-text';
import { readDate, storedDate } from './dates';
import type { Cell } from './driver';
import type { SqliteOptions } from './options';

type Present = NonNullable<Cell>;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const TRUTHS = new Map(
  ['0', '1', 'n', 'y', 'f', 't', 'no', 'yes', 'false', 'true'].map((text, index) => [text, index % 2 === 1]),
);

function misfit(cell: Present): never {
  const shown =
    typeof cell === 'object' ? 'binary data' : typeof cell === 'string' ? `'${excerpt(cell)}'` : cell;
  throw new ValueError(`it holds ${shown}. A CAST in the query can give it another type.`);
}

function asText(cell: Present): string {
  if (typeof cell === 'number' && Number.isSafeInteger(cell)) return cell.toFixed(1);
  if (typeof cell !== 'object') return String(cell);
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(cell);
  } catch {
    return misfit(cell);
  }
}

function asInteger(cell: Present): bigint {
  if (typeof cell === 'bigint') return cell;
  const isWhole = typeof cell === 'string' ? /^-?\d{1,18}$/.test(cell) : Number.isSafeInteger(cell);
  return isWhole ? BigInt(cell as string | number) : misfit(cell);
}

function asNumber(cell: Present): number {
  if (typeof cell === 'number') return cell;
  const fits = typeof cell === 'bigint' ? BigInt(Number(cell)) === cell : NUMBER.test(asText(cell));
  return fits && typeof cell !== 'object' ? Number(cell) : misfit(cell);
}

function asDecimal(cell: Present): Decimal {
  return typeof cell !== 'object' && NUMBER.test(String(cell)) ? Decimal.parse(String(cell)) : misfit(cell);
}

export function cellReader(type: ValueType, options: SqliteOptions): (cell: Present) => Value {
  const moment = (cell: Present): Moment =>
    typeof cell === 'object' ? misfit(cell) : readDate(cell, options);
  const readers: Partial<Record<ValueType, (cell: Present) => Value>> = {
    Integer: asInteger,
    Number: asNumber,
    BigNumber: asDecimal,
    Boolean: (cell) => TRUTHS.get(asText(cell).toLowerCase()) ?? misfit(cell),
    Binary: (cell) => (typeof cell === 'object' ? cell : encodeUtf8(asText(cell))),
    UUID: (cell) => canonicalUuid(asText(cell)),
    Date: (cell) => moment(cell).millis,
    Timestamp(cell) {
      const { millis, nanos } = moment(cell);
      return timestampOf(millis, nanos);
    },
  };
  return readers[type] ?? asText;
}

/** Gives a column's cells, in the forms that Hop stores. Throws `ValueError`. */
export function cellWriter(batch: Batch, index: number, options: SqliteOptions): (row: number) => Cell {
  const column = batch.column(index);
  const { type } = batch.fields[index];
  return (row) => {
    if (isNull(column, row)) return null;
    if (column.layout === 'instant')
      return storedDate(column.values[2 * row], column.values[2 * row + 1], options);
    const value = valueAt(column, type, row);
    if (type === 'Date') return storedDate(value as number, 0, options);
    if (typeof value === 'boolean') return BigInt(value);
    if (value instanceof Decimal) return value.toPlainString();
    if (Number.isNaN(value)) throw new ValueError('SQLite cannot store NaN.');
    if (typeof value === 'string' && value.includes('\0'))
      throw new ValueError('SQLite would cut this text short at its character U+0000.');
    return value;
  };
}
