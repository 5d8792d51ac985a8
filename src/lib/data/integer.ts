export const MAX_INTEGER = 2n ** 63n - 1n;
export const MIN_INTEGER = -(2n ** 63n);

/** Keeps the low 64 bits, as Java's arithmetic does. */
export function wrapInteger(value: bigint): bigint {
  return BigInt.asIntN(64, value);
}

/** Java's cast from double to long: drops the fraction, stops at the limits, and takes NaN as 0. */
export function truncateToInteger(value: number): bigint {
  if (Number.isNaN(value)) return 0n;
  if (value >= 2 ** 63) return MAX_INTEGER;
  return value <= -(2 ** 63) ? MIN_INTEGER : BigInt(Math.trunc(value));
}

/** Halves go up, so -2.5 is -2. */
export function roundToInteger(value: number): bigint {
  return truncateToInteger(Math.round(value));
}
