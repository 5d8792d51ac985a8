import { Decimal } from '../decimal';
import { MAX_INTEGER, MIN_INTEGER, truncateToInteger } from '../integer';
import { digitValue } from './digits';
import type { Affixes, NumberMask } from './number-mask';

/** What a mask found at the start of a text: `digits` × 10^`exponent`, before any percent sign counts. */
export interface ScannedNumber {
  readonly negative: boolean;
  /** Decimal digits, 'Infinity' or 'NaN'. */
  readonly digits: string;
  readonly exponent: number;
  /** Where the number and its suffix end. */
  readonly end: number;
}

type Unsigned = Omit<ScannedNumber, 'negative'>;

function scanDigits(text: string, start: number, mask: NumberMask): Unsigned | null {
  if (text[start] === '∞') return { digits: 'Infinity', exponent: 0, end: start + 1 };
  let digits = '';
  let exponent = 0;
  let pastPoint = false;
  // A grouping symbol counts only if a digit follows.
  let danglingGroup = -1;
  let at = start;
  for (; at < text.length; at++) {
    const digit = digitValue(text.charCodeAt(at));
    if (digit >= 0) {
      digits += digit;
      if (pastPoint) exponent--;
      danglingGroup = -1;
    } else if (text[at] === mask.decimal) {
      if (pastPoint) break;
      pastPoint = true;
    } else if (text[at] === mask.grouping && mask.groupSize > 0 && !pastPoint) {
      danglingGroup = at;
    } else {
      const power = text[at] === 'E' ? /^-?\d+/.exec(text.slice(at + 1)) : null;
      if (power) {
        exponent += Math.max(-1e9, Math.min(Number(power[0]), 1e9));
        at += 1 + power[0].length;
      }
      break;
    }
  }
  return digits === '' ? null : { digits, exponent, end: danglingGroup < 0 ? at : danglingGroup };
}

/** Of the forms whose prefix or suffix is at `at`, those with the longest. */
function longestMatches(forms: Affixes[], part: keyof Affixes, text: string, at: number): Affixes[] {
  const found = forms.filter((form) => text.startsWith(form[part], at));
  return found.filter((form) => found.every((other) => other[part].length <= form[part].length));
}

export function scanNumber(text: string, mask: NumberMask): ScannedNumber | null {
  if (text.startsWith('NaN')) return { negative: false, digits: 'NaN', exponent: 0, end: 3 };
  const begun = longestMatches([mask.positive, mask.negative], 'prefix', text, 0);
  const unsigned = begun.length > 0 ? scanDigits(text, begun[0].prefix.length, mask) : null;
  if (!unsigned) return null;
  const ended = longestMatches(begun, 'suffix', text, unsigned.end);
  if (ended.length !== 1) return null;
  const { digits, exponent, end } = unsigned;
  return { negative: ended[0] === mask.negative, digits, exponent, end: end + ended[0].suffix.length };
}

function isFinite({ digits }: ScannedNumber): boolean {
  return digits !== 'NaN' && digits !== 'Infinity';
}

export function scannedDouble(number: ScannedNumber, mask: NumberMask): number {
  const size = Number(isFinite(number) ? `${number.digits}e${number.exponent}` : number.digits);
  return (number.negative ? -size : size) / 10 ** mask.shift;
}

/** A whole number within 64 bits is exact. Any other goes by way of a double, as in Java. */
export function scannedInteger(number: ScannedNumber, mask: NumberMask): bigint {
  const decimal = Math.abs(number.exponent) < 1000 ? scannedDecimal(number, mask)?.stripZeros(0) : null;
  if (decimal && decimal.scale <= 0) {
    const whole = decimal.toBigInt();
    if (whole >= MIN_INTEGER && whole <= MAX_INTEGER) return whole;
  }
  return truncateToInteger(scannedDouble(number, mask));
}

/** Null for NaN and infinity. */
export function scannedDecimal(number: ScannedNumber, mask: NumberMask): Decimal | null {
  if (!isFinite(number)) return null;
  const scale = 0 - number.exponent;
  const decimal = new Decimal(BigInt((number.negative ? '-' : '') + number.digits), scale + mask.shift);
  return mask.shift > 0 ? decimal.stripZeros(scale) : decimal;
}
