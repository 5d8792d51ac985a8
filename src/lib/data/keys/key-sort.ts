// A stable radix sort of keys, a word at a time.
import type { KeyWords } from './key-words';

// Up to this many rows, inserting beats counting.
const FEW_ROWS = 24;
const MAX_DIGIT_BITS = 11;

/** The rows in the order of their keys. */
export function sortKeys(keys: KeyWords): Int32Array {
  return new KeySorter(keys).sort();
}

class KeySorter {
  private readonly rows: Int32Array;
  /** For each of `rows`, the word of its key that is being sorted by. */
  private readonly current: Int32Array;
  private readonly spareRows: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly counts: Int32Array;
  /** Ranges of rows whose keys agree up to a depth: start, end, depth. */
  private readonly pending: number[] = [];

  constructor(private readonly keys: KeyWords) {
    const { length } = keys;
    const space = new Int32Array(4 * length + (1 << MAX_DIGIT_BITS));
    [this.rows, this.current, this.spareRows, this.spareWords] = [0, 1, 2, 3].map((part) =>
      space.subarray(part * length, (part + 1) * length),
    );
    this.counts = space.subarray(4 * length);
    countUp(this.rows);
  }

  sort(): Int32Array {
    const { pending, rows } = this;
    if (rows.length > 1) pending.push(0, rows.length, 0);
    while (pending.length > 0) {
      const depth = pending.pop()!;
      const end = pending.pop()!;
      const start = pending.pop()!;
      if (!this.load(start, end, depth)) this.sortByWord(start, end);
      this.settleTies(start, end, depth + 1);
    }
    return rows;
  }

  /** Returns whether the words are in order already. */
  private load(start: number, end: number, depth: number): boolean {
    const { rows, current } = this;
    const { words, offsets } = this.keys;
    let falls = 0;
    for (let index = start, previous = 1 << 31; index < end; index++) {
      const word = words[offsets[rows[index]] + depth];
      current[index] = word;
      falls |= +(word < previous);
      previous = word;
    }
    return falls === 0;
  }

  private settleTies(start: number, end: number, depth: number): void {
    const { rows, current, pending } = this;
    const { offsets, words } = this.keys;
    for (let first = start, next = start + 1; first < end; first = next++) {
      while (next < end && current[next] === current[first]) next++;
      if (next - first === 1 || offsets[rows[first] + 1] - offsets[rows[first]] <= depth) continue;
      if (next - first > FEW_ROWS) pending.push(first, next, depth);
      else insertByKey(words, offsets, rows, first, next, depth);
    }
  }

  /** Only by the bits in which the words differ, lowest first. */
  private sortByWord(start: number, end: number): void {
    const { current } = this;
    let least = current[start];
    let greatest = least;
    let varying = 0;
    for (let index = start, first = least; index < end; index++) {
      const word = current[index];
      if (word < least) least = word;
      if (word > greatest) greatest = word;
      varying |= word ^ first;
    }
    const lowest = 31 - Math.clz32(varying & -varying);
    const bits = 32 - Math.clz32(greatest - least) - lowest;
    const passes = Math.ceil(bits / Math.max(4, Math.min(MAX_DIGIT_BITS, 32 - Math.clz32(end - start))));
    const digitBits = Math.ceil(bits / passes);
    for (let shift = lowest; shift < lowest + bits; shift += digitBits)
      this.distribute(start, end, least, shift, (1 << digitBits) - 1);
  }

  private distribute(start: number, end: number, least: number, shift: number, mask: number): void {
    const { rows, current, spareRows, spareWords, counts } = this;
    counts.fill(0, 0, mask + 1);
    for (let index = start; index < end; index++) counts[((current[index] - least) >>> shift) & mask]++;
    for (let digit = 0, at = start; digit <= mask; digit++) {
      const count = counts[digit];
      counts[digit] = at;
      at += count;
    }
    for (let index = start; index < end; index++) {
      const word = current[index];
      const to = counts[((word - least) >>> shift) & mask]++;
      spareWords[to] = word;
      spareRows[to] = rows[index];
    }
    current.set(spareWords.subarray(start, end), start);
    rows.set(spareRows.subarray(start, end), start);
  }
}

function countUp(rows: Int32Array): void {
  for (let row = 0; row < rows.length; row++) rows[row] = row;
}

function insertByKey(
  words: Int32Array,
  offsets: Int32Array,
  rows: Int32Array,
  start: number,
  end: number,
  depth: number,
): void {
  for (let index = start + 1; index < end; index++) {
    const row = rows[index];
    const first = offsets[row] + depth;
    const last = offsets[row + 1] - 1;
    let to = index;
    for (; to > start; to--) {
      let at = first;
      let other = offsets[rows[to - 1]] + depth;
      for (; at < last && words[at] === words[other]; at++) other++;
      if (words[other] <= words[at]) break;
      rows[to] = rows[to - 1];
    }
    rows[to] = row;
  }
}
