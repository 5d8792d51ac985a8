// Dates and times as SQL writes them. Without an offset they are in the machine's zone, as in JDBC.
import { ValueError } from '$lib/data/errors';
import { blankParts, dateParts, dayNumberOf } from '$lib/data/masks/calendar';
import { DAY, HOUR, instantOfWallTime, MINUTE, timeZone } from '$lib/data/masks/time-zone';

const MOMENT =
  /^(?:(\d{4,7})-(\d\d)-(\d\d)[ T]?)?(?:(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?)? ?(?:(Z)|([+-])(\d\d)(?::?(\d\d))?(?::(\d\d))?)?( BC)?$/;

export interface Moment {
  readonly millis: number;
  /** Past the millisecond. */
  readonly nanos: number;
}

/** A date, a time of 1 January 1970, or both. */
export function readMoment(text: string, zone = timeZone()): Moment {
  const match = MOMENT.exec(text);
  if (!match || !(match[1] || match[4]))
    throw new ValueError(`'${text}' is no date or time that a field can hold.`);
  const [, year = 1970, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = '', utc, sign] =
    match;
  const nanos = Number(fraction.padEnd(9, '0'));
  const wall =
    dayNumberOf(match[13] ? 1 - +year : +year, +month, +day) * DAY +
    (+hour * HOUR + +minute * MINUTE + +second * 1000 + Math.floor(nanos / 1e6));
  const offset = sign ? +match[10] * HOUR + +(match[11] ?? 0) * MINUTE + +(match[12] ?? 0) * 1000 : 0;
  const millis = utc || sign ? wall - (sign === '-' ? -offset : offset) : instantOfWallTime(wall, zone);
  return { millis, nanos: nanos % 1e6 };
}

const parts = blankParts();
const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'));

/** `2024-03-05 10:20:30.123`, with more digits where there are nanoseconds. */
export function momentText(millis: number, nanos = 0, hasOffset = false, zone = timeZone()): string {
  const { year, month, day, hour, minute, second, millisecond, offset } = dateParts(millis, zone, parts);
  const date = `${String(year > 0 ? year : 1 - year).padStart(4, '0')}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
  const fraction = String(millisecond).padStart(3, '0') + (nanos ? String(nanos).padStart(6, '0') : '');
  const time = `${TWO_DIGITS[hour]}:${TWO_DIGITS[minute]}:${TWO_DIGITS[second]}.${fraction}`;
  return `${date} ${time}${hasOffset ? offsetText(offset) : ''}${year > 0 ? '' : ' BC'}`;
}

export function offsetText(offset: number): string {
  const seconds = Math.abs(offset) / 1000;
  const [hour, minute] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const rest = seconds % 60 ? `:${TWO_DIGITS[seconds % 60]}` : '';
  return `${offset < 0 ? '-' : '+'}${TWO_DIGITS[hour]}:${TWO_DIGITS[minute]}${rest}`;
}
