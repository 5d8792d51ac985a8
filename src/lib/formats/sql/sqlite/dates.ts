// SQLite has no type for dates. Its JDBC driver stores a count from 1970, a text, or a Julian day.
import { ValueError } from '$lib/data/errors';
import { blankParts, dateParts } from '$lib/data/masks/calendar';
import { DAY, instantOfWallTime, LAST_INSTANT, timeZone } from '$lib/data/masks/time-zone';
import { momentText, readMoment, type Moment } from '../time-text';
import type { Cell } from './driver';
import type { SqliteOptions } from './options';

const JULIAN_DAY_OF_1970 = 2_440_587.5;
const JULIAN_DAY_OF_10000 = 5_373_484.5;

export function storedDate(millis: number, nanos: number, options: SqliteOptions): Cell {
  const { dateClass, dateUnit } = options;
  if (dateClass === 'text') return momentText(millis, nanos);
  if (dateClass === 'real')
    return (millis + dateParts(millis, timeZone(), blankParts()).offset) / DAY + JULIAN_DAY_OF_1970;
  if (dateUnit === 'seconds') return BigInt(Math.floor(millis / 1000));
  const micros = Math.floor(nanos / 1000);
  if (dateUnit || micros === 0) return BigInt(millis);
  // With a fraction it still compares and sorts among the whole milliseconds, as a text would not.
  const count = millis + micros / 1000;
  const back = readDate(count, options);
  return back.millis === millis && back.nanos === micros * 1000 ? count : momentText(millis, nanos, true);
}

export function readDate(cell: bigint | number | string, { dateUnit }: SqliteOptions): Moment {
  if (typeof cell === 'string') return readText(cell);
  const count = Number(cell) * (dateUnit === 'seconds' ? 1000 : 1);
  if (typeof cell === 'number' && cell >= 0 && cell < JULIAN_DAY_OF_10000)
    return { millis: instantOfWallTime(Math.round((cell - JULIAN_DAY_OF_1970) * DAY), timeZone()), nanos: 0 };
  if (!(Math.abs(count) <= LAST_INSTANT)) throw new ValueError(`${cell} is no date that a field can hold.`);
  const millis = Math.floor(count);
  return { millis, nanos: Math.min(Math.round((count - millis) * 1000), 999) * 1000 };
}

/** SQLite takes any text, and a 13th month must not pass for January. */
function readText(text: string): Moment {
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)/.exec(text) ?? []).map(Number);
  const lastDay = new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
  const hasBadTime = /(^|[ T])(2[5-9]|[3-9]\d):|:[6-9]\d/.test(text);
  if (month < 1 || month > 12 || day < 1 || day > lastDay || hasBadTime)
    throw new ValueError(`'${text}' is no date or time that a field can hold.`);
  return readMoment(text);
}
