import { isNumericToken, type DateMask } from '../masks/date-mask';
import { encodeUtf8 } from '../utf8';

// The numeric kinds come first, so that they can index an array of parts.
export const YEAR = 0;
export const MONTH = 1;
export const DAY_OF_MONTH = 2;
export const HOUR_OF_DAY = 3;
export const MINUTE_OF_HOUR = 4;
export const SECOND = 5;
export const MILLISECOND = 6;
export const FRACTION = 7;
export const OFFSET = 8;
export const LITERAL = 9;

const KIND_LETTERS = 'yMdHmsS';

/** A date mask as one step for each part and each literal byte. */
export interface DateSteps {
  readonly kinds: Uint8Array;
  /** The count of letters, or the literal byte. */
  readonly sizes: Int32Array;
}

/** Null unless the mask has only plain numbers and ISO offsets, each at most once. */
export function dateSteps({ tokens, fractional }: DateMask): DateSteps | null {
  const kinds: number[] = [];
  const sizes: number[] = [];
  for (const token of tokens) {
    if (typeof token === 'string') {
      for (const byte of encodeUtf8(token)) {
        kinds.push(LITERAL);
        sizes.push(byte);
      }
      continue;
    }
    let kind = isNumericToken(token) ? KIND_LETTERS.indexOf(token.letter) : -1;
    if (token.letter === 'X' && token.count > 1) kind = OFFSET;
    if (kind === MILLISECOND && fractional) kind = FRACTION;
    if (kind < 0 || kinds.includes(kind) || token.count > 9) return null;
    kinds.push(kind);
    sizes.push(token.count);
  }
  // Half of a surrogate pair has no bytes of its own.
  if (tokens.some((token) => typeof token === 'string' && /\p{Cs}/u.test(token))) return null;
  return { kinds: Uint8Array.from(kinds), sizes: Int32Array.from(sizes) };
}
