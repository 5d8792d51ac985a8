// A stable radix sort of keys, four bytes at a time.
import type { BytesColumn } from '../column';

// Below this many rows, clearing the counters costs more than inserting.
const FEW_ROWS = 48;

/** The rows in the order of their keys. No key may be the start of another. */
export function sortKeys({ values, offsets, length }: BytesColumn): Int32Array {
  const sorter = new WordSorter(length);
  const { rows, words } = sorter;
  // Ranges of rows whose keys agree up to a depth: start, end, depth.
  const pending = length > 1 ? [0, length, 0] : [];
  while (pending.length > 0) {
    const depth = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    if (!loadWords(values, offsets, rows, words, start, end, depth)) sorter.sort(start, end);
    for (let first = start, next = start + 1; first < end; first = next++) {
      while (next < end && words[next] === words[first]) next++;
      const row = rows[first];
      if (next - first > 1 && offsets[row + 1] - offsets[row] > depth + 4)
        pending.push(first, next, depth + 4);
    }
  }
  return rows;
}

/** Returns whether the words are in order already. */
function loadWords(
  bytes: Uint8Array,
  offsets: Int32Array,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
  depth: number,
): boolean {
  let inOrder = true;
  for (let index = start; index < end; index++) {
    const at = offsets[rows[index]] + depth;
    const left = offsets[rows[index] + 1] - at;
    let word = 0;
    if (left >= 4) word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    else for (let byte = 0; byte < left; byte++) word |= bytes[at + byte] << (24 - 8 * byte);
    // With its top bit flipped, a word compares as a signed number.
    words[index] = word ^= 1 << 31;
    if (index > start && word < words[index - 1]) inOrder = false;
  }
  return inOrder;
}

class WordSorter {
  readonly rows: Int32Array;
  readonly words: Int32Array;
  private readonly spareRows: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly counts = new Int32Array(256);

  constructor(length: number) {
    this.rows = new Int32Array(length);
    for (let row = 0; row < length; row++) this.rows[row] = row;
    this.words = new Int32Array(length);
    this.spareRows = new Int32Array(length);
    this.spareWords = new Int32Array(length);
  }

  sort(start: number, end: number): void {
    if (end - start < FEW_ROWS) return this.insert(start, end);
    const { words } = this;
    let varying = 0;
    for (let index = start; index < end; index++) varying |= words[index] ^ words[start];
    for (let shift = 0; shift < 32; shift += 8)
      if ((varying >>> shift) & 0xff) this.distribute(start, end, shift);
  }

  private insert(start: number, end: number): void {
    const { rows, words } = this;
    for (let index = start + 1; index < end; index++) {
      const word = words[index];
      const row = rows[index];
      let to = index;
      for (; to > start && words[to - 1] > word; to--) {
        words[to] = words[to - 1];
        rows[to] = rows[to - 1];
      }
      words[to] = word;
      rows[to] = row;
    }
  }

  private distribute(start: number, end: number, shift: number): void {
    const { rows, words, spareRows, spareWords, counts } = this;
    const flip = shift === 24 ? 0x80 : 0;
    counts.fill(0);
    for (let index = start; index < end; index++) counts[((words[index] >> shift) & 0xff) ^ flip]++;
    for (let byte = 0, at = start; byte < 256; byte++) {
      const count = counts[byte];
      counts[byte] = at;
      at += count;
    }
    for (let index = start; index < end; index++) {
      const to = counts[((words[index] >> shift) & 0xff) ^ flip]++;
      spareWords[to] = words[index];
      spareRows[to] = rows[index];
    }
    words.set(spareWords.subarray(start, end), start);
    rows.set(spareRows.subarray(start, end), start);
  }
}
