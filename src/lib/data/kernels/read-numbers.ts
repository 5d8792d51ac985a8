import { hasOnlyMinus, type NumberMask } from '../masks/number-mask';
import { encodeUtf8 } from '../utf8';
import { MINUS, POWERS_OF_TEN, ZERO } from './digits';
import { bytesAt, type Ranges, type ReadKernel } from './ranges';

const NO_BYTE = -1;
const WORD = 2 ** 32;
const SAFELY_WITHIN_64_BITS = 9.2e18;

class NumberReader {
  private readonly point: number;
  private readonly grouping: number;
  private readonly plain: boolean;
  /** The positive and the negative form, with the longer prefix first. */
  private readonly forms: { prefix: Uint8Array; suffix: Uint8Array; negative: boolean }[];

  constructor(mask: NumberMask) {
    const { positive, negative } = mask;
    const asciiCode = (symbol: string): number => (symbol < '\x80' ? symbol.charCodeAt(0) : NO_BYTE);
    this.point = asciiCode(mask.decimal);
    this.grouping = mask.groupSize > 0 ? asciiCode(mask.grouping) : NO_BYTE;
    this.plain = hasOnlyMinus(mask);
    this.forms = [positive, negative]
      .map((form) => ({
        prefix: encodeUtf8(form.prefix),
        suffix: encodeUtf8(form.suffix),
        negative: form === negative,
      }))
      .sort((a, b) => b.prefix.length - a.prefix.length);
  }

  /** Fills `words` for an Integer, or else `doubles`. */
  read(
    ranges: Ranges,
    words: Int32Array | null,
    doubles: Float64Array | null,
    leave: (row: number) => void,
  ): void {
    const { bytes, starts, ends, count } = ranges;
    const { point, grouping, plain, forms } = this;
    for (let row = 0; row < count; row++) {
      let at = starts[row];
      let end = ends[row];
      let negative: boolean;
      if (plain) {
        negative = at < end && bytes[at] === MINUS;
        if (negative) at++;
      } else {
        const form = bytesAt(bytes, at, end, forms[0].prefix) ? forms[0] : forms[1];
        const suffixAt = Math.max(at, end - form.suffix.length);
        const fits = bytesAt(bytes, at, end, form.prefix) && bytesAt(bytes, suffixAt, end, form.suffix);
        negative = form.negative;
        at += form.prefix.length;
        end = fits ? suffixAt : at;
      }

      let size = 0;
      // The low word stays exact after `size` has run out of bits.
      let low = 0;
      let pointAt = -1;
      let endsInDigit = false;
      for (; at < end; at++) {
        const digit = bytes[at] - ZERO;
        endsInDigit = digit >>> 0 < 10;
        if (endsInDigit) {
          size = size * 10 + digit;
          low = (Math.imul(low, 10) + digit) | 0;
        } else if (pointAt >= 0) break;
        else if (bytes[at] === point) pointAt = at;
        else if (bytes[at] !== grouping) break;
      }

      const places = pointAt < 0 ? 0 : end - pointAt - 1;
      if (!endsInDigit) {
        leave(row);
      } else if (words !== null && places === 0 && size < SAFELY_WITHIN_64_BITS) {
        if (negative) low = -low | 0;
        words[2 * row] = low;
        words[2 * row + 1] = Math.round(((negative ? -size : size) - (low >>> 0)) / WORD);
      } else if (doubles !== null && size <= Number.MAX_SAFE_INTEGER && places < POWERS_OF_TEN.length) {
        // Both are exact, so the one division rounds correctly.
        doubles[row] = (negative ? -size : size) / POWERS_OF_TEN[places];
      } else {
        leave(row);
      }
    }
  }
}

/** Null for a mask that only the general code can read. */
export function numberReadKernel(mask: NumberMask): ReadKernel | null {
  const { positive, negative, decimal, grouping } = mask;
  const blendsIn = (suffix: string): boolean =>
    /^[\p{Nd}E]/u.test(suffix) || [decimal, grouping].includes(suffix[0]);
  const unclear =
    positive.prefix === negative.prefix ||
    /[\dE]/.test(decimal + grouping) ||
    [positive, negative].some(({ prefix, suffix }) => prefix.startsWith('N') || blendsIn(suffix));
  if (unclear || mask.shift > 0) return null;
  const reader = new NumberReader(mask);
  return (ranges, column, leave) =>
    column.layout === 'int64'
      ? reader.read(ranges, column.values, null, leave)
      : reader.read(ranges, null, column.values as Float64Array, leave);
}
