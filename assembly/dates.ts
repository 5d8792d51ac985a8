// Gregorian dates whose parts stand at fixed places. A time is milliseconds on a clock that is taken to show UTC.
import { intAt, isNull, setInt, ZERO } from './arrays';

/**
 * A layout has 32 bytes of text with a 0 for each digit, and 32 that say by how much each byte may be higher.
 * Then come its length, and the place of each part, which is -1 for a part of the time that it lacks.
 */
const SPANS = 32;
const LENGTH = 16;
const YEAR = 17;
const MONTH = 18;
const DAY = 19;
const HOUR = 20;
const MINUTE = 21;
const SECOND = 22;
const MILLISECOND = 23;

const DAY_MILLIS = 86_400_000;
const FIRST_YEAR: u32 = 1583;
// Years are reckoned from 1 March, which puts the leap day last.
const MARCH_OF_YEAR_0 = -719_468;
const FIRST_DAY = -141_349;
const END_DAY = 2_932_897;
const UNSTEADY = 1;
const DAYS_IN_MONTH = memory.data<u8>([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

function pairAt(at: usize): u32 {
  return u32(load<u8>(at)) * 10 + load<u8>(at, 1) - 11 * u32(ZERO);
}

function partAt(cell: usize, layout: usize, part: i32): u32 {
  return intAt(layout, part) < 0 ? 0 : pairAt(cell + intAt(layout, part));
}

function misfits(cell: usize, layout: usize): v128 {
  return i8x16.sub_sat_u(i8x16.sub(v128.load(cell), v128.load(layout)), v128.load(layout, SPANS));
}

/** An empty cell gives 0. Returns false at the first cell that is not a date just as the layout has it. */
export function readDates(
  text: usize,
  starts: usize,
  ends: usize,
  count: i32,
  layout: usize,
  times: usize,
): bool {
  for (let row = 0; row < count; row++) {
    const cell = text + intAt(starts, row);
    const size = intAt(ends, row) - intAt(starts, row);
    store<f64>(times + (row << 3), 0);
    if (size == 0) continue;
    if (size != intAt(layout, LENGTH)) return false;
    if (v128.any_true(v128.or(misfits(cell, layout), misfits(cell + 16, layout + 16)))) return false;
    const year = pairAt(cell + intAt(layout, YEAR)) * 100 + pairAt(cell + intAt(layout, YEAR) + 2);
    const month = pairAt(cell + intAt(layout, MONTH));
    const day = pairAt(cell + intAt(layout, DAY));
    if (year < FIRST_YEAR || month - 1 > 11) return false;
    if (day - 1 >= load<u8>(DAYS_IN_MONTH + month - 1) && !isLeapDay(year, month, day)) return false;
    const hour = partAt(cell, layout, HOUR);
    const minute = partAt(cell, layout, MINUTE);
    const second = partAt(cell, layout, SECOND);
    if (hour > 23 || minute > 59 || second > 59) return false;
    let time = ((hour * 60 + minute) * 60 + second) * 1000;
    const millisAt = intAt(layout, MILLISECOND);
    if (millisAt >= 0) time += pairAt(cell + millisAt) * 10 + load<u8>(cell + millisAt, 2) - ZERO;
    store<f64>(times + (row << 3), f64(i64(dayNumberOf(year, month, day)) * DAY_MILLIS + i64(time)));
  }
  return true;
}

function isLeapDay(year: u32, month: u32, day: u32): bool {
  return month == 2 && day == 29 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

function dayNumberOf(year: u32, month: u32, day: u32): i32 {
  const early = u32(month < 3);
  const marchYear = year - early;
  const dayOfYear = (153 * (month + 12 * early - 3) + 2) / 5 + day - 1;
  return (
    MARCH_OF_YEAR_0 + i32(365 * marchYear + marchYear / 4 - marchYear / 100 + marchYear / 400 + dayOfYear)
  );
}

/**
 * Adds `sign` times the zone's offset to each time, from row `first` on. `offsets` is the table of `DayOffsets`.
 * Returns the first row whose day has no steady offset there, or `count`.
 */
export function shiftTimes(times: usize, first: i32, count: i32, offsets: usize, slots: i32, sign: i32): i32 {
  for (let row = first; row < count; row++) {
    const time = load<f64>(times + (row << 3));
    const day = floor(time / DAY_MILLIS);
    const entry = offsets + ((i32(day) & (slots - 1)) << 3);
    if (f64(load<i32>(entry)) != day || load<i32>(entry, 4) == UNSTEADY) return row;
    store<f64>(times + (row << 3), time + f64(sign * load<i32>(entry, 4)));
  }
  return count;
}

function putPair(at: usize, value: u32): void {
  const tens = (value * 103) >> 10;
  store<u16>(at, 0x3030 + tens + ((value - 10 * tens) << 8));
}

/** Returns the size written, or -1 at the first time that is not in the years 1583 to 9999. */
export function printDates(
  times: usize,
  validity: usize,
  count: i32,
  layout: usize,
  offsets: usize,
  to: usize,
): i32 {
  let at = to;
  setInt(offsets, 0, 0);
  for (let row = 0; row < count; row++) {
    if (!isNull(validity, row)) {
      const time = load<f64>(times + (row << 3));
      const dayNumber = floor(time / DAY_MILLIS);
      if (!(dayNumber >= FIRST_DAY && dayNumber < END_DAY)) return -1;
      v128.store(at, v128.load(layout));
      v128.store(at, v128.load(layout, 16), 16);
      putDay(u32(i32(dayNumber) - MARCH_OF_YEAR_0), layout, at);
      if (intAt(layout, HOUR) >= 0) putTime(u32(i32(time - dayNumber * DAY_MILLIS)), layout, at);
      at += intAt(layout, LENGTH);
    }
    setInt(offsets, row + 1, i32(at - to));
  }
  return i32(at - to);
}

function putDay(sinceYear0: u32, layout: usize, at: usize): void {
  // Putting back the leap days that centuries skip leaves a Julian count.
  const centuries = (4 * sinceYear0 + 3) / 146_097;
  const days = sinceYear0 + centuries - centuries / 4;
  const marchYear = (4 * days + 3) / 1461;
  const dayOfYear = days - 365 * marchYear - marchYear / 4;
  const monthsFromMarch = (5 * dayOfYear + 2) / 153;
  const early = u32(monthsFromMarch >= 10);
  putPair(at + intAt(layout, YEAR), (marchYear + early) / 100);
  putPair(at + intAt(layout, YEAR) + 2, (marchYear + early) % 100);
  putPair(at + intAt(layout, MONTH), monthsFromMarch + 3 - 12 * early);
  putPair(at + intAt(layout, DAY), dayOfYear - (153 * monthsFromMarch + 2) / 5 + 1);
}

function putTime(millis: u32, layout: usize, at: usize): void {
  putPair(at + intAt(layout, HOUR), millis / 3_600_000);
  if (intAt(layout, MINUTE) >= 0) putPair(at + intAt(layout, MINUTE), (millis / 60_000) % 60);
  if (intAt(layout, SECOND) >= 0) putPair(at + intAt(layout, SECOND), (millis / 1000) % 60);
  if (intAt(layout, MILLISECOND) < 0) return;
  putPair(at + intAt(layout, MILLISECOND), (millis % 1000) / 10);
  store<u8>(at + intAt(layout, MILLISECOND), ZERO + (millis % 10), 2);
}
