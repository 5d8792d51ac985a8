import { intAt, MINUS, ZERO } from './arrays';
import { joinDigits, MAX_EXACT_POWER, powerOfTen } from './digits';

const EACH_BYTE: u64 = u64.MAX_VALUE / 0xff;
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
// One more digit still fits 63 bits.
const LONGEST_START: u64 = 900_000_000_000_000_000;

/**
 * Reads an optional minus, digits and a point as Integers or as doubles, and an empty cell as 0. `point` and
 * `grouping` are -1 for none. Returns false at the first cell that it is not sure of.
 */
export function readNumbers(
  text: usize,
  starts: usize,
  ends: usize,
  count: i32,
  point: i32,
  grouping: i32,
  asIntegers: bool,
  values: usize,
): bool {
  for (let row = 0; row < count; row++) {
    let at = text + intAt(starts, row);
    const end = text + intAt(ends, row);
    const sign = i32(load<u8>(at) == MINUS) & i32(at < end);
    at += sign;
    const size = i32(end - at);

    // The last eight bytes as digits, with zeros before the cell. Lengths vary at random, so nothing branches on them.
    const inCell = ~((u64(-1) >> (size << 2)) >> (size << 2));
    let digits = (load<u64>(end - 8) ^ (EACH_BYTE * ZERO)) & inCell;
    let others = nonDigits(digits);
    let places = 0;
    if (others != 0) {
      places = i32(clz(others) >> 3);
      if (places > 0 && i32(load<u8>(end - 1 - places)) == point) {
        const after = ~(u64(-1) >> (places << 3));
        digits = (digits & after) | ((digits << 8) & ~after);
        others &= others - 1;
      }
    }
    let units = joinDigits(digits);

    if (others != 0 || size > 8) {
      if (u32(load<u8>(end - 1)) - ZERO > 9) return false;
      units = 0;
      places = 0;
      for (; at < end; at++) {
        const byte = i32(load<u8>(at));
        if (u32(byte - ZERO) <= 9 && units < LONGEST_START) units = units * 10 + u64(byte - ZERO);
        else if (places > 0) return false;
        else if (byte == point) places = i32(end - at - 1);
        else if (byte != grouping) return false;
      }
    }

    if (size < sign) return false;
    if (asIntegers) {
      if (places > 0) return false;
      store<u64>(values + (row << 3), (units ^ -u64(sign)) + sign);
    } else {
      if (units > MAX_SAFE_INTEGER || places > MAX_EXACT_POWER) return false;
      // Both are exact, so the one division rounds correctly.
      const magnitude = f64(i64(units)) / powerOfTen(places);
      store<u64>(values + (row << 3), reinterpret<u64>(magnitude) | (u64(sign) << 63));
    }
  }
  return true;
}

/** The top bit of each byte that is past 9. */
function nonDigits(digits: u64): u64 {
  return (((digits & (EACH_BYTE * 0x7f)) + EACH_BYTE * 0x76) | digits) & (EACH_BYTE * 0x80);
}
