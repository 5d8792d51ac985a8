// Scanning with the WebAssembly kernel, a window of the bytes at a time.
import { withSimd } from '$lib/data/simd/machine';

const LF = 0x0a;
// A window and its cells stay in the processor's cache, and little is copied in vain when the batch fills up.
const WINDOW_BYTES = 1 << 17;
const WINDOW_BYTES_PER_COLUMN = 1 << 10;
const MAX_CELLS = 1 << 18;
// Without this, the columns' ranges would all compete for the same lines of the processor's cache.
export const STRIDE_PADDING = 16;

export interface ByteDialect {
  readonly separator: number;
  /** -1 for none. */
  readonly enclosure: number;
  readonly width: number;
}

/** Views of the kernels' memory, which hold only during the call that they are given to. */
export interface ScannedRows {
  readonly rows: number;
  readonly end: number;
  starts(column: number): Int32Array;
  ends(column: number): Int32Array;
  readonly cellCounts: Int32Array;
  readonly mostCells: number;
  /** The line on which each row starts, and the one at `end`. */
  readonly lines: Float64Array;
  readonly nextLine: number;
  /** -1 for none. */
  readonly firstRowWithStrayText: number;
}

/**
 * Gives `keep` some of the rows from `start` that are sure to be whole, and returns whether there were any.
 * Their doubled enclosures are mended in `bytes`.
 */
export function simdScan(
  bytes: Uint8Array,
  start: number,
  size: number,
  line: number,
  { separator, enclosure, width }: ByteDialect,
  wantedRows: number,
  keep: (scanned: ScannedRows) => void,
): boolean {
  const end = Math.min(size, start + Math.max(WINDOW_BYTES, width * WINDOW_BYTES_PER_COLUMN));
  const maxRows = Math.min(wantedRows, Math.floor(MAX_CELLS / width));
  const stride = maxRows + STRIDE_PADDING;
  const found = withSimd(Math.min(wantedRows, size - start), (machine) => {
    const text = machine.putText(bytes, start, end);
    machine.bytes[text + end] = LF;
    const cells = machine.allocate(4 * stride * (2 * width + 1));
    const lines = machine.allocate(8 * maxRows);
    const escaped = machine.allocate(4 * maxRows * width);
    const results = machine.allocate(20);
    const rows = machine.kernels.scanRows(
      text,
      start,
      end,
      separator,
      enclosure,
      width,
      maxRows,
      stride,
      cells,
      line,
      lines,
      escaped,
      results,
    );
    if (rows === 0) return false;
    const array = (index: number): Int32Array => machine.intsAt(cells + 4 * stride * index, rows);
    const [after, breaks, firstRowWithStrayText, escapedCount, mostCells] = machine.intsAt(results, 5);
    if (escapedCount > 0) {
      machine.kernels.undoubleCells(text, enclosure, escaped, escapedCount, width, stride);
      bytes.set(machine.bytes.subarray(text + start, text + after), start);
    }
    keep({
      rows,
      end: after,
      starts: array,
      ends: (column) => array(width + column),
      cellCounts: array(2 * width),
      mostCells,
      lines: machine.doubles.subarray(lines / 8, lines / 8 + rows),
      nextLine: line + breaks,
      firstRowWithStrayText,
    });
    return true;
  });
  return found === true;
}
