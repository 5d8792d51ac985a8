// How the values of each type become words of a key.
import type { ByteBuffer } from '../byte-buffer';
import { BytesBuilder } from '../bytes-builder';
import { textAt } from '../cells';
import { isNull, isNullIn, type BytesColumn, type Column, type FixedColumn } from '../column';
import { Decimal } from '../decimal';
import type { Field } from '../field';
import { trimColumn } from '../kernels/ranges';
import { encodeUtf8 } from '../utf8';
import { valueOptions } from '../value-options';
import { foldBeyondAscii } from './fold-text';
import { paddedView } from './padded-view';

/** A field's type, and its say in comparisons. */
export type KeyPart = Pick<Field, 'type' | 'trim' | 'ignoreCase' | 'descending'>;

export interface PartWriter {
  readonly leastWords: number;
  /** Adds what each row needs beyond the least. */
  countExtraWords?(sizes: Int32Array): void;
  /** Writes each row at its cursor, and advances that. `flip` is -1 to reverse the order, or else 0. */
  write(words: Int32Array, cursors: Int32Array, flip: number): void;
}

// The least word, which is null. It is also the bit that makes an unsigned word compare as a signed one.
const LEAST = 1 << 31;
const GREATEST = ~LEAST;
const TOP_BITS = 0x80808080 | 0;

export function partWriter(column: Column, part: KeyPart): PartWriter {
  switch (column.layout) {
    case 'int64':
      return integerWriter(column.values, column.validity);
    case 'bool':
      return { leastWords: 1, write: (...to) => writeBooleans(column.values, column.validity, ...to) };
    case 'float64':
    case 'instant':
      return {
        leastWords: column.layout === 'instant' ? 3 : 2,
        write: (...to) => writeDoubles(column, part.type === 'Number', ...to),
      };
    case 'bytes':
      if (part.type === 'BigNumber') return textWriter(spelled(column, spellDecimal), false);
      if (['Binary', 'Serializable', 'Avro Record'].includes(part.type))
        return textWriter(spelled(column, spellBinary), false);
      return textWriter(trimColumn(column, part.trim), part.ignoreCase === true);
  }
}

function writeBooleans(
  values: Uint8Array,
  validity: Uint8Array | null,
  words: Int32Array,
  cursors: Int32Array,
  flip: number,
): void {
  for (let row = 0; row < cursors.length; row++)
    words[cursors[row]++] = (isNullIn(validity, row) ? -1 : values[row]) ^ flip;
}

function fitsOneWord(low: number, high: number): boolean {
  return high === low >> 31 && low > LEAST + 1 && low < GREATEST;
}

/** One word if that holds the number. Otherwise a word for its sign, and then its two. */
function integerWriter(values: Int32Array, validity: Uint8Array | null): PartWriter {
  return {
    leastWords: 1,
    countExtraWords: (sizes) => countLongIntegers(values, validity, sizes),
    write: (...to) => writeIntegers(values, validity, ...to),
  };
}

function countLongIntegers(values: Int32Array, validity: Uint8Array | null, sizes: Int32Array): void {
  for (let row = 0; row < sizes.length; row++) {
    if (!fitsOneWord(values[2 * row], values[2 * row + 1]) && !isNullIn(validity, row)) sizes[row] += 2;
  }
}

function writeIntegers(
  values: Int32Array,
  validity: Uint8Array | null,
  words: Int32Array,
  cursors: Int32Array,
  flip: number,
): void {
  for (let row = 0; row < cursors.length; row++) {
    const low = values[2 * row];
    const high = values[2 * row + 1];
    let at = cursors[row];
    if (isNullIn(validity, row)) words[at++] = LEAST ^ flip;
    else if (fitsOneWord(low, high)) words[at++] = low ^ flip;
    else {
      words[at++] = (high < 0 ? LEAST + 1 : GREATEST) ^ flip;
      words[at++] = high ^ flip;
      words[at++] = low ^ LEAST ^ flip;
    }
    cursors[row] = at;
  }
}

/** Numbers, Dates, and Timestamps with a third word for their nanoseconds. */
function writeDoubles(
  { layout, values, validity }: FixedColumn,
  zeroHasSign: boolean,
  words: Int32Array,
  cursors: Int32Array,
  flip: number,
): void {
  const bits = new Int32Array(values.buffer, values.byteOffset, values.byteLength >> 2);
  const step = layout === 'instant' ? 2 : 1;
  for (let row = 0, from = 0; row < cursors.length; row++, from += step) {
    const value = values[from];
    const missing = isNullIn(validity, row);
    let high = bits[2 * from + 1];
    let low = bits[2 * from] ^ (high >> 31);
    high ^= (high >> 31) & GREATEST;
    // NaN has many patterns of bits. All are equal, and above every number.
    if (missing || value !== value || (value === 0 && !zeroHasSign)) {
      high = missing ? LEAST : value === 0 ? 0 : GREATEST;
      low = 0;
    }
    const at = cursors[row];
    words[at] = high ^ flip;
    words[at + 1] = low ^ LEAST ^ flip;
    if (step === 2) words[at + 2] = (missing ? 0 : values[from + 1]) ^ flip;
    cursors[row] = at + step + 1;
  }
}

