export const ZERO = 0x30;
export const MINUS = 0x2d;
export const PLUS = 0x2b;
export const COLON = 0x3a;
export const LETTER_Z = 0x5a;

/** Up to 10^22, the last that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Writes the last `width` digits of a 31-bit number, and returns the position after them. */
export function putDigits(bytes: Uint8Array, at: number, value: number, width: number): number {
  for (let place = at + width - 1; place >= at; place--) {
    const rest = (value / 10) | 0;
    bytes[place] = ZERO + value - rest * 10;
    value = rest;
  }
  return at + width;
}

export function putBytes(bytes: Uint8Array, at: number, source: Uint8Array): number {
  for (let index = 0; index < source.length; index++) bytes[at + index] = source[index];
  return at + source.length;
}
