// Avro's binary encoding of plain values.
import { textOfBytes } from '../stored-values';

export class AvroBytes {
  at = 0;
  private readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  private skip(count: number): number {
    if (!(count >= 0 && this.at + count <= this.bytes.length)) throw new Error('a value is cut short');
    return (this.at += count) - count;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  long(): bigint {
    let zigzag = 0n;
    for (let shift = 0n; shift < 70n; shift += 7n) {
      const byte = this.byte();
      zigzag |= BigInt(byte & 127) << shift;
      if (byte < 128) return BigInt.asIntN(64, (zigzag >> 1n) ^ -(zigzag & 1n));
    }
    throw new Error('a number is too long');
  }

  count(): number {
    const first = this.bytes[this.at];
    if (!(first < 128)) return Number(this.long());
    this.at++;
    return (first >> 1) ^ -(first & 1);
  }

  float(): number {
    return this.view.getFloat32(this.skip(4), true);
  }

  double(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  fixed(size = this.count()): Uint8Array {
    return this.bytes.subarray(this.skip(size), this.at);
  }

  text(): string {
    return textOfBytes(this.fixed());
  }

  /** The items of an array or a map come in blocks. */
  each(readItem: () => void): void {
    for (let count; (count = this.count()) !== 0;) {
      if (count < 0) this.count();
      for (let left = Math.abs(count); left > 0; left--) readItem();
    }
  }
}
