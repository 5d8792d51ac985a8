import { decodeUtf8 } from '$lib/data/utf8';
import type { SamplePiece } from '../text/sample';
import { commonest, sampleRows } from './sample-rows';
import type { Dialect } from './scanner';

// The earlier wins a tie. The comma is late because decimal commas stand in files of the other kinds.
const SEPARATORS = ['\t', ';', '|', '\x01', ',', '~', '^'];
const ROWS_SCORED = 256;
const CELLS_CHECKED = 64;
const HEAD_TEXT_BYTES = 1 << 16;
// A separator must do better than this, or the file has one column.
const LEAST_SCORE = 0.5;

export function guessDialect(head: SamplePiece): Dialect {
  const text = decodeUtf8(head.bytes, 0, Math.min(head.bytes.length, HEAD_TEXT_BYTES));
  const lines = text.split(/[\r\n]+/, ROWS_SCORED).filter(Boolean);
  if (isColumnOfDecimalCommas(lines)) return oneColumn(head);
  let best: { dialect?: Dialect; score: number } = { score: LEAST_SCORE };
  // With a space after each separator, an enclosure counts only if the space is part of the separator.
  for (const separator of [...longSeparators(lines[0] ?? ''), ...SEPARATORS, '; ', ', ']) {
    if (!text.includes(separator)) continue;
    for (const enclosure of enclosuresFor(lines, separator)) {
      const score = scoreOf(head, { separator, enclosure });
      if (score > best.score) best = { dialect: { separator, enclosure }, score };
    }
  }
  return best.dialect ?? oneColumn(head);
}

/** A separator that splits no line. */
function oneColumn(head: SamplePiece): Dialect {
  const dialects = [',', ...SEPARATORS].map((separator) => ({ separator, enclosure: '"' }));
  return (
    dialects.find((dialect) => sampleRows(head, dialect, 1).rows.every(({ count }) => count === 1)) ??
    dialects[0]
  );
}

function isColumnOfDecimalCommas([title = '', ...values]: readonly string[]): boolean {
  return (
    !title.includes(',') && values.length > 0 && values.every((value) => /^-?[\d.]+(,\d+)?$/.test(value))
  );
}

/** Runs such as `||` or `|~|`, where no character of the run stands anywhere else in the first line. */
function longSeparators(firstLine: string): string[] {
  const runs = new Set(firstLine.match(/[,;|~^#@:\t]{2,4}/g));
  // A run of commas is far more likely a gap in the names.
  for (const run of runs) if (/^([,;\t])\1+$/.test(run)) runs.delete(run);
  return [...runs].filter(
    (run) => ![...run].some((character) => firstLine.replaceAll(run, '').includes(character)),
  );
}

function enclosuresFor(lines: readonly string[], separator: string): string[] {
  const opening = (mark: string): number =>
    lines.filter((line) => line.startsWith(mark) || line.includes(separator + mark)).length;
  const closing = lines.filter((line) => line.endsWith("'") || line.includes(`'${separator}`)).length;
  return opening("'") > opening('"') && closing >= opening("'") ? ["'", '"', ''] : ['"', ''];
}

/** The share of rows that agree on their number of cells, with more if the first row is that wide. */
function scoreOf(head: SamplePiece, dialect: Dialect): number {
  const { rows, isClean } = sampleRows(head, dialect, CELLS_CHECKED, ROWS_SCORED);
  const counts = rows.map(({ count }) => count);
  const [first = 0] = counts;
  const usual = commonest(counts);
  const share = (wanted: number): number =>
    wanted > 1 ? counts.filter((count) => count === wanted).length / counts.length : 0;
  const fit = Math.max(share(usual), share(first)) + (first > 1 && first >= usual ? 0.5 : 0);
  // Such a cell shows that the enclosure was not taken as one.
  const missesEnclosure = rows.some(({ cells }) => cells.some((cell) => /^ +"/.test(cell)));
  return fit - (isClean ? 0 : 0.25) - (missesEnclosure ? 0.01 : 0);
}
