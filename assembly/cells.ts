// Moving cells of text about. `text` is the address that positions count from.
import { copyCell, intAt, setInt } from './arrays';

// More than the memory holds. Stopping here keeps a sum from wrapping to a size that seems to fit.
const TOO_LARGE = 1 << 28;

/** Stores the lowest start, the highest end and the total size. */
export function measureRanges(starts: usize, ends: usize, count: i32, results: usize): void {
  let lowest = i32x4.splat(i32.MAX_VALUE);
  let highest = i32x4.splat(0);
  let sizes = i32x4.splat(0);
  for (let row = 0; row < count; row += 4) {
    const inUse = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - row));
    const start = v128.load(starts + (row << 2));
    const end = v128.load(ends + (row << 2));
    lowest = i32x4.min_s(lowest, v128.bitselect(start, i32x4.splat(i32.MAX_VALUE), inUse));
    highest = i32x4.max_s(highest, v128.and(end, inUse));
    sizes = i32x4.min_u(i32x4.add(sizes, v128.and(i32x4.sub(end, start), inUse)), i32x4.splat(TOO_LARGE));
  }
  for (let round = 0; round < 2; round++) {
    lowest = i32x4.min_s(lowest, otherLanes(lowest, round));
    highest = i32x4.max_s(highest, otherLanes(highest, round));
    sizes = i32x4.add(sizes, otherLanes(sizes, round));
  }
  setInt(results, 0, i32x4.extract_lane(lowest, 0));
  setInt(results, 1, i32x4.extract_lane(highest, 0));
  setInt(results, 2, i32x4.extract_lane(sizes, 0));
}

function otherLanes(lanes: v128, round: i32): v128 {
  return round == 0 ? i32x4.shuffle(lanes, lanes, 2, 3, 0, 1) : i32x4.shuffle(lanes, lanes, 1, 0, 3, 2);
}

/** Sets a bit for each range that is not empty, and for the rest of the last byte. Returns whether all are set. */
export function markFilled(starts: usize, ends: usize, count: i32, validity: usize): bool {
  let anyEmpty = 0;
  for (let row = 0; row < count; row += 8) {
    const start = starts + (row << 2);
    const end = ends + (row << 2);
    const low = i32x4.bitmask(i32x4.eq(v128.load(start), v128.load(end)));
    const high = i32x4.bitmask(i32x4.eq(v128.load(start, 16), v128.load(end, 16)));
    const empty = (low | (high << 4)) & ((1 << min(count - row, 8)) - 1);
    store<u8>(validity + (row >> 3), ~empty);
    anyEmpty |= empty;
  }
  return anyEmpty == 0;
}

export function packRanges(
  text: usize,
  starts: usize,
  ends: usize,
  count: i32,
  offsets: usize,
  to: usize,
): void {
  let at = to;
  setInt(offsets, 0, 0);
  for (let row = 0; row < count; row++) {
    const start = intAt(starts, row);
    at = copyCell(text + start, intAt(ends, row) - start, at);
    setInt(offsets, row + 1, i32(at - to));
  }
}

/** `table` has 32 bytes for each column: the addresses of its text and offsets, its gap's size, and at 16 its gap. */
export function interleave(table: usize, columns: i32, count: i32, offsets: usize, to: usize): void {
  const tableEnd = table + (columns << 5);
  let at = to;
  setInt(offsets, 0, 0);
  for (let row = 0; row < count; row++) {
    for (let column = table; column < tableEnd; column += 32) {
      const cell = load<usize>(column, 4) + (row << 2);
      const start = load<i32>(cell);
      at = copyCell(load<usize>(column) + start, load<i32>(cell, 4) - start, at);
      v128.store(at, v128.load(column, 16));
      at += load<i32>(column, 8);
    }
    setInt(offsets, row + 1, i32(at - to));
  }
}
