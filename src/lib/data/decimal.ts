import { ValueError } from './errors';
import type { Rounding } from './field';

/** The digits of a quotient that does not end, as in IEEE 754 decimal128. */
export const QUOTIENT_DIGITS = 34;

/** In the order of Java's numbers for them. */
export const NUMBERED_ROUNDINGS: readonly Rounding[] = [
  'up',
  'down',
  'ceiling',
  'floor',
  'half_up',
  'half_down',
  'half_even',
  'unnecessary',
];

// Adding 1 to 1E+999999999 would fill the memory with zeros.
const MAX_SCALE = 100_000;

const SMALL_POWERS = Array.from({ length: 64 }, (_, exponent) => 10n ** BigInt(exponent));

function powerOfTen(exponent: number): bigint {
  return SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/**
 * Whether dropping digits that are not all zero raises the magnitude of what is kept.
 * `againstHalf` is negative, zero or positive as they are less than, just, or more than half a unit.
 */
export function roundsAway(mode: Rounding, negative: boolean, odd: boolean, againstHalf: number): boolean {
  switch (mode) {
    case 'up':
      return true;
    case 'down':
      return false;
    case 'ceiling':
      return !negative;
    case 'floor':
      return negative;
    case 'half_up':
      return againstHalf >= 0;
    case 'half_down':
      return againstHalf > 0;
    case 'half_even':
      return againstHalf > 0 || (againstHalf === 0 && odd);
    case 'unnecessary':
      throw new ValueError("The value needs rounding, but the rounding type is 'unnecessary'");
  }
}

function divideRounding(dividend: bigint, divisor: bigint, mode: Rounding): bigint {
  const quotient = dividend / divisor;
  const rest = dividend - quotient * divisor;
  if (rest === 0n) return quotient;
  const negative = dividend < 0n !== divisor < 0n;
  const againstHalf = Number(2n * magnitude(rest) - magnitude(divisor));
  if (!roundsAway(mode, negative, (quotient & 1n) === 1n, againstHalf)) return quotient;
  return negative ? quotient - 1n : quotient + 1n;
}

/** An exact decimal number: `unscaled` × 10^-`scale`. The scale is kept, so 1.50 is not written as 1.5. */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);

  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {
    checkScale(scale);
  }

  static parse(text: string): Decimal {
    const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
    if (!match) throw new ValueError(`'${text}' is not a number`);
    const [, sign, whole, fraction = '', exponent = '0'] = match;
    return new Decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
  }

  static fromBigInt(value: bigint): Decimal {
    return new Decimal(value, 0);
  }

  /** The shortest decimal that reads back as `value`, so 0.1 is 0.1. */
  static fromNumber(value: number): Decimal {
    if (!Number.isFinite(value)) throw new ValueError(`${value} cannot be a BigNumber`);
    return Decimal.parse(doubleText(value));
  }

  get sign(): number {
    return this.unscaled < 0n ? -1 : this.unscaled > 0n ? 1 : 0;
  }

  /** The number of digits in `unscaled`. */
  get precision(): number {
    return magnitude(this.unscaled).toString().length;
  }

  negate(): Decimal {
    return new Decimal(-this.unscaled, this.scale);
  }

  abs(): Decimal {
    return this.unscaled < 0n ? this.negate() : this;
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unscaledAt(scale) + other.unscaledAt(scale), scale);
  }

  subtract(other: Decimal): Decimal {
    return this.add(other.negate());
  }

  multiply(other: Decimal): Decimal {
    return new Decimal(this.unscaled * other.unscaled, this.scale + other.scale);
  }

  /** The quotient, rounded if it has more than `digits` digits. */
  divide(divisor: Decimal, digits = QUOTIENT_DIGITS, mode: Rounding = 'half_even'): Decimal {
    if (divisor.unscaled === 0n) throw new ValueError('Division by zero');
    const naturalScale = this.scale - divisor.scale;
    const shift = Math.max(0, digits + 1 + divisor.precision - this.precision);
    const dividend = this.unscaled * powerOfTen(shift);
    const quotient = dividend / divisor.unscaled;
    if (quotient * divisor.unscaled === dividend) {
      return new Decimal(quotient, naturalScale + shift).stripZeros(naturalScale).round(digits, mode);
    }
    // A last digit of 1 stands for the remainder, so that rounding sees no false tie.
    const sticky = quotient * 10n + (quotient < 0n ? -1n : 1n);
    return new Decimal(sticky, naturalScale + shift + 1).round(digits, mode);
  }

  /** Has the sign of this number. */
  remainder(divisor: Decimal): Decimal {
    if (divisor.unscaled === 0n) throw new ValueError('Division by zero');
    const scale = Math.max(this.scale, divisor.scale);
    return new Decimal(this.unscaledAt(scale) % divisor.unscaledAt(scale), scale).stripZeros(this.scale);
  }

  /** With `scale` digits after the point. */
  rescale(scale: number, mode: Rounding = 'half_even'): Decimal {
    checkScale(scale);
    if (scale >= this.scale) return new Decimal(this.unscaledAt(scale), scale);
    return new Decimal(divideRounding(this.unscaled, powerOfTen(this.scale - scale), mode), scale);
  }

  /** With at most `digits` significant digits. */
  round(digits: number, mode: Rounding = 'half_even'): Decimal {
    const excess = this.precision - digits;
    // Twice, because 9.99 becomes 10.0, which is a digit longer.
    return excess > 0 ? this.rescale(this.scale - excess, mode).round(digits, mode) : this;
  }

  /** Without trailing zeros, down to `minScale`. Equal numbers then have equal text. */
  stripZeros(minScale = -Infinity): Decimal {
    if (this.unscaled === 0n) return new Decimal(0n, minScale === -Infinity ? 0 : minScale);
    const text = this.unscaled.toString();
    let zeros = 0;
    while (zeros < this.scale - minScale && text[text.length - 1 - zeros] === '0') zeros++;
    return zeros === 0 ? this : new Decimal(this.unscaled / powerOfTen(zeros), this.scale - zeros);
  }

  /** -1, 0 or 1. The scale does not count. */
  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const [a, b] = [this.unscaledAt(scale), other.unscaledAt(scale)];
    return a < b ? -1 : a > b ? 1 : 0;
  }

  toNumber(): number {
    return Number(`${this.unscaled}e${-this.scale}`);
  }

  /** Drops the fraction. */
  toBigInt(): bigint {
    return this.rescale(0, 'down').unscaled;
  }

  /** Never with an exponent. */
  toPlainString(): string {
    if (this.scale <= 0) return this.unscaledAt(0).toString();
    const digits = `${magnitude(this.unscaled)}`.padStart(this.scale + 1, '0');
    return `${this.unscaled < 0n ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  /** As Java writes it. `parse` reads it back with the same scale. */
  toString(): string {
    const digits = magnitude(this.unscaled).toString();
    const exponent = digits.length - 1 - this.scale;
    if (this.scale >= 0 && exponent >= -6) return this.toPlainString();
    const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
    return `${this.unscaled < 0n ? '-' : ''}${mantissa}E${exponent < 0 ? '' : '+'}${exponent}`;
  }

  private unscaledAt(largerScale: number): bigint {
    return largerScale === this.scale ? this.unscaled : this.unscaled * powerOfTen(largerScale - this.scale);
  }
}

function checkScale(scale: number): void {
  if (!(Math.abs(scale) <= MAX_SCALE)) {
    throw new ValueError(`A BigNumber's exponent must be between -${MAX_SCALE} and ${MAX_SCALE}`);
  }
}

/** A double as Java's `Double.toString` writes it: 1.0, 1.0E7, 1.0E-4. */
export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const withPoint = (text: string): string => (text.includes('.') ? text : `${text}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(value));
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}
