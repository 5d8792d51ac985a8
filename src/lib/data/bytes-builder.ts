import { ByteBuffer } from './byte-buffer';
import { allValid, type BytesColumn } from './column';

const GUESSED_BYTES_PER_ROW = 16;

/** Builds a bytes column of at most `maxRows` rows: append a row's bytes, then call `endRow`. */
export class BytesBuilder extends ByteBuffer {
  private readonly offsets: Int32Array;
  private validity: Uint8Array | null = null;
  rows = 0;

  constructor(
    private readonly maxRows: number,
    capacity = maxRows * GUESSED_BYTES_PER_ROW,
  ) {
    super(capacity);
    this.offsets = new Int32Array(maxRows + 1);
  }

  endRow(): void {
    this.offsets[++this.rows] = this.size;
  }

  pushNull(): void {
    this.validity ??= allValid(this.maxRows);
    this.validity[this.rows >> 3] &= ~(1 << (this.rows & 7));
    this.endRow();
  }

  pushBytes(source: Uint8Array, start = 0, end = source.length): void {
    this.appendBytes(source, start, end);
    this.endRow();
  }

  pushText(text: string | null): void {
    if (text === null) return this.pushNull();
    this.appendText(text);
    this.endRow();
  }

  finish(): BytesColumn {
    return {
      layout: 'bytes',
      length: this.rows,
      validity: this.validity?.subarray(0, (this.rows + 7) >> 3) ?? null,
      offsets: this.offsets.subarray(0, this.rows + 1),
      values: this.view(),
    };
  }
}
