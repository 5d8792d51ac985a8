import { intAt, isNull, MINUS, setInt, ZERO } from './arrays';
import { powerOfTen, spreadDigits } from './digits';

/** The parts of a mask. The symbols are one byte each. */
const MIN_WHOLE = 0;
const MIN_FRACTION = 1;
const MAX_FRACTION = 2;
const POINT = 3;
const GROUP_SIZE = 4;
const GROUPING = 5;
/** Where a value half-way between two goes: 0 to the even one, 1 away from zero. */
const HALF_UP = 6;

// Every decimal of up to 15 digits has a double of its own.
const EXACT_DIGITS = 15;
const EXACT_LIMIT: f64 = 1e15;
const PRINTED_LIMIT: u64 = 10_000_000_000_000_000;
const SPLITTER = f64((1 << 27) + 1);

/** Prints Integers or doubles. Returns the size written, or -1 at the first value that it is not sure of. */
export function printNumbers(
  values: usize,
  validity: usize,
  count: i32,
  areIntegers: bool,
  mask: usize,
  offsets: usize,
  to: usize,
): i32 {
  const maxFraction = intAt(mask, MAX_FRACTION);
  let at = to;
  setInt(offsets, 0, 0);
  for (let row = 0; row < count; row++) {
    if (!isNull(validity, row)) {
      const bits = load<i64>(values + (row << 3));
      let units = abs(bits);
      let places = 0;
      if (!areIntegers) {
        const size = abs(reinterpret<f64>(bits));
        places = min(maxFraction, EXACT_DIGITS);
        while (places > 0 && size * powerOfTen(places) >= EXACT_LIMIT) places--;
        units = roundedUnits(size, powerOfTen(places), intAt(mask, HALF_UP) != 0);
        if (places < maxFraction && f64(units) / powerOfTen(places) != size) return -1;
      }
      if (u64(units) >= PRINTED_LIMIT) return -1;
      store<u8>(at, MINUS);
      at = putUnits(units, places, mask, at + usize(bits < 0));
    }
    setInt(offsets, row + 1, i32(at - to));
  }
  return i32(at - to);
}

/** The whole number nearest to the exact product, or -1 if that is too large. */
function roundedUnits(size: f64, unit: f64, halfUp: bool): i64 {
  const scaled = size * unit;
  if (!(scaled < EXACT_LIMIT)) return -1;
  const even = nearest(scaled);
  if (abs(even - scaled) != 0.5) return i64(even);
  const error = productError(size, unit);
  return i64(error < 0 ? scaled - 0.5 : error > 0 || halfUp ? scaled + 0.5 : even);
}

/** What the rounded product of two doubles lacks (Dekker, 1971). */
function productError(a: f64, b: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Writes `units` × 10^-`places`, and returns the address after it. */
function putUnits(units: u64, places: i32, mask: usize, start: usize): usize {
  let digits = i64x2.replace_lane(i64x2.splat(0), 1, spreadDigits(u32(units % 100_000_000)));
  if (units >= 100_000_000) digits = i64x2.replace_lane(digits, 0, spreadDigits(u32(units / 100_000_000)));
  const nonZero = i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0)));
  const pointAt = 16 - places;
  const fraction = max(32 - clz(nonZero) - pointAt, intAt(mask, MIN_FRACTION));
  let whole = max(max(pointAt - ctz(nonZero), intAt(mask, MIN_WHOLE)), i32(fraction == 0));
  let at = start;
  const groupSize = intAt(mask, GROUP_SIZE);
  while (groupSize > 0 && whole > groupSize) {
    const group = ((whole - 1) % groupSize) + 1;
    putDigits(digits, pointAt - whole, at);
    store<u8>(at + group, intAt(mask, GROUPING));
    at += group + 1;
    whole -= group;
  }
  putDigits(digits, pointAt - whole, at);
  at += whole;
  if (fraction == 0) return at;
  store<u8>(at, intAt(mask, POINT));
  putDigits(digits, pointAt, at + 1);
  return at + 1 + fraction;
}

/** Writes 16 digits from `first` on. A swizzle gives zeros for those before and after the ones that there are. */
function putDigits(digits: v128, first: i32, at: usize): void {
  const lanes = i8x16.add(
    i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
    i8x16.splat(i8(first)),
  );
  v128.store(at, v128.or(i8x16.swizzle(digits, lanes), i8x16.splat(ZERO)));
}
