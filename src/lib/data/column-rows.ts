// Picking, slicing and joining the rows of columns, whatever they hold.
import { ByteView, copyCell } from './cell-copy';
import { columnFromValues } from './cells';
import {
  allocateColumn,
  allocateText,
  allValid,
  isNullIn,
  SLOTS_PER_ROW,
  type BytesColumn,
  type Column,
  type FixedColumn,
} from './column';
import type { ValueType } from './field';
import { simdListFlagged, simdTake } from './simd/rows';
import type { Value } from './value';

/** In a list of row numbers: a null, as for the missing side of an outer join. */
export const NO_ROW = -1;

/** The rows whose flag is `wanted`. */
export function rowsFlagged(flags: Uint8Array, wanted: number): Int32Array {
  const listed = simdListFlagged(flags, wanted);
  if (listed) return listed;
  const rows = new Int32Array(flags.length);
  let count = 0;
  for (let row = 0; row < flags.length; row++) if (flags[row] === wanted) rows[count++] = row;
  return rows.subarray(0, count);
}

/** The given rows, in the given order. Rows may repeat. */
export function takeColumn(column: Column, rows: Int32Array): Column {
  const whole = simdTake(column, rows);
  if (whole) return whole;
  const taken = column.layout === 'bytes' ? takeBytes(column, rows) : takeFixed(column, rows);
  if (column.validity !== null || hasGaps(rows)) taken.validity = takeValidity(column.validity, rows);
  return taken;
}

// Several times as fast as `includes`.
function hasGaps(rows: Int32Array): boolean {
  let all = 0;
  for (let index = 0; index < rows.length; index++) all |= rows[index];
  return all < 0;
}

function takeValidity(from: Uint8Array | null, rows: Int32Array): Uint8Array | null {
  const validity = allValid(rows.length);
  let anyNull = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const missing = row === NO_ROW ? 1 : from === null ? 0 : ~(from[row >> 3] >> (row & 7)) & 1;
    validity[index >> 3] ^= missing << (index & 7);
    anyNull |= missing;
  }
  return anyNull === 0 ? null : validity;
}

function takeFixed(column: FixedColumn, rows: Int32Array): FixedColumn {
  const taken = allocateColumn(column.layout, rows.length);
  if (column.layout === 'bool') {
    for (let index = 0; index < rows.length; index++) {
      if (rows[index] !== NO_ROW) taken.values[index] = column.values[rows[index]];
    }
  } else {
    takeWords(asWords(column), column.layout === 'instant' ? 4 : 2, rows, asWords(taken));
  }
  return taken;
}

// One array type for every width keeps the copying loop monomorphic.
function asWords({ values }: FixedColumn): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.byteLength >> 2);
}

function takeWords(from: Int32Array, width: number, rows: Int32Array, to: Int32Array): void {
  for (let pair = 0; pair < width; pair += 2) {
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      if (row === NO_ROW) continue;
      to[index * width + pair] = from[row * width + pair];
      to[index * width + pair + 1] = from[row * width + pair + 1];
    }
  }
}

function takeBytes(column: BytesColumn, rows: Int32Array): BytesColumn {
  const { offsets: starts, values: source } = column;
  const offsets = new Int32Array(rows.length + 1);
  let size = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (row !== NO_ROW) size += starts[row + 1] - starts[row];
    offsets[index + 1] = size;
  }
  const values = allocateText(size);
  const [from, to] = [new ByteView(source), new ByteView(values)];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (row !== NO_ROW) copyCell(from, starts[row], starts[row + 1], to, offsets[index]);
  }
  return { layout: 'bytes', length: rows.length, validity: null, offsets, values, pending: column.pending };
}

/** Shares the values with `column`. */
export function sliceColumn(column: Column, start: number, end: number): Column {
  const shape = { ...column, length: end - start, validity: null };
  let slice: Column;
  if (column.layout === 'bytes') {
    slice = { ...shape, offsets: column.offsets.subarray(start, end + 1) } as Column;
  } else {
    const slots = SLOTS_PER_ROW[column.layout];
    slice = { ...shape, values: column.values.subarray(start * slots, end * slots) } as Column;
  }
  copyNulls(column, start, end, slice, 0);
  return slice;
}

function copyNulls(from: Column, start: number, end: number, to: Column, at: number): void {
  const { validity } = from;
  let target = to.validity;
  for (let row = start, index = at; validity !== null && row < end; row++, index++) {
    if (isNullIn(validity, row)) (target ??= allValid(to.length))[index >> 3] &= ~(1 << (index & 7));
  }
  to.validity = target;
}

/** Copies one or more columns of the same layout into one. */
export function concatColumns(parts: readonly Column[]): Column {
  const [first] = parts;
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const whole =
    first.layout === 'bytes'
      ? concatBytes(parts as readonly BytesColumn[], length)
      : allocateColumn(first.layout, length);
  let at = 0;
  for (const part of parts) {
    if (whole.layout !== 'bytes') whole.values.set(part.values, at * SLOTS_PER_ROW[whole.layout]);
    copyNulls(part, 0, part.length, whole, at);
    at += part.length;
  }
  return whole;
}

function concatBytes(parts: readonly BytesColumn[], length: number): BytesColumn {
  const size = parts.reduce((sum, part) => sum + part.offsets[part.length] - part.offsets[0], 0);
  const offsets = new Int32Array(length + 1);
  const values = allocateText(size);
  let at = 0;
  for (const part of parts) {
    values.set(part.values.subarray(part.offsets[0], part.offsets[part.length]), offsets[at]);
    const shift = offsets[at] - part.offsets[0];
    for (let row = 1; row <= part.length; row++) offsets[at + row] = part.offsets[row] + shift;
    at += part.length;
  }
  return { ...parts[0], length, validity: null, offsets, values };
}

export function constantColumn(type: ValueType, value: Value, length: number): Column {
  return takeColumn(columnFromValues(type, [value]), new Int32Array(length));
}
