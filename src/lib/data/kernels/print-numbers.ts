import type { BytesBuilder } from '../bytes-builder';
import { int64AsNumber, isNull, type FixedColumn } from '../column';
import { roundsAway } from '../decimal';
import { hasOnlyMinus, type NumberMask } from '../masks/number-mask';
import { encodeUtf8 } from '../utf8';
import { MINUS, POWERS_OF_TEN, putBytes, putDigits, ZERO } from './digits';

/** Appends the rows that it is sure of, and calls `leave` to append each of the others. */
export type PrintKernel = (column: FixedColumn, out: BytesBuilder, leave: (row: number) => void) => void;

// Every decimal of up to 15 digits has a double of its own.
const EXACT_DIGITS = 15;
const EXACT_LIMIT = 10 ** EXACT_DIGITS;
const MAX_DIGITS = 16;
const SPLITTER = 2 ** 27 + 1;

/** What the rounded product of two doubles lacks (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const [aLow, bLow] = [a - aHigh, b - bHigh];
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

class NumberPrinter {
  private readonly prefixes: Uint8Array[];
  private readonly suffixes: Uint8Array[];
  private readonly point: Uint8Array;
  private readonly grouping: Uint8Array;
  private readonly maxBytes: number;
  /** Nothing but a minus sign, digits and a point of one byte. */
  private readonly plain: boolean;
  private readonly digits = new Uint8Array(MAX_DIGITS + 1);

  constructor(private readonly mask: NumberMask) {
    const forms = [mask.positive, mask.negative];
    this.prefixes = forms.map(({ prefix }) => encodeUtf8(prefix));
    this.suffixes = forms.map(({ suffix }) => encodeUtf8(suffix));
    this.point = encodeUtf8(mask.decimal);
    this.grouping = encodeUtf8(mask.grouping);
    this.plain =
      hasOnlyMinus(mask) && mask.groupSize === 0 && this.point.length === 1 && !mask.alwaysShowsPoint;
    const affixBytes = [...this.prefixes, ...this.suffixes].reduce((sum, { length }) => sum + length, 0);
    this.maxBytes = affixBytes + 4 * (MAX_DIGITS + mask.minWhole + mask.minFraction + 1);
  }

  printIntegers(column: FixedColumn, out: BytesBuilder, leave: (row: number) => void): void {
    const words = column.values as Int32Array;
    for (let row = 0; row < column.length; row++) {
      const value = int64AsNumber(words, row);
      if (isNull(column, row)) out.pushNull();
      else if (Number.isSafeInteger(value)) this.put(out, value < 0 ? 1 : 0, Math.abs(value), 0);
      else leave(row);
    }
  }

  printDoubles(column: FixedColumn, out: BytesBuilder, leave: (row: number) => void): void {
    const values = column.values as Float64Array;
    const { maxFraction, rounding } = this.mask;
    const toNearest = rounding.startsWith('half');
    for (let row = 0; row < column.length; row++) {
      if (isNull(column, row)) {
        out.pushNull();
        continue;
      }
      const value = values[row];
      const sign = value < 0 || (value === 0 && 1 / value < 0) ? 1 : 0;
      const size = Math.abs(value);
      // Most numbers are short, and need none of a long mask's optional places.
      const cents = Math.round(size * 100);
      if (maxFraction > 2 && cents < EXACT_LIMIT && cents / 100 === size) {
        this.put(out, sign, cents, 2);
        continue;
      }
      let places = Math.min(maxFraction, EXACT_DIGITS);
      while (places > 0 && size * POWERS_OF_TEN[places] >= EXACT_LIMIT) places--;
      const unit = POWERS_OF_TEN[places];
      const scaled = size * unit;
      let units = Math.floor(scaled + 0.5);
      if (!(scaled < EXACT_LIMIT)) {
        leave(row);
      } else if (toNearest && places === maxFraction) {
        if (units - scaled >= 0.5) {
          const againstHalf = scaled - (units - 0.5) || productError(size, unit);
          if (!roundsAway(rounding, sign === 1, units % 2 === 0, againstHalf)) units--;
        }
        this.put(out, sign, units, places);
      } else if (units / unit === size) {
        this.put(out, sign, units, places);
      } else {
        leave(row);
      }
    }
  }

  /** Appends `units` × 10^-`places` as a row. `sign` is 1 for negative. */
  private put(out: BytesBuilder, sign: number, units: number, places: number): void {
    if (this.plain && units < 2 ** 30 && places >= this.mask.minFraction)
      this.putSmall(out, sign, units | 0, places);
    else this.putAny(out, sign, units, places);
  }

  private putSmall(out: BytesBuilder, sign: number, units: number, places: number): void {
    const { minWhole, minFraction } = this.mask;
    for (; places > minFraction && units % 10 === 0; places--) units = (units / 10) | 0;
    let count = Math.max(places + minWhole, 1);
    while (count < 10 && units >= POWERS_OF_TEN[count]) count++;
    const bytes = out.reserve(this.maxBytes);
    bytes[out.size] = MINUS;
    let at = (out.size += sign + count + (places > 0 ? 1 : 0));
    for (let place = 1; place <= count; place++) {
      const tens = (units / 10) | 0;
      bytes[--at] = ZERO + units - tens * 10;
      units = tens;
      if (place === places) bytes[--at] = this.point[0];
    }
    out.endRow();
  }

  private putAny(out: BytesBuilder, sign: number, units: number, places: number): void {
    const { digits } = this;
    const { minWhole, minFraction, groupSize, alwaysShowsPoint } = this.mask;
    let first = digits.length;
    let rest = units | 0;
    if (units >= 1e9) {
      rest = (units / 1e9) | 0;
      first -= 9;
      putDigits(digits, first, (units - rest * 1e9) | 0, 9);
    }
    while (rest > 0) {
      const tens = (rest / 10) | 0;
      digits[--first] = ZERO + rest - tens * 10;
      rest = tens;
    }
    const pointAt = digits.length - places;
    while (first > pointAt) digits[--first] = ZERO;
    let last = digits.length;
    while (last > pointAt && digits[last - 1] === ZERO) last--;
    const fractionCount = Math.max(last - pointAt, minFraction);

    const bytes = out.reserve(this.maxBytes);
    let at = putBytes(bytes, out.size, this.prefixes[sign]);
    for (let left = Math.max(pointAt - first, minWhole, fractionCount === 0 ? 1 : 0); left > 0; left--) {
      bytes[at++] = pointAt - left < first ? ZERO : digits[pointAt - left];
      if (groupSize > 0 && left > 1 && (left - 1) % groupSize === 0) at = putBytes(bytes, at, this.grouping);
    }
    if (fractionCount > 0 || alwaysShowsPoint) at = putBytes(bytes, at, this.point);
    for (let index = pointAt; index < pointAt + fractionCount; index++) {
      bytes[at++] = index < last ? digits[index] : ZERO;
    }
    out.size = putBytes(bytes, at, this.suffixes[sign]);
    out.endRow();
  }
}

/** Null for a mask that only the general code can print. */
export function numberPrintKernel(mask: NumberMask): PrintKernel | null {
  if (mask.exponentDigits > 0 || mask.shift > 0) return null;
  const printer = new NumberPrinter(mask);
  return (column, out, leave) =>
    column.layout === 'int64'
      ? printer.printIntegers(column, out, leave)
      : printer.printDoubles(column, out, leave);
}
