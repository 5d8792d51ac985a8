// The key of each row as signed words that sort as the values do. Two keys are equal only if the values are, and
// none is the start of another.
import type { Column } from '../column';
import type { Field } from '../field';
import { partWriter, type KeyPart } from './key-parts';

/** The key of row `i` spans `offsets[i]` to `offsets[i + 1]`. */
export interface KeyWords {
  readonly length: number;
  readonly offsets: Int32Array;
  readonly words: Int32Array;
}

// A gap has 16 bits for half a word, and 14 for its place, so that it stays a small integer.
const PLACES_IN_GAP = (1 << 14) - 1;

/** Whether its keys are in order, and not only equal where they should be. */
export function hasOrderedKeys({ type, collatorStrength }: Field): boolean {
  if (type === 'String') return collatorStrength === undefined;
  return type !== 'JSON' && type !== 'UUID' && type !== 'Internet Address';
}

export function keyWords(columns: readonly Column[], parts: readonly KeyPart[], length: number): KeyWords {
  const writers = columns.map((column, index) => partWriter(column, parts[index]));
  const offsets = new Int32Array(length + 1);
  const cursors = offsets.subarray(1);
  let leastWords = 0;
  for (const writer of writers) {
    leastWords += writer.leastWords;
    writer.countExtraWords?.(cursors);
  }
  const words = new Int32Array(sizesToStarts(cursors, leastWords));
  // Once every part is written, each cursor is at the start of the next row.
  writers.forEach((writer, index) => writer.write(words, cursors, parts[index].descending ? -1 : 0));
  return { length, offsets, words };
}

/** Keys for a table. As in Hop's own tables, case and spaces always count. */
export function exactKeys(columns: readonly Column[], fields: readonly Field[], length: number): KeyWords {
  return keyWords(
    columns,
    fields.map(({ type }) => ({ type })),
    length,
  );
}

function sizesToStarts(sizes: Int32Array, added: number): number {
  let total = 0;
  for (let row = 0; row < sizes.length; row++) {
    const size = sizes[row] + added;
    sizes[row] = total;
    total += size;
  }
  return total;
}

/** The gap, as `RowOrder.compare` defines it: where the keys first differ, and what the later one has there. */
export function compareKeys(a: KeyWords, i: number, b: KeyWords, j: number): number {
  const left = a.words;
  const right = b.words;
  const start = a.offsets[i];
  const end = a.offsets[i + 1];
  for (let x = start, y = b.offsets[j]; x < end; x++, y++) {
    const first = left[x];
    const second = right[y];
    if (first === second) continue;
    const later = first > second ? first : second;
    const inLowHalf = (first ^ second) >>> 16 === 0;
    const nearness = PLACES_IN_GAP - 2 * (x - start) - (inLowHalf ? 1 : 0);
    const gap = nearness > 0 ? (nearness << 16) | (inLowHalf ? later & 0xffff : (later >> 16) + 0x8000) : 1;
    return first > second ? gap : -gap;
  }
  return 0;
}
