// Folding the case of UTF-8 without decoding it.
import type { BytesColumn } from '../column';
import { foldCase } from '../compare';
import { decodeUtf8, encodeUtf8 } from '../utf8';
import { PADDING, paddedView } from './padded-view';

const CACHED_CHARACTERS = 1 << 15;
/** Pairs of a character and its folded form, each as its UTF-8 bytes in a word, the first lowest. */
let cache: Int32Array | undefined;

/** Folds as `foldCase` does, except that it leaves A to Z, which are folded a word at a time later. */
export function foldBeyondAscii(column: BytesColumn): BytesColumn {
  const { offsets: starts, length, validity } = column;
  const from = paddedView(column);
  if (isAscii(from, starts[0], starts[length])) return column;
  // At worst, a character of two bytes folds to one of three.
  const values = new Uint8Array(Math.ceil(1.5 * (starts[length] - starts[0])) + PADDING);
  const offsets = new Int32Array(length + 1);
  foldCells(
    from,
    starts,
    new DataView(values.buffer),
    offsets,
    (cache ??= new Int32Array(2 * CACHED_CHARACTERS)),
  );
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
      let bytes = from.getInt32(at, true);
      let read: number;
      let written: number;
      if (bytes & 0x80) {
        read = lengthOf(bytes);
        const character = bytes & (-1 >>> (32 - 8 * read));
        const slot = (Math.imul(character, 0x9e3779b1) >>> 17) << 1;
        if (known[slot] !== character) {
          known[slot] = character;
          known[slot + 1] = foldCharacter(character, read);
        }
        bytes = known[slot + 1];
        written = lengthOf(bytes);
      } else {
        const beyond = bytes & 0x80808080;
        read = written = Math.min(end - at, beyond === 0 ? 4 : (31 - Math.clz32(beyond & -beyond)) >> 3);
      }
      to.setInt32(size, bytes, true);
      at += read;
      size += written;
    }
    offsets[row] = size;
  }
}

/** Of the character that starts in the lowest byte. */
function lengthOf(bytes: number): number {
  return Math.max(1, Math.min(4, Math.clz32(~(bytes << 24))));
}

function foldCharacter(character: number, length: number): number {
  const bytes = Uint8Array.from({ length }, (_, at) => character >> (8 * at));
  return encodeUtf8(foldCase(decodeUtf8(bytes))).reduceRight((word, byte) => (word << 8) | byte, 0);
}
