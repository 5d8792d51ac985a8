// Snappy's blocks, in the framing of snappy-java's streams and in Hadoop's.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { unsnappy } from '../codecs';

export type SnappyFraming = 'Snappy' | 'Hadoop-snappy';

const HEADER = Uint8Array.of(0x82, 0x53, 0x4e, 0x41, 0x50, 0x50, 0x59, 0, 0, 0, 0, 1, 0, 0, 0, 1);
const WRITTEN_BLOCK_BYTES = 1 << 15;
const MAX_BLOCK_BYTES = 1 << 26;

type Emit = (bytes: Uint8Array) => void;
type Push = (bytes: Uint8Array, isLast: boolean) => void;

function word(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

export function snappyPacker(framing: SnappyFraming, emit: Emit): { push: Push } {
  if (framing === 'Snappy') emit(HEADER);
  return {
    push(bytes) {
      for (let at = 0; at < bytes.length; at += WRITTEN_BLOCK_BYTES) {
        const plain = bytes.subarray(at, at + WRITTEN_BLOCK_BYTES);
        const packed = snappyCompress(plain);
        if (framing === 'Hadoop-snappy') emit(word(plain.length));
        emit(word(packed.length));
        emit(packed);
      }
    },
  };
}

export function snappyUnpacker(framing: SnappyFraming, emit: Emit): { push: Push } {
  const held = new ByteBuffer();
  let hasBegun = framing !== 'Snappy';
  /** Hadoop says how much the next blocks give together. */
  let promised = 0;
  /** Returns how many bytes it used: 0 where it needs more. */
  const step = (bytes: Uint8Array): number => {
    if (bytes.length < 4) return 0;
    const size = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
    // A file that was appended to has the header again.
    if (framing === 'Snappy' && bytes[0] === HEADER[0] && bytes[1] === HEADER[1]) {
      hasBegun = true;
      return bytes.length < HEADER.length ? 0 : HEADER.length;
    }
    if (!hasBegun || size > MAX_BLOCK_BYTES) throw new Error('invalid block');
    if (framing === 'Hadoop-snappy' && promised <= 0) {
      promised = size;
      return 4;
    }
    if (bytes.length < 4 + size) return 0;
    const plain = unsnappy(bytes.subarray(4, 4 + size));
    promised -= plain.length;
    emit(plain);
    return 4 + size;
  };
  return {
    push(bytes, isLast) {
      held.appendBytes(bytes);
      let at = 0;
      for (let used; (used = step(held.view().subarray(at))) > 0;) at += used;
      held.bytes.copyWithin(0, at, held.size);
      held.size -= at;
      if (isLast && (held.size > 0 || promised > 0)) throw new Error('it ends inside a block');
    },
  };
}
