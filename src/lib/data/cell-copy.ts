// Copying many short cells. Sixteen bytes at once, whatever a cell's length, is four times as fast as a byte loop.
import type { BytesColumn } from './column';
import { simdInterleave } from './simd/cells';
import { copyBytes } from './utf8';

const STEP = 16;
// From here on, a call to `set` is faster.
const LONG_CELL = 128;

export class ByteView {
  readonly words: DataView;
  /** The last position from which a whole step fits. */
  readonly lastStep: number;

  constructor(readonly bytes: Uint8Array) {
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.lastStep = bytes.length - STEP;
  }
}

/** Returns the position after the copy. It may spoil the bytes from there on, so fill `to` from left to right. */
export function copyCell(from: ByteView, start: number, end: number, to: ByteView, at: number): number {
  const size = end - start;
  if (size > LONG_CELL || end > from.lastStep || at + size > to.lastStep) {
    return copyBytes(from.bytes, start, end, to.bytes, at);
  }
  const source = from.words;
  const target = to.words;
  let done = 0;
  do {
    target.setInt32(at + done, source.getInt32(start + done, true), true);
    target.setInt32(at + done + 4, source.getInt32(start + done + 4, true), true);
    target.setInt32(at + done + 8, source.getInt32(start + done + 8, true), true);
    target.setInt32(at + done + 12, source.getInt32(start + done + 12, true), true);
  } while ((done += STEP) < size);
  return at + size;
}

/** Puts each row's cells side by side in `to`, with `gaps[i]` after that of column `i`. Returns the rows' offsets. */
export function interleave(
  columns: readonly BytesColumn[],
  gaps: readonly Uint8Array[],
  length: number,
  to: ByteView,
): Int32Array {
  const whole = simdInterleave(columns, gaps, length, to.bytes);
  if (whole) return whole;
  const sources = columns.map(({ values }) => new ByteView(values));
  const starts = columns.map(({ offsets }) => offsets);
  const { bytes } = to;
  const offsets = new Int32Array(length + 1);
  for (let row = 0, at = 0; row < length; row++) {
    for (let column = 0; column < sources.length; column++) {
      const cells = starts[column];
      const gap = gaps[column];
      at = copyCell(sources[column], cells[row], cells[row + 1], to, at);
      for (let index = 0; index < gap.length; index++) bytes[at++] = gap[index];
    }
    offsets[row + 1] = at;
  }
  return offsets;
}
