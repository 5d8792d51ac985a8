// Folding the case of UTF-8 without decoding it.
import type { BytesColumn } from '../column';
import { foldCase } from '../compare';
import { decodeUtf8, encodeUtf8 } from '../utf8';
import { PADDING, paddedView } from './padded-view';

/** By code point below U+10000: its folded form as UTF-8 in a word, first byte lowest, or 0 until it is needed. */
let folded: Int32Array | undefined;

/** Folds as `foldCase` does, except that it leaves A to Z, which are folded a word at a time later. */
export function foldBeyondAscii(column: BytesColumn): BytesColumn {
  const { offsets: starts, length, validity } = column;
  const from = paddedView(column);
  if (isAscii(from, starts[0], starts[length])) return column;
  // At worst, a character of two bytes folds to one of three.
  const values = new Uint8Array(Math.ceil(1.5 * (starts[length] - starts[0])) + PADDING);
  const offsets = new Int32Array(length + 1);
  foldCells(from, starts, new DataView(values.buffer), offsets, (folded ??= new Int32Array(1 << 16)));
  return { layout: 'bytes', length, validity, offsets, values };
}

/** May look a little past `end`, which can only send ASCII the slower way. */
function isAscii(text: DataView, start: number, end: number): boolean {
  for (let at = start; at < end; at += 4) if (text.getInt32(at, true) & 0x80808080) return false;
  return true;
}

function foldCells(
  from: DataView,
  starts: Int32Array,
  to: DataView,
  offsets: Int32Array,
  known: Int32Array,
): void {
  for (let row = 1, size = 0; row < offsets.length; row++) {
    for (let at = starts[row - 1], end = starts[row]; at < end;) {
      const bytes = from.getInt32(at, true);
      if ((bytes & 0x80) === 0) {
        const beyond = bytes & 0x80808080;
        const count = Math.min(end - at, beyond === 0 ? 4 : (31 - Math.clz32(beyond & -beyond)) >> 3);
        to.setInt32(size, bytes, true);
        at += count;
        size += count;
        continue;
      }
      let result: number;
      if ((bytes & 0x20) === 0) {
        result = known[((bytes & 0x1f) << 6) | ((bytes >> 8) & 0x3f)] ||= fold(bytes, 2);
        at += 2;
      } else if ((bytes & 0x10) === 0) {
        result = known[((bytes & 0xf) << 12) | ((bytes >> 2) & 0xfc0) | ((bytes >> 16) & 0x3f)] ||= fold(
          bytes,
          3,
        );
        at += 3;
      } else {
        // U+1F000 to U+1FFFF, where the emoji are, has no case.
        result = (bytes & 0xffff) === 0x9ff0 ? bytes : fold(bytes, 4);
        at += 4;
      }
      to.setInt32(size, result, true);
      size += 4 - (Math.clz32(result) >> 3);
    }
    offsets[row] = size;
  }
}

function fold(character: number, length: number): number {
  const bytes = Uint8Array.from({ length }, (_, at) => character >> (8 * at));
  return encodeUtf8(foldCase(decodeUtf8(bytes))).reduceRight((word, byte) => (word << 8) | byte, 0);
}