function textWriter(text: BytesColumn, ignoreCase: boolean): PartWriter {
  const column = ignoreCase ? foldBeyondAscii(text) : text;
  return {
    leastWords: 1,
    countExtraWords: (sizes) => countTextWords(column.offsets, column.validity, sizes),
    write: (...to) => writeTexts(paddedView(column), column.offsets, column.validity, ignoreCase, ...to),
  };
}

function countTextWords(offsets: Int32Array, validity: Uint8Array | null, sizes: Int32Array): void {
  for (let row = 0; row < sizes.length; row++) {
    if (!isNullIn(validity, row)) sizes[row] += (offsets[row + 1] - offsets[row]) >> 2;
  }
}

/** Four bytes to a word. Each goes up by one, which UTF-8 has room for, and that frees 0 to end the text. */
function writeTexts(
  text: DataView,
  offsets: Int32Array,
  validity: Uint8Array | null,
  ignoreCase: boolean,
  words: Int32Array,
  cursors: Int32Array,
  flip: number,
): void {
  const empty = valueOptions().emptyDiffersFromNull ? 1 : 0;
  const signed = LEAST ^ flip;
  for (let row = 0; row < cursors.length; row++) {
    let at = cursors[row];
    if (isNullIn(validity, row)) words[at++] = signed;
    else {
      let from = offsets[row];
      const end = offsets[row + 1];
      const last = from === end ? empty : 0;
      for (; from + 4 <= end; from += 4) words[at++] = ordered(text.getInt32(from), ignoreCase) ^ signed;
      const kept = ~(-1 >>> (8 * (end - from)));
      words[at++] = (ordered(text.getInt32(from) & kept, ignoreCase) & kept) ^ last ^ signed;
    }
    cursors[row] = at;
  }
}

function ordered(bytes: number, ignoreCase: boolean): number {
  if (ignoreCase) {
    const seven = bytes & ~TOP_BITS;
    const capitals = (seven + 0x3f3f3f3f) & ~(seven + 0x25252525) & ~bytes & TOP_BITS;
    return ((bytes | (capitals >>> 2)) + 0x01010101) | 0;
  }
  // Java compares UTF-16, where U+E000 to U+FFFF (first byte EE or EF) follow all that UTF-8 spells with four bytes.
  const threeOnes = bytes & (bytes << 1) & (bytes << 2);
  const late = threeOnes & (threeOnes << 4) & TOP_BITS;
  return (bytes + (late >>> 4) + 0x01010101) | 0;
}

/** Values as ASCII texts in the same order. None is empty, so none is taken for null. */
function spelled(
  column: BytesColumn,
  spell: (column: BytesColumn, row: number, out: ByteBuffer) => void,
): BytesColumn {
  const out = new BytesBuilder(column.length);
  for (let row = 0; row < column.length; row++) {
    if (isNull(column, row)) out.pushNull();
    else {
      spell(column, row, out);
      out.endRow();
    }
  }
  return out.finish();
}

/** A byte from 0x7c up takes two. */
function spellBinary({ values, offsets }: BytesColumn, row: number, out: ByteBuffer): void {
  out.appendByte(0);
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    const byte = values[at];
    if (byte >= 0x7c) out.appendByte(0x7c + (byte >> 6));
    out.appendByte(byte >= 0x7c ? byte & 0x3f : byte);
  }
}

/** The sign, then the place of the first digit, then the digits without trailing zeros. */
function spellDecimal(column: BytesColumn, row: number, out: ByteBuffer): void {
  const { sign, unscaled, scale } = Decimal.parse(textAt(column, row)!).stripZeros();
  out.appendByte(1 + sign);
  if (sign === 0) return;
  const digits = encodeUtf8(String(sign < 0 ? -unscaled : unscaled));
  const place = (digits.length - scale) ^ LEAST;
  const flip = sign < 0 ? 0x7f : 0;
  for (let shift = 28; shift >= 0; shift -= 7) out.appendByte(((place >>> shift) & 0x7f) ^ flip);
  for (const digit of digits) out.appendByte(digit ^ flip);
  out.appendByte(flip);
}
