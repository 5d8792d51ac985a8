import { NO_ROW } from '../column-rows';
import type { KeyWords } from './key-words';

const FIRST_SLOTS = 64;
const SLOT_WORDS = 4;
const SHORT_KEY = 3;
const ROWS_IN_HAND = 256;

/** What a table may take whatever the budget, since positions in it and in its columns have 31 bits. */
export const MAX_TABLE_BYTES = 2 ** 30;

/**
 * Numbers distinct keys from 0, in the order in which they first come.
 *
 * The time goes in waiting for memory. So a slot holds a short key itself, and the slots of many rows are
 * fetched together before any is searched.
 */
export class KeyTable {
  size = 0;
  /**
   * A free slot starts with 0. That of a short key has its number plus one, and its words. That of a long key has
   * the same number negated, its hash, its length, and its place in `longKeys`.
   */
  private slots = new Int32Array(SLOT_WORDS * FIRST_SLOTS);
  private longKeys = new Int32Array(FIRST_SLOTS);
  private longKeysEnd = 0;
  /** Of the rows in hand. */
  private readonly hashes = new Int32Array(ROWS_IN_HAND);
  /** Keeps the reads that only warm the cache from being optimised away. */
  protected fetched = 0;

  /** With the room that its next growth may take. */
  get byteSize(): number {
    const growth = this.size * SLOT_WORDS * 16 > 7 * this.slots.length ? 3 : 1;
    return growth * this.slots.byteLength + 2 * this.longKeys.byteLength;
  }

  /** The number of each row's key. */
  add(keys: KeyWords): Int32Array {
    return this.search(keys, true);
  }

  /** The number of each row's key, or `NO_ROW`. */
  find(keys: KeyWords): Int32Array {
    return this.search(keys, false);
  }

  private search({ words, offsets, length }: KeyWords, inserts: boolean): Int32Array {
    const numbers = new Int32Array(length);
    for (let first = 0; first < length; first += ROWS_IN_HAND) {
      const end = Math.min(first + ROWS_IN_HAND, length);
      while (inserts && 2 * SLOT_WORDS * (this.size + end - first) > this.slots.length) this.grow();
      this.fetch(words, offsets, first, end);
      this.probe(words, offsets, first, end, inserts, numbers);
    }
    return numbers;
  }

  private fetch(words: Int32Array, offsets: Int32Array, first: number, end: number): void {
    const { slots, hashes } = this;
    for (let row = first; row < end; row++)
      hashes[row - first] = hashOf(words, offsets[row], offsets[row + 1]);
    let fetched = 0;
    for (let index = 0; index < end - first; index++) fetched ^= slots[homeOf(hashes[index], slots)];
    this.fetched = fetched & 1;
  }

  private probe(
    words: Int32Array,
    offsets: Int32Array,
    first: number,
    end: number,
    inserts: boolean,
    numbers: Int32Array,
  ): void {
    const { slots, hashes } = this;
    const mask = slots.length - 1;
    for (let row = first; row < end; row++) {
      const start = offsets[row];
      const length = offsets[row + 1] - start;
      const hash = hashes[row - first];
      if (length > SHORT_KEY) {
        numbers[row] = this.probeLong(words, start, length, hash, inserts);
        continue;
      }
      // No key is the start of another, so padding makes no two alike.
      const a = length > 0 ? words[start] : 0;
      const b = length > 1 ? words[start + 1] : 0;
      const c = length > 2 ? words[start + 2] : 0;
      let slot = homeOf(hash, slots);
      let found = slots[slot];
      while (
        found !== 0 &&
        ((found >> 31) | (slots[slot + 1] ^ a) | (slots[slot + 2] ^ b) | (slots[slot + 3] ^ c)) !== 0
      ) {
        slot = (slot + SLOT_WORDS) & mask;
        found = slots[slot];
      }
      if (found === 0 && inserts) fill(slots, slot, (found = ++this.size), a, b, c);
      numbers[row] = found - 1;
    }
  }

  private probeLong(
    words: Int32Array,
    start: number,
    length: number,
    hash: number,
    inserts: boolean,
  ): number {
    const { slots, longKeys } = this;
    let slot = homeOf(hash, slots);
    for (; slots[slot] !== 0; slot = (slot + SLOT_WORDS) & (slots.length - 1)) {
      if (slots[slot] > 0 || slots[slot + 1] !== hash || slots[slot + 2] !== length) continue;
      const kept = slots[slot + 3];
      let same = 0;
      while (same < length && longKeys[kept + same] === words[start + same]) same++;
      if (same === length) return -slots[slot] - 1;
    }
    if (!inserts) return NO_ROW;
    fill(slots, slot, -++this.size, hash, length, this.keepLong(words, start, length));
    return this.size - 1;
  }

  private keepLong(words: Int32Array, start: number, length: number): number {
    const place = this.longKeysEnd;
    this.longKeysEnd += length;
    if (this.longKeysEnd > this.longKeys.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.longKeysEnd));
      larger.set(this.longKeys);
      this.longKeys = larger;
    }
    const { longKeys } = this;
    for (let index = 0; index < length; index++) longKeys[place + index] = words[start + index];
    return place;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from] === 0) continue;
      let slot = homeOf(old[from] < 0 ? old[from + 1] : hashOf(old, from + 1, from + SLOT_WORDS), slots);
      while (slots[slot] !== 0) slot = (slot + SLOT_WORDS) & (slots.length - 1);
      fill(slots, slot, old[from], old[from + 1], old[from + 2], old[from + 3]);
    }
  }
}

function fill(slots: Int32Array, slot: number, number: number, a: number, b: number, c: number): void {
  slots[slot] = number;
  slots[slot + 1] = a;
  slots[slot + 2] = b;
  slots[slot + 3] = c;
}

/** From the last word to the first, so that zeros at the end, as in a slot, change nothing. */
export function hashOf(words: Int32Array, start: number, end: number): number {
  let hash = 0;
  for (let at = end - 1; at >= start; at--) {
    hash = Math.imul(hash ^ words[at], 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x9e3779b1);
  return hash ^ (hash >>> 16);
}

function homeOf(hash: number, slots: Int32Array): number {
  return (hash << 2) & (slots.length - 1);
}

/** For numbers that `add` gave: the row at which each of those from `start` to `end` first comes. */
export function firstRows(numbers: Int32Array, start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  for (let row = 0, next = start; next < end; row++) if (numbers[row] === next) rows[next++ - start] = row;
  return rows;
}
