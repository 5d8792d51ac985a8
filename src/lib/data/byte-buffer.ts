import { copyBytes, encodeUtf8Into, MAX_BYTES_PER_CHAR } from './utf8';

/** Bytes that grow at the end. A kernel may `reserve`, write into `bytes` at `size`, and advance `size`. */
export class ByteBuffer {
  bytes: Uint8Array;
  size = 0;

  constructor(capacity = 1024) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes, and returns `bytes`, which may have been replaced. */
  reserve(count: number): Uint8Array {
    if (this.size + count > this.bytes.length) {
      const larger = new Uint8Array(Math.max(this.size + count, this.bytes.length * 2));
      larger.set(this.bytes.subarray(0, this.size));
      this.bytes = larger;
    }
    return this.bytes;
  }

  appendByte(byte: number): void {
    this.reserve(1)[this.size++] = byte;
  }

  appendBytes(source: Uint8Array, start = 0, end = source.length): void {
    this.size = copyBytes(source, start, end, this.reserve(end - start), this.size);
  }

  appendText(text: string): void {
    this.size = encodeUtf8Into(text, this.reserve(text.length * MAX_BYTES_PER_CHAR), this.size);
  }

  /** The bytes so far, not copied. */
  view(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }
}
