import { BytesBuilder } from '$lib/data/bytes-builder';
import type { BytesColumn } from '$lib/data/column';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';

export type LetterCase = 'upper' | 'lower';

const CAPITAL_SIGMA = 0x3a3;
const EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080 | 0;
// The most bytes that a character gains, as ΐ does in upper case.
const MAX_GROWTH = 4;
const UNKNOWN = 0;
const IRREGULAR = 1;

function change(text: string, to: LetterCase): string {
  return to === 'upper' ? text.toUpperCase() : text.toLowerCase();
}

/** For each character up to U+FFFF, as it is met: the bytes that it becomes, if they are as many. The first is lowest. */
const TABLES = { upper: new Int32Array(0x10000), lower: new Int32Array(0x10000) };

function learn(code: number, to: LetterCase): number {
  const character = String.fromCharCode(code);
  const changed = encodeUtf8(change(character, to));
  // Which small sigma is right depends on the letters around it.
  const regular =
    changed.length === encodeUtf8(character).length && !(to === 'lower' && code === CAPITAL_SIGMA);
  return (TABLES[to][code] = regular
    ? changed.reduceRight((packed, byte) => (packed << 8) | byte)
    : IRREGULAR);
}

/** Flips the ASCII letters among four bytes. Each byte's sum has its top bit set from a bound on. */
function changeAscii(word: number, firstLetter: number): number {
  const low = word & 0x7f7f7f7f;
  const fromFirst = (low + Math.imul(0x80 - firstLetter, EACH_BYTE)) | 0;
  const pastLast = (fromFirst - 26 * EACH_BYTE) | 0;
  return word ^ ((fromFirst & ~pastLast & ~word & TOP_BITS) >>> 2);
}

/** Changes the character that starts at `at`, unless it needs more than a table. */
function changeByTable(bytes: Uint8Array, at: number, table: Int32Array, to: LetterCase): boolean {
  const lead = bytes[at];
  // Emoji and what follows them have no case.
  if (lead >= 0xf0) return lead > 0xf0 || bytes[at + 1] >= 0x9f;
  const wide = lead >= 0xe0;
  let code = ((lead & 0x1f) << 6) | (bytes[at + 1] & 0x3f);
  if (wide) code = (code << 6) | (bytes[at + 2] & 0x3f);
  const result = table[code] === UNKNOWN ? learn(code, to) : table[code];
  if (result === IRREGULAR) return false;
  bytes[at] = result;
  bytes[at + 1] = result >> 8;
  if (wide) bytes[at + 2] = result >> 16;
  return true;
}

/** Changes all the text in place, and returns where the characters start that it could not change. */
function changeInPlace(words: Int32Array, bytes: Uint8Array, to: LetterCase): number[] {
  const table = TABLES[to];
  const firstLetter = to === 'upper' ? 0x61 : 0x41;
  const irregular: number[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    words[index] = changeAscii(word, firstLetter);
    for (let leads = word & (word << 1) & TOP_BITS; leads !== 0; leads ^= leads & -leads) {
      const at = 4 * index + ((31 - Math.clz32(leads & -leads)) >> 3);
      if (!changeByTable(bytes, at, table, to)) irregular.push(at);
    }
  }
  return irregular;
}

export function changeCase(column: BytesColumn, to: LetterCase): BytesColumn {
  const { length, validity } = column;
  const first = column.offsets[0];
  const offsets = first === 0 ? column.offsets : column.offsets.map((offset) => offset - first);
  const source = column.values.subarray(first, column.offsets[length]);
  const words = new Int32Array((source.length + 3) >> 2);
  const values = new Uint8Array(words.buffer, 0, source.length);
  values.set(source);
  const irregular = changeInPlace(words, values, to);
  if (irregular.length === 0) return { layout: 'bytes', length, validity, offsets, values };

  const out = new BytesBuilder(length, source.length + irregular.length * MAX_GROWTH);
  for (let row = 0, next = 0; row < length; row++) {
    const [start, end] = [offsets[row], offsets[row + 1]];
    if (next < irregular.length && irregular[next] < end)
      out.pushText(change(decodeUtf8(source, start, end), to));
    else out.pushBytes(values, start, end);
    while (next < irregular.length && irregular[next] < end) next++;
  }
  return { ...out.finish(), validity };
}
