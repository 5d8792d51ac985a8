// Finds the cells of delimited lines by the rules of Hop's Text file input, which differ from CSV file input's.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { bytesAt } from '$lib/data/kernels/ranges';
import { encodeUtf8 } from '$lib/data/utf8';
import { CellGrid, type CellTable, type LineBatch } from '../text/line-batch';
import type { LineEndFinder } from '../text/line-reader';
import { isContinuation } from '../text/utf8-bytes';
import { CsvScanner, type Dialect } from './scanner';

const LF = 0x0a;
const NOT_CLOSED = -1;

export interface EscapedDialect extends Dialect {
  /** Empty for none. */
  readonly escape: string;
}

export class LineSplitter {
  /** The first line on which an enclosure does not close, or text follows it. 0 for none. */
  firstOddLine = 0;
  /** With `notesGiven`: 1 for each cell of the rows last split that has text or an enclosure, column by column. */
  given: Uint8Array | undefined;

  private readonly separator: Uint8Array;
  private readonly enclosure: Uint8Array;
  private readonly escape: Uint8Array;
  /** What stands before an enclosure that is text. */
  private readonly guard: Uint8Array;
  private readonly copy = new ByteBuffer();
  private scanner: CsvScanner | undefined;

  constructor(
    private readonly dialect: EscapedDialect,
    private readonly width: number,
    private readonly notesGiven = false,
  ) {
    this.separator = encodeUtf8(dialect.separator);
    this.enclosure = encodeUtf8(dialect.enclosure);
    this.escape = encodeUtf8(dialect.escape);
    this.guard = encodeUtf8(dialect.escape || dialect.enclosure);
  }

  readonly findLineEnd: LineEndFinder = (bytes, start, size) => {
    const { enclosure, separator } = this;
    let lineEnd = -1;
    for (let at = start; ; at += separator.length) {
      if (has(bytes, at, size, enclosure)) {
        at = this.closing(bytes, at + enclosure.length, size);
        if (at === NOT_CLOSED) return NOT_CLOSED;
        at += enclosure.length;
      }
      if (lineEnd < at) lineEnd = bytes.indexOf(LF, at);
      at = this.separatorFrom(bytes, at, lineEnd);
      if (at === lineEnd) return lineEnd;
    }
  };

  /** The batch's bytes are changed. */
  split(batch: LineBatch): CellTable {
    const scanned = this.notesGiven ? undefined : this.scan(batch);
    if (scanned) return scanned;
    const grid = new CellGrid(batch, this.width);
    if (this.notesGiven) this.given = new Uint8Array(grid.starts.length);
    for (let row = 0; row < batch.rows; row++) this.splitRow(batch, row, grid);
    return grid;
  }

  /** The far faster scanner of CSV file input, for rows on which the two sets of rules agree. */
  private scan({ bytes, starts, rows, maxRows }: LineBatch): CellTable | undefined {
    const { copy, escape, enclosure, separator } = this;
    const text = bytes.subarray(0, starts[rows]);
    if (separator.length > 1 || enclosure.length > 1) return undefined;
    if (escape.length > 0 && (text.includes(escape[0]) || hasPair(text, enclosure[0]))) return undefined;
    // It would take CR for the end of a line.
    if (text.includes(0x0d)) return undefined;
    copy.size = 0;
    copy.appendBytes(text);
    const scanner = (this.scanner ??= new CsvScanner(this.dialect, this.width, maxRows));
    scanner.firstLineWithStrayText = 0;
    scanner.scan(copy.reserve(1), 0, copy.size, true, rows);
    const agrees = scanner.rows === rows && scanner.end === copy.size && scanner.firstLineWithStrayText === 0;
    return agrees ? scanner : undefined;
  }

