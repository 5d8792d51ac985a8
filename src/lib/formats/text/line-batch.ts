import { ByteBuffer } from '$lib/data/byte-buffer';
import type { Ranges } from '$lib/data/kernels/ranges';

const LF = 0x0a;

/** The text of some rows, each followed by LF. Append a row's bytes, then call `endRow`. */
export class LineBatch extends ByteBuffer {
  rows = 0;
  /** Where each row starts, and after them where the next would. */
  readonly starts: Int32Array;
  /** The line of its file on which each starts. */
  readonly lines: Float64Array;

  constructor(readonly maxRows: number) {
    super();
    this.starts = new Int32Array(maxRows + 1);
    this.lines = new Float64Array(maxRows);
  }

  endRow(line: number): void {
    this.appendByte(LF);
    this.lines[this.rows] = line;
    this.starts[++this.rows] = this.size;
  }

  /** Keeps the start of a row that has not ended. */
  clear(): void {
    const used = this.starts[this.rows];
    this.bytes.copyWithin(0, used, this.size);
    this.size -= used;
    this.rows = 0;
  }
}

/** The cells of some rows, which all lie in `bytes` from `start` to `end`. */
export interface CellTable {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly rows: number;
  /** A row may have more cells than are kept, or fewer. */
  readonly cellCounts: Int32Array;
  /** Whether a cell may start or end inside a character. */
  readonly cutsCharacters?: boolean;
  cells(column: number): Ranges;
}

/** Cells that are found one by one. */
export class CellGrid implements CellTable {
  readonly bytes: Uint8Array;
  readonly start = 0;
  readonly end: number;
  readonly rows: number;
  readonly cellCounts: Int32Array;
  cutsCharacters = false;
  /** Column by column. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;

  constructor({ bytes, rows, starts }: LineBatch, width: number) {
    this.bytes = bytes;
    this.end = starts[rows];
    this.rows = rows;
    this.cellCounts = new Int32Array(rows);
    this.starts = new Int32Array(width * rows);
    this.ends = new Int32Array(width * rows);
  }

  cells(column: number): Ranges {
    const { bytes, starts, ends, rows } = this;
    const [from, to] = [column * rows, (column + 1) * rows];
    return { bytes, starts: starts.subarray(from, to), ends: ends.subarray(from, to), count: rows };
  }
}
