import type { Field } from '$lib/data/field';

/** The most that other programs take. */
export const DECIMAL_DIGITS = 38;

/** A decimal column has one scale. A BigNumber that states none is written as text, as Hop writes them all. */
export function decimalScaleOf({ type, length, precision, mask = '' }: Field): number | undefined {
  if (type !== 'BigNumber' || length <= 0 || length > DECIMAL_DIGITS || precision < 0) return undefined;
  const scale = Math.max(precision, /\.([0#]*)/.exec(mask)?.[1].length ?? 0);
  return Math.max(length - precision, 0) + scale <= DECIMAL_DIGITS ? scale : undefined;
}
