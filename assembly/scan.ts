// The loop of src/lib/formats/csv/scanner.ts, which explains the rules, for a separator and enclosure of one byte.
import { CR, findSpecial, intAt, LF, setInt } from './arrays';

/** What `scanRows` gives besides the cells. */
const END = 0;
const LINES = 1;
const FIRST_STRAY_ROW = 2;
const ESCAPED_COUNT = 3;
const MOST_CELLS = 4;

/**
 * Scans the rows that are sure to be whole, and returns their number. An LF must stand at `size`.
 * `cells` has `width` arrays of starts, then of ends, then one of cell counts, each `stride` long.
 * `escaped` gets the address of the start of each cell with doubled enclosures. `enclosure` is -1 for none.
 */
export function scanRows(
  text: usize,
  start: i32,
  size: i32,
  separator: i32,
  enclosure: i32,
  width: i32,
  maxRows: i32,
  stride: i32,
  cells: usize,
  firstLine: f64,
  lines: usize,
  escaped: usize,
  results: usize,
): i32 {
  const separators = i8x16.splat(i8(separator));
  const enclosures = i8x16.splat(i8(enclosure));
  const step = stride << 2;
  const toEnds = width * step;
  let at = start;
  let line = 0;
  let escapedCount = 0;
  let row = 0;
  setInt(results, END, start);
  setInt(results, LINES, 0);
  setInt(results, FIRST_STRAY_ROW, -1);
  setInt(results, ESCAPED_COUNT, 0);
  setInt(results, MOST_CELLS, 0);
  for (; row < maxRows && at < size; row++) {
    store<f64>(lines + (row << 3), firstLine + f64(line));
    let slot = cells + (row << 2);
    let cell = 0;
    let stray = false;
    for (; ; at++) {
      let from = at;
      let end: i32;
      if (i32(load<u8>(text + at)) == enclosure) {
        from = ++at;
        let doubled = false;
        for (; ; at++) {
          at = nextSpecial(text, at, enclosures);
          if (at >= size) return row;
          const byte = i32(load<u8>(text + at));
          if (byte == LF) line++;
          if (byte != enclosure) continue;
          if (i32(load<u8>(text + at, 1)) != enclosure) break;
          doubled = true;
          at++;
        }
        end = at++;
        if (i32(load<u8>(text + at)) != separator) at = nextSpecial(text, at, separators);
        if (at > end + 1 && cell < width) {
          stray = true;
          end = at - 1;
          while (end > at - 4 && (load<u8>(text + end) & 0xc0) == 0x80) end--;
        }
        if (doubled && cell < width) setInt(escaped, escapedCount++, i32(slot));
      } else {
        end = at = nextSpecial(text, at, separators);
      }
      if (cell++ < width) {
        store<i32>(slot, from);
        store<i32>(slot + toEnds, end);
        slot += step;
      }
      if (i32(load<u8>(text + at)) != separator) break;
    }
    const lineEnd = load<u8>(text + at);
    let next = at + 1;
    line++;
    for (; next < size && (cell > width || next < at + 2); next++) {
      const byte = load<u8>(text + next);
      if (byte != LF && byte != CR) break;
      if (byte == lineEnd) line++;
    }
    if (next >= size) return row;
    for (let missing = cell; missing < width; missing++, slot += step) {
      store<i32>(slot, at);
      store<i32>(slot + toEnds, at);
    }
    store<i32>(slot + toEnds, cell);
    if (cell > intAt(results, MOST_CELLS)) setInt(results, MOST_CELLS, cell);
    if (stray && intAt(results, FIRST_STRAY_ROW) < 0) setInt(results, FIRST_STRAY_ROW, row);
    setInt(results, END, (at = next));
    setInt(results, LINES, line);
    setInt(results, ESCAPED_COUNT, escapedCount);
  }
  return row;
}

/** Makes each doubled enclosure one, in the cells that `scanRows` has listed, and clears what is left behind. */
export function undoubleCells(
  text: usize,
  enclosure: i32,
  escaped: usize,
  count: i32,
  width: i32,
  stride: i32,
): void {
  for (let index = 0; index < count; index++) {
    const startSlot = usize(intAt(escaped, index));
    const endSlot = startSlot + ((width * stride) << 2);
    const end = text + load<i32>(endSlot);
    let to = text + load<i32>(startSlot);
    for (let at = to; at < end; at++) {
      const byte = i32(load<u8>(at));
      store<u8>(to++, byte);
      if (byte == enclosure && at + 1 < end && i32(load<u8>(at, 1)) == enclosure) at++;
    }
    store<i32>(endSlot, i32(to - text));
    for (; to < end; to++) store<u8>(to, 0);
  }
}

function nextSpecial(text: usize, start: i32, wanted: v128): i32 {
  let at = start;
  let found = findSpecial(v128.load(text + at), wanted, wanted);
  while (found == 0) found = findSpecial(v128.load(text + (at += 16)), wanted, wanted);
  return at + ctz(found);
}
