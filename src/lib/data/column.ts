import { UserError } from './errors';
import type { Field, ValueType } from './field';

/** A column is immutable once it is in a batch, because batches share columns. */
interface ColumnOf<Layout extends string, Values> {
  readonly layout: Layout;
  readonly length: number;
  /** One bit a row, set where there is a value. Null when no row is null. */
  validity: Uint8Array | null;
  readonly values: Values;
}

/** Integer: two little-endian words a row, low then high, so that kernels need no bigint. */
export type Int64Column = ColumnOf<'int64', Int32Array>;
/** Number, and Date as milliseconds. */
export type Float64Column = ColumnOf<'float64', Float64Array>;
/** Timestamp: milliseconds then the nanoseconds past them, since 64 bits of nanoseconds end in 2262. */
export type InstantColumn = ColumnOf<'instant', Float64Array>;
/** Boolean: a byte a row. */
export type BoolColumn = ColumnOf<'bool', Uint8Array>;

/** Text as UTF-8, BigNumber as its text, and Binary. Row `i` spans `offsets[i]` to `offsets[i + 1]`. */
export interface BytesColumn extends ColumnOf<'bytes', Uint8Array> {
  /** The first need not be 0. */
  readonly offsets: Int32Array;
  /** Hop's lazy conversion: this is still a file's text, to be read by this field. `Batch.column` does so. */
  readonly pending?: Field;
}

export type FixedColumn = Int64Column | Float64Column | InstantColumn | BoolColumn;
export type Column = FixedColumn | BytesColumn;
export type Layout = Column['layout'];

const FIXED_LAYOUTS: Partial<Record<ValueType, Layout>> = {
  Integer: 'int64',
  Number: 'float64',
  Date: 'float64',
  Timestamp: 'instant',
  Boolean: 'bool',
};

export function layoutOf(type: ValueType): Layout {
  return FIXED_LAYOUTS[type] ?? 'bytes';
}

/** Elements of `values` that one row takes. */
export const SLOTS_PER_ROW = { int64: 2, float64: 1, instant: 2, bool: 1 } as const;

/** A zero-filled column with no nulls, for a kernel to fill. */
export function allocateColumn<L extends FixedColumn['layout']>(
  layout: L,
  length: number,
): Extract<FixedColumn, { layout: L }> {
  const Values = layout === 'int64' ? Int32Array : layout === 'bool' ? Uint8Array : Float64Array;
  const values = new Values(length * SLOTS_PER_ROW[layout]);
  return { layout, length, validity: null, values } as Extract<FixedColumn, { layout: L }>;
}

/** Room for the cells of a bytes column, whose offsets have 31 bits. */
export function allocateText(size: number): Uint8Array {
  if (size < 2 ** 31) return new Uint8Array(size);
  throw new UserError(
    "Rows that are handled together hold over 2 GB in one field. Lower the run configuration's 'Row set size'.",
  );
}

export function isNull(column: Column, row: number): boolean {
  return isNullIn(column.validity, row);
}

/** For loops: columns come in many shapes, which makes reading `validity` at each row slow. */
export function isNullIn(validity: Uint8Array | null, row: number): boolean {
  return validity !== null && (validity[row >> 3] & (1 << (row & 7))) === 0;
}

export function allValid(length: number): Uint8Array {
  return new Uint8Array((length + 7) >> 3).fill(0xff);
}

/** Only for a column that is still being filled. */
export function setNull(column: Column, row: number): void {
  column.validity ??= allValid(column.length);
  column.validity[row >> 3] &= ~(1 << (row & 7));
}

const WORD = 0x1_0000_0000;

/** Exact where `Number.isSafeInteger` holds for the result; otherwise the nearest double. */
export function int64AsNumber(words: Int32Array, row: number): number {
  return words[2 * row + 1] * WORD + (words[2 * row] >>> 0);
}

export function setInt64FromNumber(words: Int32Array, row: number, safeInteger: number): void {
  words[2 * row] = safeInteger | 0;
  words[2 * row + 1] = Math.floor(safeInteger / WORD);
}

export function getInt64(words: Int32Array, row: number): bigint {
  const near = int64AsNumber(words, row);
  if (Number.isSafeInteger(near)) return BigInt(near);
  return (BigInt(words[2 * row + 1]) << 32n) | BigInt(words[2 * row] >>> 0);
}

/** Wraps past 64 bits, as Java does. */
export function setInt64(words: Int32Array, row: number, value: bigint): void {
  words[2 * row] = Number(BigInt.asIntN(32, value));
  words[2 * row + 1] = Number(BigInt.asIntN(32, value >> 32n));
}

export function columnByteSize(column: Column): number {
  const validity = column.validity?.length ?? 0;
  if (column.layout !== 'bytes') return validity + column.values.byteLength;
  return validity + column.offsets.byteLength + column.offsets[column.length] - column.offsets[0];
}
