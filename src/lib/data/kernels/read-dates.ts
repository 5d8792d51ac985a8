import { dayNumberOf, lastDayOfMonth } from '../masks/calendar';
import { compileDateMask, type DateMask } from '../masks/date-mask';
import { FIRST_SHORT_YEAR, fullYear } from '../masks/date-parse';
import { DAY, HOUR, MINUTE, type TimeZone } from '../masks/time-zone';
import {
  DAY_OF_MONTH,
  dateSteps,
  FRACTION,
  HOUR_OF_DAY,
  LITERAL,
  MILLISECOND,
  MINUTE_OF_HOUR,
  MONTH,
  OFFSET,
  SECOND,
  YEAR,
  type DateSteps,
} from './date-steps';
import { dayOffsetsOf, UNSTEADY, type DayOffsets } from './day-offsets';
import { COLON, LETTER_Z, MINUS, PLUS, POWERS_OF_TEN, ZERO } from './digits';
import type { ReadKernel } from './ranges';

const SPACE = 0x20;
const FIRST_GREGORIAN_YEAR = 1583;
const MAX_DIGITS = 9;

/** 100 or more if they are not digits. */
function twoDigitsAt(bytes: Uint8Array, at: number): number {
  const [tens, ones] = [bytes[at] - ZERO, bytes[at + 1] - ZERO];
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : 100;
}

class DateReader {
  /** By kind of step. What the mask lacks keeps its value for 1970-01-01 00:00. */
  readonly parts = Int32Array.of(1970, 1, 1, 0, 0, 0, 0, 0, 0);
  /** Null where the text gives its own offset. */
  private readonly offsets: DayOffsets | null;
  /** For each step, the digits that it must have, or 0 to take all that there are. */
  private readonly widths: Int32Array;

  /** With `exact`, the text must be just as the mask prints it, but for the length of a fraction. */
  constructor(
    private readonly steps: DateSteps,
    zone: TimeZone,
    private readonly exact = false,
  ) {
    const { kinds, sizes } = steps;
    this.offsets = kinds.includes(OFFSET) ? null : dayOffsetsOf(zone);
    this.widths = sizes.map((size, step) =>
      kinds[step + 1] < OFFSET || (exact && kinds[step] !== FRACTION) ? size : 0,
    );
  }

  /** Stores the milliseconds at `slot`, and returns whether it could. */
  read(bytes: Uint8Array, at: number, end: number, values: Float64Array, slot: number): boolean {
    const { kinds, sizes } = this.steps;
    const { parts, widths } = this;
    if (at === end) return false;
    for (let step = 0; step < kinds.length; step++) {
      if (at >= end) return false;
      const kind = kinds[step];
      if (kind === LITERAL) {
        if (bytes[at++] !== sizes[step]) return false;
      } else if (kind === OFFSET) {
        at = this.readOffset(bytes, at, end, sizes[step] === 3);
        if (at < 0) return false;
      } else {
        const start = at;
        const limit = widths[step] > 0 && at + widths[step] < end ? at + widths[step] : end;
        let value = 0;
        for (let digit; at < limit && (digit = bytes[at] - ZERO) >>> 0 < 10; at++)
          value = (value * 10 + digit) | 0;
        const width = at - start;
        if (width === 0 || width < widths[step] || width > MAX_DIGITS) return false;
        // A digit of another script may follow.
        if (at < limit && bytes[at] >= 0x80) return false;
        if (kind === FRACTION) {
          value *= POWERS_OF_TEN[MAX_DIGITS - width];
          parts[MILLISECOND] = value / 1e6;
          value %= 1e6;
        } else if (kind === YEAR && width === 2 && sizes[step] <= 2) {
          value = fullYear(value);
          if (value === FIRST_SHORT_YEAR) return false;
        }
        parts[kind] = value;
      }
    }
    return (at === end || !this.exact) && this.resolve(values, slot);
  }

  /** Returns the position after the offset, or -1. */
  private readOffset(bytes: Uint8Array, at: number, end: number, withColon: boolean): number {
    const sign = bytes[at];
    this.parts[OFFSET] = 0;
    if (sign === LETTER_Z) return at + 1;
    const after = at + (withColon ? 6 : 5);
    if (after > end || (sign !== PLUS && sign !== MINUS) || (withColon && bytes[at + 3] !== COLON)) return -1;
    const [hours, minutes] = [twoDigitsAt(bytes, at + 1), twoDigitsAt(bytes, after - 2)];
    this.parts[OFFSET] = (sign === MINUS ? -1 : 1) * (hours * HOUR + minutes * MINUTE);
    return hours < 24 && minutes < 60 ? after : -1;
  }

  private resolve(values: Float64Array, slot: number): boolean {
    const { parts, offsets } = this;
    const year = parts[YEAR];
    const month = parts[MONTH];
    const day = parts[DAY_OF_MONTH];
    if (year < FIRST_GREGORIAN_YEAR || year > 9999 || month < 1 || month > 12) return false;
    if (day < 1 || (day > 28 && day > lastDayOfMonth(year, month))) return false;
    if (parts[HOUR_OF_DAY] > 23 || parts[MINUTE_OF_HOUR] > 59) return false;
    if (parts[SECOND] > 59 || parts[MILLISECOND] > 999) return false;
    const time =
      parts[HOUR_OF_DAY] * HOUR + parts[MINUTE_OF_HOUR] * MINUTE + parts[SECOND] * 1000 + parts[MILLISECOND];
    const dayNumber = dayNumberOf(year, month, day) | 0;
    const offset = offsets === null ? parts[OFFSET] : offsets.of(dayNumber);
    values[slot] = dayNumber * DAY + time - offset;
    return offset !== UNSTEADY;
  }
}

/** Null for a mask that only the general code can read. */
export function dateReadKernel(mask: DateMask): ReadKernel | null {
  const steps = dateSteps(mask);
  if (!steps) return null;
  const reader = new DateReader(steps, mask.zone);
  return ({ bytes, starts, ends, count }, column, leave) => {
    const values = column.values as Float64Array;
    for (let row = 0; row < count; row++)
      if (!reader.read(bytes, starts[row], ends[row], values, row)) leave(row);
  };
}

const SQL_SECONDS = 'yyyy-MM-dd HH:mm:ss';

function sqlReader(pattern: string): DateReader {
  const mask = compileDateMask(pattern, { nanoseconds: true });
  return new DateReader(dateSteps(mask)!, mask.zone, true);
}

function mayBeSql(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] <= SPACE || bytes[start] >= 0x80) return true;
  if (bytes[start + 4] !== MINUS) return false;
  for (let at = start + 8; at < end; at++) if (bytes[at] === SPACE) return true;
  return false;
}

/** Text in JDBC's form is read as such before the mask is tried, as in `textParser`. */
export function timestampReadKernel(mask: DateMask): ReadKernel {
  const steps = dateSteps(mask);
  const byMask = steps && new DateReader(steps, mask.zone);
  const [sqlSeconds, sqlFraction] = [SQL_SECONDS, `${SQL_SECONDS}.SSSSSSSSS`].map(sqlReader);
  return ({ bytes, starts, ends, count }, column, leave) => {
    const values = column.values as Float64Array;
    for (let row = 0; row < count; row++) {
      const start = starts[row];
      const end = ends[row];
      let reader = byMask;
      if (mayBeSql(bytes, start, end)) reader = end - start > SQL_SECONDS.length ? sqlFraction : sqlSeconds;
      if (reader?.read(bytes, start, end, values, 2 * row)) values[2 * row + 1] = reader.parts[FRACTION];
      else leave(row);
    }
  };
}
