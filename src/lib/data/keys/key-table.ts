import { ByteBuffer } from '../byte-buffer';
import type { BytesColumn, Column } from '../column';
import { NO_ROW } from '../column-rows';
import { UserError } from '../errors';
import type { Field } from '../field';
import { keyBytes } from './key-bytes';

const FIRST_SLOTS = 64;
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

/** Numbers distinct keys from 0, in the order in which they first come. */
export class KeyTable {
  size = 0;
  private readonly bytes = new ByteBuffer();
  private offsets = new Int32Array(FIRST_SLOTS / 2 + 1);
  /** Two words a slot: a hash, and the key's number plus one, or 0 if the slot is free. */
  private slots = new Int32Array(2 * FIRST_SLOTS);

  /** The number of each row's key. */
  add({ values, offsets, length }: BytesColumn): Int32Array {
    const numbers = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      const hash = hashOf(values, offsets[row], offsets[row + 1]);
      const slot = this.slotOf(hash, values, offsets[row], offsets[row + 1]);
      const found = this.slots[slot + 1];
      numbers[row] =
        found !== 0 ? found - 1 : this.insert(slot, hash, values, offsets[row], offsets[row + 1]);
    }
    return numbers;
  }

  /** The number of each row's key, or `NO_ROW`. */
  find({ values, offsets, length }: BytesColumn): Int32Array {
    const numbers = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      const hash = hashOf(values, offsets[row], offsets[row + 1]);
      const found = this.slots[this.slotOf(hash, values, offsets[row], offsets[row + 1]) + 1];
      numbers[row] = found !== 0 ? found - 1 : NO_ROW;
    }
    return numbers;
  }

  /** The keys so far, by number. */
  keys(): BytesColumn {
    const offsets = this.offsets.subarray(0, this.size + 1);
    return { layout: 'bytes', length: this.size, validity: null, offsets, values: this.bytes.view() };
  }

  /** The slot that holds the key, or the free one where it belongs. */
  private slotOf(hash: number, key: Uint8Array, start: number, end: number): number {
    const { slots, offsets } = this;
    const { bytes } = this.bytes;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const found = slots[slot + 1];
      if (found === 0) return slot;
      if (slots[slot] !== hash || offsets[found] - offsets[found - 1] !== end - start) continue;
      let at = start;
      for (let kept = offsets[found - 1]; at < end && key[at] === bytes[kept]; kept++) at++;
      if (at === end) return slot;
    }
  }

  private insert(slot: number, hash: number, key: Uint8Array, start: number, end: number): number {
    if (this.bytes.size + end - start > MAX_KEY_BYTES) {
      throw new UserError(
        'Its distinct keys pass the limit of 1 GB. Sort the rows, and use Group by or Merge join.',
      );
    }
    this.bytes.appendBytes(key, start, end);
    this.offsets[++this.size] = this.bytes.size;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (this.size === this.offsets.length - 1) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    const offsets = new Int32Array(2 * this.size + 1);
    offsets.set(this.offsets);
    this.offsets = offsets;
  }
}

/** FNV-1a, with its high bits mixed into the low ones that pick the slot. */
export function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
