import { Decimal, roundsAway } from '../decimal';
import type { NumberMask } from './number-mask';

/** The number 0.`digits` × 10^`point`. `digits` has no zero at either end, and is empty for 0. */
interface Digits {
  readonly negative: boolean;
  readonly digits: string;
  readonly point: number;
  /** The double that the digits only approximate. It settles what looks like a tie. */
  readonly double?: number;
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** Java prints a double of this size from its exact value, less the digits that it cannot hold. */
function significantPart(whole: bigint): bigint {
  const bits = (whole < 0n ? -whole : whole).toString(2).length;
  const dropped = bits > 55 ? `${2 ** (bits - 55)}`.length - 1 : 0;
  return Decimal.fromBigInt(whole).rescale(-dropped, 'half_up').toBigInt();
}

function digitsOfDouble(value: number): Digits {
  const double = Math.abs(value);
  if (double >= 2 ** 53 && double < 2 ** 63) return digitsOfDecimal(significantPart(BigInt(value)), 0);
  const [mantissa, exponent] = double.toExponential().split('e');
  const digits = double === 0 ? '' : mantissa.replace('.', '');
  return { negative: value < 0 || Object.is(value, -0), digits, point: Number(exponent) + 1, double };
}

function digitsOfDecimal(unscaled: bigint, scale: number): Digits {
  const text = (unscaled < 0n ? -unscaled : unscaled).toString();
  return { negative: unscaled < 0n, digits: withoutTrailingZeros(text), point: text.length - scale };
}

function compareDroppedWithHalf({ digits, double }: Digits, kept: number): number {
  const dropped = digits.slice(kept);
  if (dropped !== '5') return dropped > '5' ? 1 : -1;
  if (double === undefined) return 0;
  // Java sees no tie in a whole double: 65 as 0E0 is 7E1.
  if (Number.isSafeInteger(double)) return 1;
  const exact = withoutTrailingZeros(double.toExponential(60).split('e')[0].replace('.', ''));
  return exact === digits ? 0 : exact > digits ? 1 : -1;
}

function keepDigits(number: Digits, kept: number, { rounding }: NumberMask): Digits {
  const { negative, digits, point } = number;
  // Java takes what is below a tenth of the last place as 0, even when rounding up.
  if (digits === '' || kept < 0) return { negative, digits: '', point: 0 };
  if (kept >= digits.length) return number;
  const head = digits.slice(0, kept);
  const odd = Number(head.at(-1)) % 2 === 1;
  if (!roundsAway(rounding, negative, odd, compareDroppedWithHalf(number, kept))) {
    return { negative, digits: withoutTrailingZeros(head), point: head === '' ? 0 : point };
  }
  const raised = (BigInt(head) + 1n).toString();
  return { negative, digits: withoutTrailingZeros(raised), point: point - kept + raised.length };
}

function group(whole: string, { groupSize, grouping }: NumberMask): string {
  if (groupSize === 0) return whole;
  let text = whole.slice(0, whole.length % groupSize || groupSize);
  for (let at = text.length; at < whole.length; at += groupSize) {
    text += grouping + whole.slice(at, at + groupSize);
  }
  return text;
}

function joinAtPoint(whole: string, fraction: string, mask: NumberMask): string {
  return fraction !== '' || mask.alwaysShowsPoint ? whole + mask.decimal + fraction : whole;
}

function fixedText(number: Digits, mask: NumberMask): string {
  const { digits, point } = keepDigits(number, number.point + mask.maxFraction, mask);
  const whole = (point > 0 ? digits.slice(0, point).padEnd(point, '0') : '').padStart(mask.minWhole, '0');
  const fraction = (point < 0 ? '0'.repeat(-point) + digits : digits.slice(point)).padEnd(
    mask.minFraction,
    '0',
  );
  return joinAtPoint(whole === '' && fraction === '' ? '0' : group(whole, mask), fraction, mask);
}

function scientificText(number: Digits, mask: NumberMask): string {
  const { minWhole, maxWhole } = mask;
  const { digits, point } = keepDigits(number, maxWhole + mask.maxFraction, mask);
  // With optional whole digits, as in ##0.#E0, the exponent is a multiple of their count.
  const engineering = maxWhole > 1 && maxWhole > minWhole;
  let wholeCount = engineering ? 1 : minWhole;
  if (engineering && digits !== '') wholeCount = point - Math.floor((point - 1) / maxWhole) * maxWhole;
  const exponent = digits === '' ? 0 : point - wholeCount;
  const shown = digits.padEnd(Math.max(wholeCount, minWhole + mask.minFraction), '0');
  const mantissa = joinAtPoint(shown.slice(0, wholeCount), shown.slice(wholeCount), mask);
  return `${mantissa}E${exponent < 0 ? '-' : ''}${`${Math.abs(exponent)}`.padStart(mask.exponentDigits, '0')}`;
}

function enclose(text: string, negative: boolean, mask: NumberMask): string {
  const { prefix, suffix } = negative ? mask.negative : mask.positive;
  return prefix + text + suffix;
}

export function formatNumber(value: number | bigint | Decimal, mask: NumberMask): string {
  let number: Digits;
  if (typeof value === 'number') {
    const scaled = value * 10 ** mask.shift;
    if (Number.isNaN(scaled)) return 'NaN';
    if (!Number.isFinite(scaled)) return enclose('∞', scaled < 0, mask);
    number = digitsOfDouble(scaled);
  } else if (typeof value === 'bigint') {
    number = digitsOfDecimal(value, -mask.shift);
  } else {
    number = digitsOfDecimal(value.unscaled, value.scale - mask.shift);
  }
  const text = mask.exponentDigits > 0 ? scientificText(number, mask) : fixedText(number, mask);
  return enclose(text, number.negative, mask);
}
