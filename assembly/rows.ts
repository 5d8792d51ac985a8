// Choosing rows and taking them. In a list of rows, -1 stands for a null.
import { intAt, isNull, setInt } from './arrays';

/** Orders doubles as Java does, with -0 before 0 and NaN last. */
function rankAt(values: usize, row: i32, areIntegers: bool): i64 {
  const bits = load<i64>(values + (row << 3));
  if (areIntegers) return bits;
  return isNaN(reinterpret<f64>(bits)) ? i64.MAX_VALUE : bits ^ ((bits >> 63) >>> 1);
}

/**
 * Flags each row by `outcomes`, which has a bit each for less, equal and greater. A null is the least, and
 * `nullOutcomes` holds where it is on the left. With a `step` of 0, the right side is one value.
 */
export function testOrder(
  left: usize,
  leftValidity: usize,
  right: usize,
  rightValidity: usize,
  step: i32,
  count: i32,
  areIntegers: bool,
  outcomes: i32,
  nullOutcomes: i32,
  flags: usize,
): void {
  for (let row = 0; row < count; row++) {
    const a = rankAt(left, row, areIntegers);
    const b = rankAt(right, row * step, areIntegers);
    const isRightNull = isNull(rightValidity, row * step);
    const ofValue = outcomes >> select(2, i32(a >= b) + i32(a > b), isRightNull);
    store<u8>(flags + row, select(nullOutcomes >> i32(isRightNull), ofValue, isNull(leftValidity, row)) & 1);
  }
}

/** Lists the rows whose flag is `wanted`, and returns their number. */
export function listFlagged(flags: usize, count: i32, wanted: i32, rows: usize): i32 {
  let found = 0;
  for (let row = 0; row < count; row++) {
    setInt(rows, found, row);
    found += i32(i32(load<u8>(flags + row)) == wanted);
  }
  return found;
}

/** Takes values of eight bytes. */
export function takeValues(values: usize, rows: usize, count: i32, to: usize): void {
  store<u64>(values - 8, 0);
  for (let index = 0; index < count; index++)
    store<u64>(to + (index << 3), load<u64>(values + (intAt(rows, index) << 3)));
}

/** Gives the range of each row's text. */
export function takeRanges(offsets: usize, rows: usize, count: i32, starts: usize, ends: usize): void {
  setInt(offsets, -1, intAt(offsets, 0));
  for (let index = 0; index < count; index++) {
    setInt(starts, index, intAt(offsets, intAt(rows, index)));
    setInt(ends, index, intAt(offsets, intAt(rows, index) + 1));
  }
}

/** Returns whether any of the rows is null. */
export function takeValidity(validity: usize, rows: usize, count: i32, to: usize): bool {
  if (validity != 0) store<u8>(validity - 1, 0);
  let anyNull = 0;
  for (let first = 0; first < count; first += 8) {
    const some = rows + (first << 2);
    let nulls = i32x4.bitmask(v128.load(some)) | (i32x4.bitmask(v128.load(some, 16)) << 4);
    const size = min(count - first, 8);
    if (validity != 0)
      for (let bit = 0; bit < size; bit++) nulls |= i32(isNull(validity, intAt(some, bit))) << bit;
    nulls &= (1 << size) - 1;
    store<u8>(to + (first >> 3), ~nulls);
    anyNull |= nulls;
  }
  return anyNull != 0;
}
