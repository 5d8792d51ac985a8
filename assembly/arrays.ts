export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;
export const MINUS: u8 = 0x2d;
export const ZERO: u8 = 0x30;

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + (index << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + (index << 2), value);
}

/** `validity` is 0 where no row is null. */
export function isNull(validity: usize, row: i32): bool {
  return validity != 0 && (load<u8>(validity + (row >> 3)) & (1 << (row & 7))) == 0;
}

/** Returns the address after the copy, and spoils up to 32 bytes from there on. Most cells need no branch. */
export function copyCell(from: usize, size: i32, to: usize): usize {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let done = 32; done < size; done += 16) v128.store(to + done, v128.load(from + done));
  return to + size;
}

/** A bit for each of the 16 bytes that is CR, LF, or in the lanes of `one` or `other`. */
export function findSpecial(bytes: v128, one: v128, other: v128): i32 {
  const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(LF)), i8x16.eq(bytes, i8x16.splat(CR)));
  return i8x16.bitmask(v128.or(breaks, v128.or(i8x16.eq(bytes, one), i8x16.eq(bytes, other))));
}
