import { ByteView, copyCell } from '../cell-copy';
import { allValid, isNull, type BytesColumn, type FixedColumn } from '../column';
import type { Trim } from '../field';
import { simdPackFilled, simdPackRanges } from '../simd/cells';
import { trimmedEnd, trimmedStart, trimsLeft, trimsRight } from '../whitespace';

const SPACE = 0x20;

/** Cells of UTF-8 text: row `i` is `bytes` from `starts[i]` up to `ends[i]`. */
export interface Ranges {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly count: number;
}

/** Fills a column with the cells that it is sure of, and calls `leave` for every other row. */
export type ReadKernel = (ranges: Ranges, column: FixedColumn, leave: (row: number) => void) => void;

/** A null is an empty range. */
export function rangesOf(column: BytesColumn): Ranges {
  const { offsets, length } = column;
  let ends = offsets.subarray(1);
  if (column.validity !== null) {
    ends = ends.slice();
    for (let row = 0; row < length; row++) if (isNull(column, row)) ends[row] = offsets[row];
  }
  return { bytes: column.values, starts: offsets, ends, count: length };
}

/** Returns the same object if there is nothing to trim. */
export function trimRanges(ranges: Ranges, trim: Trim | undefined): Ranges {
  const [left, right] = [trimsLeft(trim), trimsRight(trim)];
  if (!left && !right) return ranges;
  const { bytes, starts, ends, count } = ranges;
  if (!mayHaveSpaceAtEdges(ranges)) return ranges;
  const trimmed = { bytes, starts: new Int32Array(count), ends: new Int32Array(count), count };
  let removed = 0;
  for (let row = 0; row < count; row++) {
    const start = left ? trimmedStart(bytes, starts[row], ends[row]) : starts[row];
    const end = right ? trimmedEnd(bytes, start, ends[row]) : ends[row];
    trimmed.starts[row] = start;
    trimmed.ends[row] = end;
    removed |= ends[row] - starts[row] - (end - start);
  }
  return removed === 0 ? ranges : trimmed;
}

function mayHaveSpaceAtEdges({ bytes, starts, ends, count }: Ranges): boolean {
  for (let row = 0; row < count; row++) {
    const start = starts[row];
    const last = ends[row] - 1;
    if (
      start <= last &&
      (bytes[start] <= SPACE || bytes[last] <= SPACE || (bytes[start] | bytes[last]) > 0x7f)
    )
      return true;
  }
  return false;
}

/** Copies the cells into a column. */
export function packRanges(ranges: Ranges, validity: Uint8Array | null): BytesColumn {
  return simdPackRanges(ranges, validity) ?? copyRanges(ranges, validity);
}

/** Copies the cells into a column, trimmed. Those that were empty before that are null. */
export function packFilled(ranges: Ranges, trim?: Trim): BytesColumn {
  const trimmed = trimRanges(ranges, trim);
  return (trimmed === ranges && simdPackFilled(ranges)) || packRanges(trimmed, nullWhereEmpty(ranges));
}

export function nullWhereEmpty({ starts, ends, count }: Ranges): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let row = 0; row < count; row++) {
    if (starts[row] === ends[row]) (validity ??= allValid(count))[row >> 3] &= ~(1 << (row & 7));
  }
  return validity;
}

function copyRanges({ bytes, starts, ends, count }: Ranges, validity: Uint8Array | null): BytesColumn {
  const offsets = new Int32Array(count + 1);
  for (let row = 0; row < count; row++) offsets[row + 1] = offsets[row] + ends[row] - starts[row];
  const values = new Uint8Array(offsets[count]);
  const [from, to] = [new ByteView(bytes), new ByteView(values)];
  for (let row = 0; row < count; row++) copyCell(from, starts[row], ends[row], to, offsets[row]);
  return { layout: 'bytes', length: count, validity, offsets, values };
}

/** Shares the bytes if there is nothing to trim. */
export function trimColumn(column: BytesColumn, trim: Trim | undefined): BytesColumn {
  if (!trim || trim === 'none') return column;
  const { values: bytes, offsets, length: count } = column;
  const ranges = { bytes, starts: offsets, ends: offsets.subarray(1), count };
  const trimmed = trimRanges(ranges, trim);
  return trimmed === ranges ? column : packRanges(trimmed, column.validity);
}

/** Whether `wanted` stands at `at`, and ends by `end`. */
export function bytesAt(bytes: Uint8Array, at: number, end: number, wanted: Uint8Array): boolean {
  if (end - at < wanted.length) return false;
  for (let index = 0; index < wanted.length; index++) if (bytes[at + index] !== wanted[index]) return false;
  return true;
}
