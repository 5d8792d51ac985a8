// Java's GregorianCalendar: Julian until 4 October 1582. A "day number" counts days from 1 January 1970.
import { ValueError } from '../errors';
import { DAY, HOUR, instantOfWallTime, LAST_INSTANT, MINUTE, timeZone, type TimeZone } from './time-zone';

const FIRST_GREGORIAN_DAY = -141_427;
// Both calendars are reckoned in years that start on 1 March, which puts the leap day last.
const GREGORIAN_MARCH_OF_YEAR_0 = -719_468;
const JULIAN_MARCH_OF_YEAR_0 = -719_470;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;

export interface CivilDate {
  /** 0 is 1 BC. */
  year: number;
  /** From 1. */
  month: number;
  day: number;
}

export interface DateParts extends CivilDate {
  dayNumber: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
  /** Milliseconds ahead of UTC. */
  offset: number;
}

export interface WeekRule {
  /** 1 is Sunday. */
  readonly firstDay: number;
  /** How many of its days the first week must have in the year or month. */
  readonly minimalDays: number;
}

export const US_WEEKS: WeekRule = { firstDay: 1, minimalDays: 1 };
export const ISO_WEEKS: WeekRule = { firstDay: 2, minimalDays: 4 };

export function floorMod(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** A month or day out of range carries over. */
export function dayNumberOf(year: number, month: number, day: number): number {
  const carried = month >= 3 && month <= 14 ? 0 : Math.floor((month - 3) / 12);
  const marchYear = year + carried;
  const dayOfMarchYear = (((153 * (month - 3 - 12 * carried) + 2) / 5) | 0) + day - 1;
  const days = 365 * marchYear + (marchYear >> 2) + dayOfMarchYear;
  // Dropping the fraction rounds a negative year the wrong way, but that is Julian anyway.
  const centuries = (marchYear / 100) | 0;
  const gregorian = GREGORIAN_MARCH_OF_YEAR_0 + days - centuries + (centuries >> 2);
  return gregorian >= FIRST_GREGORIAN_DAY ? gregorian : JULIAN_MARCH_OF_YEAR_0 + days;
}

/** Fills and returns `date`, so that a kernel can reuse one object. */
export function civilDate(dayNumber: number, date: CivilDate = { year: 0, month: 0, day: 0 }): CivilDate {
  let days = dayNumber - JULIAN_MARCH_OF_YEAR_0;
  if (dayNumber >= FIRST_GREGORIAN_DAY) {
    // Putting back the leap days that centuries skip leaves a Julian count.
    days = dayNumber - GREGORIAN_MARCH_OF_YEAR_0;
    const centuries = ((4 * days + 3) / DAYS_IN_400_YEARS) | 0;
    days += centuries - (centuries >> 2);
  }
  const marchYear = Math.floor((4 * days + 3) / DAYS_IN_4_YEARS);
  const dayOfMarchYear = (days - 365 * marchYear - (marchYear >> 2)) | 0;
  const monthsFromMarch = ((5 * dayOfMarchYear + 2) / 153) | 0;
  date.year = monthsFromMarch < 10 ? marchYear : marchYear + 1;
  date.month = monthsFromMarch < 10 ? monthsFromMarch + 3 : monthsFromMarch - 9;
  date.day = dayOfMarchYear - (((153 * monthsFromMarch + 2) / 5) | 0) + 1;
  return date;
}

export function blankParts(): DateParts {
  return {
    year: 0,
    month: 0,
    day: 0,
    dayNumber: 0,
    hour: 0,
    minute: 0,
    second: 0,
    millisecond: 0,
    offset: 0,
  };
}

/** What a clock `offset` ahead of UTC shows. Fills and returns `parts`. */
export function partsAtOffset(instant: number, offset: number, parts = blankParts()): DateParts {
  if (!(Math.abs(instant) < LAST_INSTANT))
    throw new ValueError('The date is more than 270,000 years from now');
  const wall = instant + offset;
  const dayNumber = Math.floor(wall / DAY);
  const time = (wall - dayNumber * DAY) | 0;
  civilDate(dayNumber, parts);
  parts.dayNumber = dayNumber;
  parts.hour = (time / HOUR) | 0;
  parts.minute = ((time / MINUTE) | 0) % 60;
  parts.second = ((time / 1000) | 0) % 60;
  parts.millisecond = time % 1000;
  parts.offset = offset;
  return parts;
}

export function dateParts(instant: number, zone: TimeZone = timeZone(), parts?: DateParts): DateParts {
  return partsAtOffset(instant, zone.offsetAt(instant), parts);
}

export function lastDayOfMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year < 1582 || year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Years before Christ count upwards too. */
export function yearOfEra(year: number): number {
  return year > 0 ? year : 1 - year;
}

/** 1 is Sunday. */
export function dayOfWeek(dayNumber: number): number {
  return floorMod(dayNumber + 4, 7) + 1;
}

export function dayOfYear({ year, dayNumber }: DateParts): number {
  return dayNumber - dayNumberOf(year, 1, 1) + 1;
}

/** The day on which week 1 starts, in the year or month that starts on `firstDayNumber`. */
export function startOfFirstWeek(firstDayNumber: number, rule: WeekRule): number {
  const alwaysInWeek = firstDayNumber + rule.minimalDays - 1;
  return alwaysInWeek - floorMod(dayOfWeek(alwaysInWeek) - rule.firstDay, 7);
}

/** The week's number, and the year to which that week belongs. */
export function weekDate({ year, dayNumber }: DateParts, rule: WeekRule): { year: number; week: number } {
  for (let weekYear = year + 1; ; weekYear--) {
    const start = startOfFirstWeek(dayNumberOf(weekYear, 1, 1), rule);
    if (dayNumber >= start) return { year: weekYear, week: Math.floor((dayNumber - start) / 7) + 1 };
  }
}

/** 0 for the days before the first week. */
export function weekOfMonth({ year, month, dayNumber }: DateParts, rule: WeekRule): number {
  return Math.floor((dayNumber - startOfFirstWeek(dayNumberOf(year, month, 1), rule)) / 7) + 1;
}

/** Keeps the time of day. A day that the new month lacks becomes its last. */
export function addMonths(instant: number, months: number, zone: TimeZone = timeZone()): number {
  if (months === 0) return instant;
  const parts = dateParts(instant, zone);
  const monthIndex = parts.year * 12 + parts.month - 1 + months;
  const [year, month] = [Math.floor(monthIndex / 12), floorMod(monthIndex, 12) + 1];
  const dayNumber = dayNumberOf(year, month, Math.min(parts.day, lastDayOfMonth(year, month)));
  return instantOfWallTime(instant + parts.offset + (dayNumber - parts.dayNumber) * DAY, zone);
}

/** Keeps the time of day across a change to or from daylight saving. */
export function addDays(instant: number, days: number, zone: TimeZone = timeZone()): number {
  const offset = zone.offsetAt(instant);
  const moved = instant + days * DAY;
  const corrected = moved + offset - zone.offsetAt(moved);
  const dayOf = (wall: number): number => Math.floor(wall / DAY);
  return dayOf(corrected + zone.offsetAt(corrected)) === dayOf(moved + offset) ? corrected : moved;
}

/** Midnight of the day that holds `instant`. */
export function startOfDay(instant: number, zone: TimeZone = timeZone()): number {
  return instantOfWallTime(Math.floor((instant + zone.offsetAt(instant)) / DAY) * DAY, zone);
}
