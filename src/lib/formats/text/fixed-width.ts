// Cells that stand at fixed places in a line.
import { Encoder } from './encode';
import type { Encoding } from './encodings';
import { CellGrid, type LineBatch } from './line-batch';
import { characterBytes, codePointAt, isContinuation, skipAscii } from './utf8-bytes';

export interface Span {
  /** From 0. */
  readonly position: number;
  readonly length: number;
}

/** How much of a line the UTF-8 character at `at` takes up. */
type Measure = (bytes: Uint8Array, at: number) => number;

const SPACE = 0x20;
const LINES_FOR_GUESS = 2000;

// As in Java, a character past U+FFFF counts twice.
const inCharacters: Measure = (bytes, at) => (bytes[at] >= 0xf0 && bytes[at] < 0xf8 ? 2 : 1);

function inBytesOf(encoding: Encoding): Measure {
  const encoder = new Encoder(encoding);
  const known = new Map<number, number>();
  return (bytes, at) => {
    const code = codePointAt(bytes, at);
    if (!(code <= 0x10ffff) || bytes[at] >= 0xf8) return 1;
    if (!known.has(code)) known.set(code, encoder.text(String.fromCodePoint(code)).length);
    return known.get(code)!;
  };
}

/** Places count characters, or with `bytesOf` the bytes that the file has in that encoding. */
export function fixedWidthCutter(spans: readonly Span[], bytesOf?: Encoding): (batch: LineBatch) => CellGrid {
  const measure = bytesOf ? inBytesOf(bytesOf) : inCharacters;
  const edges = [...new Set(spans.flatMap(({ position, length }) => [position, position + length]))].sort(
    (a, b) => a - b,
  );
  const edgesOf = spans.map(({ position, length }) => [
    edges.indexOf(position),
    edges.indexOf(position + length),
  ]);
  const found = new Int32Array(edges.length);
  return (batch) => {
    const grid = new CellGrid(batch, spans.length);
    const { bytes, rows } = grid;
    for (let row = 0; row < rows; row++) {
      const [start, end] = [batch.starts[row], batch.starts[row + 1] - 1];
      const isPlain =
        bytesOf?.kind === 'utf-8' || (bytesOf?.kind !== 'wide' && skipAscii(bytes, start, end) === end);
      for (let edge = 0, at = start, place = 0; edge < edges.length; edge++) {
        if (isPlain) at = Math.min(start + edges[edge], end);
        while (!isPlain && place < edges[edge] && at < end) {
          place += measure(bytes, at);
          const most = Math.min(at + characterBytes(bytes[at]), end);
          do at++;
          while (at < most && isContinuation(bytes[at]));
        }
        found[edge] = at;
        grid.cutsCharacters ||= isContinuation(bytes[at]);
      }
      grid.cellCounts[row] = spans.length;
      for (let column = 0; column < spans.length; column++) {
        if (spans[column].position < 0 || spans[column].length < 0) continue;
        grid.starts[column * rows + row] = found[edgesOf[column][0]];
        grid.ends[column * rows + row] = found[edgesOf[column][1]];
      }
    }
    return grid;
  };
}

/** A column ends where every line has a space. The spaces go to the column on whose side they vary. */
export function guessSpans(allLines: readonly string[]): Span[] {
  const lines = allLines.slice(0, LINES_FOR_GUESS);
  const width = allLines.reduce((most, { length }) => Math.max(most, length), 0);
  const filled = new Int32Array(width);
  for (const line of lines)
    for (let at = 0; at < line.length; at++) if (line.charCodeAt(at) !== SPACE) filled[at]++;
  const starts: number[] = [];
  for (let at = 0, gap = 0; at < width; at++) {
    if (filled[at] === 0) continue;
    let end = at;
    while (filled[end + 1] > 0) end++;
    // A run that only a few lines reach into is the rest of their value, as in a name of several words.
    const isColumn =
      starts.length === 0 || at - gap > 1 || 2 * Math.max(filled[at], filled[end]) > lines.length;
    if (isColumn) starts.push(starts.length === 0 ? 0 : filled[at] >= filled[end] ? at : gap + 1);
    at = end;
    gap = end + 1;
  }
  return starts.map((position, index) => ({ position, length: (starts[index + 1] ?? width) - position }));
}
