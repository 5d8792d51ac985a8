// Finds the cells of delimited text in UTF-8 bytes, by the rules of Hop's CSV file input.
import { bytesAt, type Ranges } from '$lib/data/kernels/ranges';
import { encodeUtf8 } from '$lib/data/utf8';
import { isContinuation } from '../text/utf8-bytes';
import { simdScan, STRIDE_PADDING, type ByteDialect, type ScannedRows } from './simd-scan';

const LF = 0x0a;
const CR = 0x0d;
const NOT_CLOSED = -1;

export interface Dialect {
  readonly separator: string;
  /** Empty for none. */
  readonly enclosure: string;
}

/** Holds the cells of the rows last scanned. Cells past `width` are counted and not kept; missing ones are empty. */
export class CsvScanner {
  /** The bytes last scanned. */
  bytes: Uint8Array = new Uint8Array();
  rows = 0;
  /** Where the rows start and end in `bytes`. */
  start = 0;
  end = 0;
  /** The line on which the next row starts, from 1. */
  line = 1;
  /** The line on which each row starts. */
  readonly lines: Float64Array;
  readonly cellCounts: Int32Array;
  /** The largest of `cellCounts` so far. */
  mostCells = 0;
  /** The first line on which a cell has text after its closing enclosure, or 0. */
  firstLineWithStrayText = 0;
  /** Whether the next row has an enclosure that the bytes end without closing. */
  unclosed = false;
  /** A line break before the last cell is part of the cell, with or without an enclosure. */
  breaksInCells = false;

  private readonly separator: Uint8Array;
  private readonly enclosure: Uint8Array;
  private readonly doubled: Uint8Array;
  /** Null unless the separator and the enclosure are a byte each. */
  private readonly byteDialect: ByteDialect | null;
  private readonly stops = new Uint8Array(256);
  private readonly stride: number;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** Slots of cells with doubled enclosures. They are mended last, since an unfinished row is scanned again. */
  private readonly escaped: number[] = [];
  private breaksInRow = 0;

  constructor(
    { separator, enclosure }: Dialect,
    readonly width: number,
    maxRows: number,
  ) {
    this.separator = encodeUtf8(separator);
    this.enclosure = encodeUtf8(enclosure);
    this.doubled = encodeUtf8(enclosure + enclosure);
    for (const byte of [LF, CR, this.separator[0]]) this.stops[byte] = 1;
    const isBytes = this.separator.length === 1 && this.enclosure.length <= 1 && width > 0;
    const isClear = !/[\r\n]/.test(separator + enclosure) && separator !== enclosure;
    this.byteDialect =
      isBytes && isClear ? { separator: this.separator[0], enclosure: this.enclosure[0] ?? -1, width } : null;
    this.stride = maxRows + STRIDE_PADDING;
    this.starts = new Int32Array(width * this.stride);
    this.ends = new Int32Array(width * this.stride);
    this.lines = new Float64Array(maxRows);
    this.cellCounts = new Int32Array(maxRows);
  }

  cells(column: number): Ranges {
    const [from, to] = [column * this.stride, column * this.stride + this.rows];
    const { bytes, starts, ends, rows } = this;
    return { bytes, starts: starts.subarray(from, to), ends: ends.subarray(from, to), count: rows };
  }

  /** Scans whole rows from `start`. `bytes` needs room for one more byte after `size`, and is changed. */
  scan(bytes: Uint8Array, start: number, size: number, isLast: boolean, maxRows: number): void {
    bytes[size] = LF;
    this.bytes = bytes;
    this.start = this.end = start;
    this.unclosed = false;
    this.escaped.length = 0;
    this.rows = 0;
    const dialect = this.breaksInCells ? null : this.byteDialect;
    while (dialect && simdScan(bytes, this.end, size, this.line, dialect, maxRows - this.rows, this.keep));
    this.rows = this.scanRows(bytes, size, isLast, maxRows);
    for (const slot of this.escaped) if (slot % this.stride < this.rows) this.undouble(slot);
  }

  private readonly keep = (scanned: ScannedRows): void => {
    const { rows: first, lines, stride } = this;
    const stray = scanned.firstRowWithStrayText;
    for (let column = 0; column < this.width; column++) {
      this.starts.set(scanned.starts(column), column * stride + first);
      this.ends.set(scanned.ends(column), column * stride + first);
    }
    this.cellCounts.set(scanned.cellCounts, first);
    lines.set(scanned.lines, first);
    if (stray >= 0) this.firstLineWithStrayText ||= lines[first + stray];
    this.mostCells = Math.max(this.mostCells, scanned.mostCells);
    this.rows += scanned.rows;
    this.line = scanned.nextLine;
    this.end = scanned.end;
  };

