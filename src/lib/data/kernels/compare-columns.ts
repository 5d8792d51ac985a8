import { valueAt } from '../cells';
import { isNull, type BytesColumn, type Column } from '../column';
import { compareDoubles, valueComparator } from '../compare';
import type { Field } from '../field';
import { valueOptions } from '../value-options';
import { trimColumn } from './ranges';

/** 1 for each null row. With `isText`, empty strings count as `isNullValue` says. */
export function nullFlags(column: Column, isText: boolean): Uint8Array {
  const flags = new Uint8Array(column.length);
  if (column.validity !== null) {
    for (let row = 0; row < flags.length; row++) if (isNull(column, row)) flags[row] = 1;
  }
  if (isText && !valueOptions().emptyDiffersFromNull) {
    const { offsets } = column as BytesColumn;
    for (let row = 0; row < flags.length; row++) if (offsets[row] === offsets[row + 1]) flags[row] = 1;
  }
  return flags;
}

// In UTF-16, characters past U+FFFF come before those from U+E000, whose UTF-8 starts with 0xEE or 0xEF.
function utf16Rank(byte: number): number {
  return byte === 0xee || byte === 0xef ? byte + 0x10 : byte;
}

function compareTexts(left: BytesColumn, right: BytesColumn, step: number, orders: Int8Array): void {
  const [a, b] = [left.values, right.values];
  for (let row = 0; row < orders.length; row++) {
    let at = left.offsets[row];
    let otherAt = right.offsets[row * step];
    const end = left.offsets[row + 1];
    const otherEnd = right.offsets[row * step + 1];
    while (at < end && otherAt < otherEnd && a[at] === b[otherAt]) {
      at++;
      otherAt++;
    }
    const differ = at < end && otherAt < otherEnd;
    orders[row] = Math.sign(
      differ ? utf16Rank(a[at]) - utf16Rank(b[otherAt]) : end - at - (otherEnd - otherAt),
    );
  }
}

function compareIntegers(a: Int32Array, b: Int32Array, step: number, orders: Int8Array): void {
  for (let row = 0; row < orders.length; row++) {
    const other = 2 * row * step;
    orders[row] = Math.sign(a[2 * row + 1] - b[other + 1] || (a[2 * row] >>> 0) - (b[other] >>> 0));
  }
}

/**
 * `valueComparator` for two columns of `field`: -1, 0 or 1 for each row.
 * If `right` has only one row, every row is compared with it.
 */
export function compareColumns(left: Column, right: Column, field: Field): Int8Array {
  const orders = new Int8Array(left.length);
  const step = right.length === 1 ? 0 : 1;
  if (left.layout === 'int64') {
    compareIntegers(left.values, right.values as Int32Array, step, orders);
  } else if (left.layout === 'float64') {
    const [a, b] = [left.values, right.values as Float64Array];
    for (let row = 0; row < orders.length; row++) orders[row] = compareDoubles(a[row], b[row * step]);
  } else if (field.type === 'String' && !field.ignoreCase && field.collatorStrength === undefined) {
    const [a, b] = [left, right].map((column) => trimColumn(column as BytesColumn, field.trim));
    compareTexts(a, b, step, orders);
  } else {
    const compare = valueComparator(field, field, field);
    return orders.map((_, row) =>
      compare(valueAt(left, field.type, row), valueAt(right, field.type, row * step)),
    );
  }
  const [leftNulls, rightNulls] = [left, right].map((column) => nullFlags(column, field.type === 'String'));
  for (let row = 0; row < orders.length; row++) {
    if (leftNulls[row] | rightNulls[row * step]) orders[row] = rightNulls[row * step] - leftNulls[row];
  }
  return orders;
}
