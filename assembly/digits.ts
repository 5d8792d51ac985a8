/** Up to 10^22, the last that a double holds exactly. */
export const MAX_EXACT_POWER = 22;

const EVEN_BYTES: u64 = u64.MAX_VALUE / 0x101;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);

export function powerOfTen(exponent: i32): f64 {
  return load<f64>(POWERS_OF_TEN + (exponent << 3));
}

/** The eight digits of a number under 10^8, a byte each, the first lowest. Each step halves every lane at once. */
export function spreadDigits(value: u32): u64 {
  const fours = u64(value / 10_000) | (u64(value % 10_000) << 32);
  const hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
  return tens | ((twos - tens * 10) << 8);
}

/** The reverse of `spreadDigits`. */
export function joinDigits(digits: u64): u64 {
  const twos = (digits * 10 + (digits >> 8)) & EVEN_BYTES;
  const fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
  return (fours * 10_000 + (fours >> 32)) & 0xffff_ffff;
}