  private scanRows(bytes: Uint8Array, size: number, isLast: boolean, maxRows: number): number {
    const { stops, starts, ends, stride, width, separator, enclosure } = this;
    const separatorLength = separator.length;
    const separatorByte = separator[0];
    const enclosureByte = enclosure.length > 0 ? enclosure[0] : -1;
    const cellsWithBreaks = this.breaksInCells ? width - 1 : 0;
    let at = this.end;
    let row = this.rows;
    for (; row < maxRows && at < size; row++) {
      let cell = 0;
      let slot = row;
      let stray = false;
      this.breaksInRow = 0;
      for (; ; at += separatorLength) {
        let from = at;
        let closed = NOT_CLOSED;
        if (bytes[at] === enclosureByte && bytesAt(bytes, at, size, enclosure)) {
          from += enclosure.length;
          at = closed = this.skipEnclosed(bytes, from, size, cell < width ? slot : -1);
          if (closed === NOT_CLOSED) {
            this.unclosed = true;
            return row;
          }
        }
        for (; ; at++) {
          while (stops[bytes[at]] === 0) at++;
          if (at === size) break;
          if (bytes[at] === separatorByte) {
            if (separatorLength === 1 || bytesAt(bytes, at, size, separator)) break;
          } else if (cell >= cellsWithBreaks) break;
          else if (bytes[at] === LF) this.breaksInRow++;
        }
        if (cell < width) {
          starts[slot] = from;
          ends[slot] = closed === NOT_CLOSED ? at : this.enclosedEnd(bytes, at);
          if (closed !== NOT_CLOSED && closed !== at) stray = true;
        }
        cell++;
        slot += stride;
        if (at === size || bytes[at] !== separatorByte) break;
      }
      // Any two of CR and LF end a row together, so Hop passes over one empty line of a Unix file.
      // After a row with cells to spare it passes over all.
      const limit = cell > width ? size : Math.min(at + 2, size);
      let next = Math.min(at + 1, size);
      let linesEnded = 1;
      for (; next < limit && (bytes[next] === LF || bytes[next] === CR); next++) {
        if (bytes[next] === bytes[at]) linesEnded++;
      }
      if (next === size && !isLast && (cell > width || next < at + 2)) return row;
      this.cellCounts[row] = cell;
      this.mostCells = Math.max(this.mostCells, cell);
      for (; cell < width; cell++, slot += stride) starts[slot] = ends[slot] = at;
      if (stray) this.firstLineWithStrayText ||= this.line;
      this.lines[row] = this.line;
      this.line += this.breaksInRow + linesEnded;
      this.end = at = next;
    }
    return row;
  }

  /** Returns the position after the closing enclosure. */
  private skipEnclosed(bytes: Uint8Array, start: number, size: number, slot: number): number {
    const { enclosure } = this;
    const first = enclosure[0];
    let listed = slot < 0;
    for (let at = start; at < size; at++) {
      const byte = bytes[at];
      if (byte === LF) this.breaksInRow++;
      if (byte !== first || !bytesAt(bytes, at, size, enclosure)) continue;
      const after = at + enclosure.length;
      if (bytes[after] !== first || !bytesAt(bytes, after, size, enclosure)) return after;
      if (!listed) this.escaped.push(slot);
      listed = true;
      at = after + enclosure.length - 1;
    }
    return NOT_CLOSED;
  }

  /** Hop takes the end of the cell to be the closing enclosure, even where other text follows that. */
  private enclosedEnd(bytes: Uint8Array, cellEnd: number): number {
    let end = cellEnd - this.enclosure.length;
    while (isContinuation(bytes[end]) && end > cellEnd - this.enclosure.length - 3) end--;
    return end;
  }

  private undouble(slot: number): void {
    const { bytes, enclosure, doubled } = this;
    const { length } = enclosure;
    const first = enclosure[0];
    const end = this.ends[slot];
    let to = this.starts[slot];
    for (let at = to; at < end;) {
      const isDoubled = bytes[at] === first && bytesAt(bytes, at, end, doubled);
      if (isDoubled) at += length;
      for (let left = isDoubled ? length : 1; left > 0; left--) bytes[to++] = bytes[at++];
    }
    // What is left behind could be half a character, which would look like a fault in the file.
    for (let at = to; at < end; at++) bytes[at] = 0;
    this.ends[slot] = to;
  }
}
