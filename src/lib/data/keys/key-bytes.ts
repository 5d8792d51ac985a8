// The key of each row as bytes that sort as the values do. Two keys are equal only if the values are, and none
// is the start of another.
import type { ByteBuffer } from '../byte-buffer';
import { BytesBuilder } from '../bytes-builder';
import { ByteView, interleave } from '../cell-copy';
import { textAt } from '../cells';
import { isNull, isNullIn, type BytesColumn, type Column, type FixedColumn } from '../column';
import { foldCase } from '../compare';
import { Decimal } from '../decimal';
import type { Field } from '../field';
import { trimColumn } from '../kernels/ranges';
import { encodeUtf8 } from '../utf8';
import { valueOptions } from '../value-options';

/** A field's type, and its say in comparisons. */
export type KeyPart = Pick<Field, 'type' | 'trim' | 'ignoreCase' | 'descending'>;

const NO_GAP = new Uint8Array();
const NULL = 0;
const PRESENT = 1;
const WORD = 0x1_0000_0000;
// A whole number starts with this, plus or minus the count of the bytes that follow.
const ZERO_TAG = 0x80;

// Text bytes go up by one, which frees 0 to end the text.
const CODE_POINT_ORDER = Uint8Array.from({ length: 256 }, (_, byte) => byte + 1);
// Java compares UTF-16, in which U+E000 to U+FFFF come after all that UTF-8 spells with four bytes.
const JAVA_ORDER = CODE_POINT_ORDER.map((mapped, byte) =>
  byte === 0xee || byte === 0xef ? mapped + 8 : mapped,
);
const FOLDED_ORDER = CODE_POINT_ORDER.map((mapped, byte) =>
  byte >= 0x41 && byte <= 0x5a ? mapped + 32 : mapped,
);

/** Whether its keys are in order, and not only equal where they should be. */
export function hasOrderedKeys({ type, collatorStrength }: Field): boolean {
  if (type === 'String') return collatorStrength === undefined;
  return type !== 'JSON' && type !== 'UUID' && type !== 'Internet Address';
}

export function keyBytes(columns: readonly Column[], parts: readonly KeyPart[], length: number): BytesColumn {
  const keys = columns.map((column, index) => {
    const key = partBytes(column, parts[index]);
    if (parts[index].descending) invert(key.values, 0, key.offsets[length]);
    return key;
  });
  return keys.length === 1 ? keys[0] : sideBySide(keys, length);
}

/** Below, at or above zero, as key `i` of `a` comes before, with or after key `j` of `b`. */
export function compareKeys(a: BytesColumn, i: number, b: BytesColumn, j: number): number {
  const { values: left } = a;
  const { values: right } = b;
  const end = a.offsets[i + 1];
  for (let x = a.offsets[i], y = b.offsets[j]; x < end; x++, y++) {
    if (left[x] !== right[y]) return left[x] - right[y];
  }
  return 0;
}

function invert(bytes: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) bytes[at] = ~bytes[at];
}

function keyColumn(offsets: Int32Array, values: Uint8Array): BytesColumn {
  return { layout: 'bytes', length: offsets.length - 1, validity: null, offsets, values };
}

function sideBySide(keys: readonly BytesColumn[], length: number): BytesColumn {
  const values = new Uint8Array(keys.reduce((size, key) => size + key.offsets[length], 0));
  const gaps = keys.map(() => NO_GAP);
  return keyColumn(interleave(keys, gaps, length, new ByteView(values)), values);
}

function partBytes(column: Column, part: KeyPart): BytesColumn {
  if (column.layout === 'float64' && part.type === 'Number') return doubleKeys(column);
  if (column.layout !== 'bytes') return wholeKeys(column);
  if (part.type === 'BigNumber') return cellKeys(column, putDecimal);
  if (['Binary', 'Serializable', 'Avro Record'].includes(part.type)) return cellKeys(column, putBinary);
  const text = trimColumn(column, part.trim);
  return part.ignoreCase ? textKeys(foldBeyondAscii(text), FOLDED_ORDER) : textKeys(text, JAVA_ORDER);
}

