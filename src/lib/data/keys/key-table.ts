import { ByteBuffer } from '../byte-buffer';
import type { BytesColumn, Column } from '../column';
import { NO_ROW } from '../column-rows';
import { UserError } from '../errors';
import type { Field } from '../field';
import { keyBytes } from './key-bytes';

const FIRST_SLOTS = 64;
const SLOT_WORDS = 4;
// The three words of a summary hold this many bytes, and their count.
const SHORT_KEY = 11;
const ROWS_IN_HAND = 256;
// Offsets have 32 bits, and the buffer doubles as it grows.
const MAX_KEY_BYTES = 2 ** 30;

/** Keys for a table. As in Hop's own tables, case and spaces always count. */
export function exactKeys(columns: readonly Column[], fields: readonly Field[], length: number): BytesColumn {
  return keyBytes(
    columns,
    fields.map(({ type }) => ({ type })),
    length,
  );
}

/**
 * Numbers distinct keys from 0, in the order in which they first come.
 *
 * The time goes in waiting for memory. So a slot holds a short key itself, and the slots of many rows are
 * fetched together before any is searched.
 */
export class KeyTable {
  size = 0;
  private readonly bytes = new ByteBuffer();
  private offsets = new Int32Array(FIRST_SLOTS / 2 + 1);
  /** The key's number plus one, or 0 if the slot is free, and then the key's summary. */
  private slots = new Int32Array(SLOT_WORDS * FIRST_SLOTS);
  /** For the rows in hand: the hash, and then the summary. */
  private readonly wanted = new Int32Array(SLOT_WORDS * ROWS_IN_HAND);
  /** Keeps the reads that only warm the cache from being optimised away. */
  protected fetched = 0;

  /** The number of each row's key. */
  add(keys: BytesColumn): Int32Array {
    return this.search(keys, true);
  }

  /** The number of each row's key, or `NO_ROW`. */
  find(keys: BytesColumn): Int32Array {
    return this.search(keys, false);
  }

  /** The keys so far, by number. */
  keys(): BytesColumn {
    const offsets = this.offsets.subarray(0, this.size + 1);
    return { layout: 'bytes', length: this.size, validity: null, offsets, values: this.bytes.view() };
  }

  private search(keys: BytesColumn, inserts: boolean): Int32Array {
    const { values, offsets, length } = keys;
    const numbers = new Int32Array(length);
    for (let first = 0; first < length; first += ROWS_IN_HAND) {
      const count = Math.min(ROWS_IN_HAND, length - first);
      for (let row = 0; row < count; row++) {
        summarise(values, offsets[first + row], offsets[first + row + 1], this.wanted, SLOT_WORDS * row);
      }
      this.fetch(count);
      for (let row = first; row < first + count; row++) {
        const at = SLOT_WORDS * (row - first);
        const slot = this.slotOf(at, values, offsets[row], offsets[row + 1]);
        const found = this.slots[slot];
        if (found !== 0) numbers[row] = found - 1;
        else numbers[row] = inserts ? this.insert(slot, at, values, offsets[row], offsets[row + 1]) : NO_ROW;
      }
    }
    return numbers;
  }

  private fetch(count: number): void {
    const { slots, wanted } = this;
    let fetched = 0;
    for (let row = 0; row < count; row++) fetched ^= slots[homeOf(wanted[SLOT_WORDS * row], slots)];
    this.fetched = fetched;
  }

  /** The slot that holds the key, or the free one where it belongs. */
  private slotOf(at: number, key: Uint8Array, start: number, end: number): number {
    const { slots, wanted } = this;
    for (let slot = homeOf(wanted[at], slots); ; slot = (slot + SLOT_WORDS) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const differs =
        (slots[slot + 1] ^ wanted[at + 1]) |
        (slots[slot + 2] ^ wanted[at + 2]) |
        (slots[slot + 3] ^ wanted[at + 3]);
      if (differs === 0 && (end - start <= SHORT_KEY || this.holds(slots[slot] - 1, key, start, end)))
        return slot;
    }
  }

  private holds(number: number, key: Uint8Array, start: number, end: number): boolean {
    const { bytes } = this.bytes;
    let at = start;
    for (let kept = this.offsets[number]; at < end && key[at] === bytes[kept]; kept++) at++;
    return at === end;
  }

  private insert(slot: number, at: number, key: Uint8Array, start: number, end: number): number {
    if (this.bytes.size + end - start > MAX_KEY_BYTES) {
      throw new UserError(
        'Its distinct keys pass the limit of 1 GB. Sort the rows, and use Group by or Merge join.',
      );
    }
    this.bytes.appendBytes(key, start, end);
    this.offsets[++this.size] = this.bytes.size;
    this.slots[slot] = this.size;
    for (let word = 1; word < SLOT_WORDS; word++) this.slots[slot + word] = this.wanted[at + word];
    if (this.size === this.offsets.length - 1) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from] === 0) continue;
      let slot = homeOf(hashOf(old[from + 1], old[from + 2], old[from + 3]), slots);
      while (slots[slot] !== 0) slot = (slot + SLOT_WORDS) & (slots.length - 1);
      for (let word = 0; word < SLOT_WORDS; word++) slots[slot + word] = old[from + word];
    }
    const offsets = new Int32Array(2 * this.size + 1);
    offsets.set(this.offsets);
    this.offsets = offsets;
  }
}

/** Writes a hash and three words: a short key with its length, or the length and digest of a long one. */
function summarise(bytes: Uint8Array, start: number, end: number, to: Int32Array, at: number): void {
  let high = 0;
  let middle = 0;
  let low = 0;
  if (end - start <= SHORT_KEY) {
    for (let index = start; index < end; index++) {
      high = (high << 8) | (middle >>> 24);
      middle = (middle << 8) | (low >>> 24);
      low = (low << 8) | bytes[index];
    }
    high |= (end - start) << 24;
  } else {
    high = -1;
    middle = end - start;
    low = digestOf(bytes, start, end);
  }
  to[at] = hashOf(high, middle, low);
  to[at + 1] = high;
  to[at + 2] = middle;
  to[at + 3] = low;
}

/** FNV-1a. */
export function digestOf(bytes: Uint8Array, start: number, end: number): number {
  let digest = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) digest = Math.imul(digest ^ bytes[at], 0x01000193);
  return digest;
}

function mix(word: number): number {
  const spread = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  return spread ^ (spread >>> 15);
}

function hashOf(high: number, middle: number, low: number): number {
  return mix(mix(mix(mix(high) ^ middle) ^ low));
}

function homeOf(hash: number, slots: Int32Array): number {
  return (hash << 2) & (slots.length - 1);
}