  private splitRow({ bytes, starts, lines, rows }: LineBatch, row: number, grid: CellGrid): void {
    const { separator, enclosure, escape, guard, width } = this;
    const end = starts[row + 1] - 1;
    let cell = 0;
    for (let at = starts[row]; at <= end; cell++) {
      const isEnclosed = has(bytes, at, end, enclosure);
      let from = at;
      let to: number;
      if (isEnclosed) {
        from += enclosure.length;
        to = this.closing(bytes, from, end);
        at = to === NOT_CLOSED ? end : to + enclosure.length;
        const isOdd = to === NOT_CLOSED || (at < end && !has(bytes, at, end, separator));
        if (isOdd && cell < width) this.firstOddLine ||= lines[row];
        // Hop takes the last character for the enclosure, and whatever follows an enclosure for the separator.
        if (to === NOT_CLOSED)
          for (to = end - enclosure.length; isContinuation(bytes[to]) && to > from;) to--;
        if (to < from) [from, to] = [from - enclosure.length, end];
      } else at = to = this.separatorFrom(bytes, at, end);
      at += separator.length;
      while (at < end && isEnclosed && isContinuation(bytes[at])) at++;
      if (cell >= width) continue;
      const slot = cell * rows + row;
      grid.starts[slot] = from;
      grid.ends[slot] = unescape(
        bytes,
        from,
        to,
        isEnclosed ? guard : escape,
        isEnclosed ? enclosure : separator,
      );
      if (this.given && (isEnclosed || to > from)) this.given[slot] = 1;
    }
    grid.cellCounts[row] = cell;
  }

  private closing(bytes: Uint8Array, start: number, end: number): number {
    const { enclosure, guard } = this;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== enclosure[0] && bytes[at] !== guard[0]) continue;
      if (has(bytes, at, end, enclosure)) {
        if (!has(bytes, at + enclosure.length, end, enclosure)) return at;
        at += 2 * enclosure.length - 1;
      } else at += Math.max(guardedLength(bytes, at, end, guard, enclosure) - 1, 0);
    }
    return NOT_CLOSED;
  }

  /** `end` where there is none. */
  private separatorFrom(bytes: Uint8Array, start: number, end: number): number {
    const { separator, escape } = this;
    const [first, escapeFirst = -1] = separator.length > 0 ? [separator[0], escape[0]] : [-1];
    for (let at = start; at < end; at++) {
      if (bytes[at] === first && has(bytes, at, end, separator)) return at;
      if (bytes[at] === escapeFirst) at += Math.max(guardedLength(bytes, at, end, escape, separator) - 1, 0);
    }
    return end;
  }
}

function has(bytes: Uint8Array, at: number, end: number, mark: Uint8Array): boolean {
  return mark.length > 0 && bytes[at] === mark[0] && bytesAt(bytes, at, end, mark);
}

function hasPair(bytes: Uint8Array, byte: number): boolean {
  for (let at = 1; at < bytes.length; at++) if (bytes[at] === byte && bytes[at - 1] === byte) return true;
  return false;
}

/** The bytes that `guard` and what it guards take up at `at`, or 0. It guards `mark` and itself. */
function guardedLength(
  bytes: Uint8Array,
  at: number,
  end: number,
  guard: Uint8Array,
  mark: Uint8Array,
): number {
  if (!has(bytes, at, end, guard)) return 0;
  const next = at + guard.length;
  if (has(bytes, next, end, mark)) return guard.length + mark.length;
  return has(bytes, next, end, guard) ? 2 * guard.length : 0;
}

/** Takes the guards out in place, and returns the new end. */
function unescape(
  bytes: Uint8Array,
  start: number,
  end: number,
  guard: Uint8Array,
  mark: Uint8Array,
): number {
  if (guard.length === 0) return end;
  let to = start;
  for (let at = start; at < end;) {
    const length = bytes[at] === guard[0] ? guardedLength(bytes, at, end, guard, mark) : 0;
    const stop = at + (length || 1);
    if (length > 0) at += guard.length;
    while (at < stop) bytes[to++] = bytes[at++];
  }
  // What is left behind could be half a character, which would look like a fault in the file.
  if (to < end) bytes.fill(0, to, end);
  return to;
}