function textKeys(column: BytesColumn, order: Uint8Array): BytesColumn {
  const { values, offsets: starts, length, validity } = column;
  const tagsNulls = valueOptions().emptyDiffersFromNull;
  const offsets = new Int32Array(length + 1);
  const to = new Uint8Array(starts[length] - starts[0] + (tagsNulls ? 2 : 1) * length);
  for (let row = 0, at = 0; row < length; row++) {
    if (!isNullIn(validity, row)) {
      if (tagsNulls) to[at++] = PRESENT;
      for (let from = starts[row], end = starts[row + 1]; from < end; from++) to[at++] = order[values[from]];
    }
    offsets[row + 1] = ++at;
  }
  return keyColumn(offsets, to);
}

function foldBeyondAscii(column: BytesColumn): BytesColumn {
  const { values, offsets, length } = column;
  const out = new BytesBuilder(length, offsets[length] - offsets[0]);
  for (let row = 0; row < length; row++) {
    let bits = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) bits |= values[at];
    if (bits < 0x80) out.pushBytes(values, offsets[row], offsets[row + 1]);
    else out.pushText(foldCase(textAt(column, row) ?? ''));
  }
  return { ...out.finish(), validity: column.validity };
}

/** Leaves out the leading bytes that only repeat the sign, since short keys sort faster. */
function putWhole(high: number, low: number, to: Uint8Array, start: number): number {
  const sign = high >> 31;
  const bits = high === sign ? 32 - Math.clz32(low ^ sign) : 64 - Math.clz32(high ^ sign);
  let count = (bits + 7) >> 3;
  let at = start;
  to[at++] = sign === 0 ? ZERO_TAG + count : ZERO_TAG - 1 - count;
  while (count-- > 0) to[at++] = count > 3 ? high >> (8 * count - 32) : low >> (8 * count);
  return at;
}

function wholeKeys(column: FixedColumn): BytesColumn {
  const { layout, values, length, validity } = column;
  const offsets = new Int32Array(length + 1);
  const to = new Uint8Array(length * (layout === 'instant' ? 13 : 9));
  for (let row = 0, at = 0; row < length; row++) {
    if (isNullIn(validity, row)) to[at++] = NULL;
    else if (layout === 'int64') at = putWhole(values[2 * row + 1], values[2 * row], to, at);
    else {
      const whole = values[layout === 'instant' ? 2 * row : row];
      at = putWhole(Math.floor(whole / WORD) | 0, whole | 0, to, at);
      if (layout === 'instant') at = putWhole(0, values[2 * row + 1] | 0, to, at);
    }
    offsets[row + 1] = at;
  }
  return keyColumn(offsets, to);
}

function doubleKeys(column: FixedColumn): BytesColumn {
  const { values, length, validity } = column;
  const offsets = new Int32Array(length + 1);
  const to = new Uint8Array(length * 9);
  const view = new DataView(to.buffer);
  for (let row = 0, at = 0; row < length; row++) {
    const value = values[row];
    if (isNullIn(validity, row)) to[at++] = NULL;
    // NaN has many patterns of bits. All are equal, and above every number.
    else if (Number.isNaN(value)) to[at++] = PRESENT + 1;
    else {
      to[at++] = PRESENT;
      view.setFloat64(at, value);
      if (to[at] < 0x80) to[at] |= 0x80;
      else invert(to, at, at + 8);
      at += 8;
    }
    offsets[row + 1] = at;
  }
  return keyColumn(offsets, to);
}

function cellKeys(
  column: BytesColumn,
  put: (column: BytesColumn, row: number, out: ByteBuffer) => void,
): BytesColumn {
  const out = new BytesBuilder(column.length);
  for (let row = 0; row < column.length; row++) {
    if (isNull(column, row)) out.appendByte(NULL);
    else put(column, row, out);
    out.endRow();
  }
  return out.finish();
}

function putBinary({ values, offsets }: BytesColumn, row: number, out: ByteBuffer): void {
  out.appendByte(PRESENT);
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    if (values[at] < 2) out.appendByte(1);
    out.appendByte(values[at]);
  }
  out.appendByte(0);
}

/** The sign, then the place of the first digit, then the digits without trailing zeros. */
function putDecimal(column: BytesColumn, row: number, out: ByteBuffer): void {
  const { sign, unscaled, scale } = Decimal.parse(textAt(column, row)!).stripZeros();
  out.appendByte(PRESENT + 1 + sign);
  if (sign === 0) return;
  const digits = encodeUtf8(String(sign < 0 ? -unscaled : unscaled));
  const place = digits.length - scale;
  const start = out.size;
  out.size = putWhole(place >> 31, place, out.reserve(5), start);
  out.appendBytes(digits);
  out.appendByte(0);
  if (sign < 0) invert(out.bytes, start, out.size);
}
