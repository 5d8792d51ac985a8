// Enclosing cells for a delimited file whose separator and enclosure are one byte each.
import { copyCell, findSpecial, intAt, setInt } from './arrays';

function holdsSpecial(start: usize, size: i32, separators: v128, enclosures: v128): bool {
  let at = start;
  let left = size;
  for (; left > 32; left -= 16, at += 16)
    if (findSpecial(v128.load(at), separators, enclosures) != 0) return true;
  const low = findSpecial(v128.load(at), separators, enclosures);
  const high = findSpecial(v128.load(at, 16), separators, enclosures);
  return (u64(u32(low | (high << 16))) & ((u64(1) << left) - 1)) != 0;
}

/** Whether the bytes hold a line break or one of two others. */
export function holdsAny(start: usize, size: i32, one: i32, other: i32): bool {
  return holdsSpecial(start, size, i8x16.splat(i8(one)), i8x16.splat(i8(other)));
}

/** Returns the size written. */
export function encloseCells(
  text: usize,
  cells: usize,
  count: i32,
  separator: i32,
  enclosure: i32,
  always: bool,
  offsets: usize,
  to: usize,
): i32 {
  const separators = i8x16.splat(i8(separator));
  const enclosures = i8x16.splat(i8(enclosure));
  let at = to;
  setInt(offsets, 0, 0);
  for (let row = 0; row < count; row++) {
    const cell = text + intAt(cells, row);
    const size = intAt(cells, row + 1) - intAt(cells, row);
    const isSpecial = holdsSpecial(cell, size, separators, enclosures);
    const marks = i32(isSpecial) | (i32(always) & i32(size > 0));
    store<u8>(at, enclosure);
    at += marks;
    if (holdsSpecial(cell, size, enclosures, enclosures)) at = copyDoubling(cell, size, enclosure, at);
    else at = copyCell(cell, size, at);
    store<u8>(at, enclosure);
    at += marks;
    setInt(offsets, row + 1, i32(at - to));
  }
  return i32(at - to);
}

function copyDoubling(from: usize, size: i32, enclosure: i32, to: usize): usize {
  let at = to;
  for (let index = 0; index < size; index++) {
    const byte = i32(load<u8>(from + index));
    store<u16>(at, byte | (byte << 8));
    at += 1 + i32(byte == enclosure);
  }
  return at;
}
