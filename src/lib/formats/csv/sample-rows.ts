import { decodeUtf8 } from '$lib/data/utf8';
import type { SamplePiece } from '../text/sample';
import { CsvScanner, type Dialect } from './scanner';

const ROWS_AT_ONCE = 64;

export interface SampleRows {
  /** Empty lines are left out. */
  readonly rows: readonly {
    readonly line: number;
    readonly count: number;
    readonly cells: readonly string[];
  }[];
  /** Whether every enclosure closes, and at the end of its cell. */
  readonly isClean: boolean;
  /** Whether an empty line was left out that CSV file input would read as a row. */
  readonly hasEmptyRows: boolean;
}

/** Keeps the text of the first `width` cells of each row. */
export function sampleRows(
  piece: SamplePiece,
  dialect: Dialect,
  width: number,
  maxRows = Infinity,
): SampleRows {
  const size = piece.bytes.length;
  const bytes = new Uint8Array(size + 1);
  bytes.set(piece.bytes);
  const scanner = new CsvScanner(dialect, width, ROWS_AT_ONCE);
  const rows: SampleRows['rows'][number][] = [];
  let hasEmptyRows = false;
  do {
    scanner.scan(bytes, scanner.end, size, piece.endsFile, ROWS_AT_ONCE);
    const columns = Array.from({ length: width }, (_, column) => scanner.cells(column));
    for (let row = 0; row < scanner.rows; row++) {
      const count = scanner.cellCounts[row];
      const cells = columns
        .slice(0, count)
        .map(({ starts, ends }) => decodeUtf8(bytes, starts[row], ends[row]));
      if (count > 1 || cells[0].trim() !== '') rows.push({ line: scanner.lines[row], count, cells });
      else hasEmptyRows ||= cells[0] === '';
    }
  } while (scanner.rows > 0 && rows.length < maxRows);
  return {
    rows,
    hasEmptyRows,
    isClean: scanner.firstLineWithStrayText === 0 && !(scanner.unclosed && piece.endsFile),
  };
}

export function commonest(counts: readonly number[]): number {
  const times = new Map<number, number>();
  for (const count of counts) times.set(count, (times.get(count) ?? 0) + 1);
  return [...times].sort(([a, timesA], [b, timesB]) => timesB - timesA || b - a)[0]?.[0] ?? 0;
}
