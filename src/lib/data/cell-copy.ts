// Copying many short cells. Sixteen bytes at once, whatever a cell's length, is four times as fast as a byte loop.
import { copyBytes } from './utf8';

const STEP = 16;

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
  if (end - start > STEP || start > from.lastStep || at > to.lastStep) {
    return copyBytes(from.bytes, start, end, to.bytes, at);
  }
  const source = from.words;
  const target = to.words;
  target.setInt32(at, source.getInt32(start, true), true);
  target.setInt32(at + 4, source.getInt32(start + 4, true), true);
  target.setInt32(at + 8, source.getInt32(start + 8, true), true);
  target.setInt32(at + 12, source.getInt32(start + 12, true), true);
  return at + end - start;
}
