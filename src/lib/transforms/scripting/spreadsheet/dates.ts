// A date is a number: the days since the end of 1899.
import { dayOfWeek, floorMod, lastDayOfMonth, type CivilDate } from '$lib/data/masks/calendar';
import {
  dateOfSerial,
  dayOfSerial,
  fail,
  NUM,
  readDate,
  readTime,
  serialOf,
  serialOfInstant,
  VALUE,
} from './cells';
import { strict, type SheetFunction, type SheetFunctions } from './terms';

const SECONDS_A_DAY = 86_400;

/** 0 is Sunday. */
const weekday = (serial: number): number => dayOfWeek(dayOfSerial(serial)) - 1;
const isWorkday = (serial: number, holidays: number[]): boolean =>
  weekday(serial) % 6 !== 0 && !holidays.some((holiday) => Math.floor(holiday) === Math.floor(serial));
const isMonthEnd = ({ year, month, day }: CivilDate): boolean => day === lastDayOfMonth(year, month);

function timePart(seconds: number, count: number): SheetFunction {
  return strict('number', (serial: number) =>
    serial < 0 ? fail(NUM) : Math.floor(Math.round(serial * SECONDS_A_DAY) / seconds) % count,
  );
}

/** The day that begins a week of this kind, 0 being Sunday. */
function weekStart(kind: number): number {
  if (kind >= 11 && kind <= 17) return (kind - 10) % 7;
  return kind >= 1 && kind <= 3 ? Math.min(kind - 1, 1) : fail(NUM);
}

function weekNumber(serial: number, kind = 1): number {
  const day = Math.floor(serial);
  if (kind === 21) {
    const thursday = day - floorMod(weekday(day) - 1, 7) + 3;
    return Math.floor((thursday - serialOf(dateOfSerial(thursday).year, 1, 1)) / 7) + 1;
  }
  const newYear = serialOf(dateOfSerial(day).year, 1, 1);
  return Math.floor((day - newYear + floorMod(weekday(newYear) - weekStart(kind), 7)) / 7) + 1;
}

function monthEnd(serial: number, months: number): number {
  const { year, month } = dateOfSerial(serial);
  return serialOf(year, month + months + 1, 0);
}

function days360(from: number, to: number, isEuropean = false): number {
  const [start, end] = [dateOfSerial(from), dateOfSerial(to)];
  const startDay = !isEuropean && isMonthEnd(start) ? 30 : Math.min(start.day, 30);
  const endDay = isEuropean || startDay === 30 ? Math.min(end.day, 30) : end.day;
  return (end.year - start.year) * 360 + (end.month - start.month) * 30 + endDay - startDay;
}

function yearFraction(first: number, second: number, basis = 0): number {
  const [from, to] = [Math.floor(Math.min(first, second)), Math.floor(Math.max(first, second))];
  const [start, end] = [dateOfSerial(from), dateOfSerial(to)];
  if (basis === 2 || basis === 3) return (to - from) / (basis === 2 ? 360 : 365);
  if (basis === 4) return days360(from, to, true) / 360;
  if (basis === 0) {
    const isFromFebruaryEnd = start.month === 2 && isMonthEnd(start);
    const endDay =
      isFromFebruaryEnd && end.month === 2 && isMonthEnd(end) ? 30 : isFromFebruaryEnd ? end.day : undefined;
    return (days360(from, to) + (endDay === undefined ? 0 : endDay - Math.min(end.day, 30))) / 360;
  }
  if (basis !== 1) fail(NUM);
  const isWithinAYear = to <= serialOf(start.year + 1, start.month, start.day);
  const averageYear =
    (serialOf(end.year + 1, 1, 1) - serialOf(start.year, 1, 1)) / (end.year - start.year + 1);
  if (!isWithinAYear || start.year === end.year) return (to - from) / averageYear;
  const hasLeapDay = [start.year, end.year].some(
    (year) => lastDayOfMonth(year, 2) === 29 && from <= serialOf(year, 2, 29) && serialOf(year, 2, 29) <= to,
  );
  return (to - from) / (hasLeapDay ? 366 : 365);
}

function workdaysBetween(from: number, to: number, holidays: number[] = []): number {
  if (from > to) return -workdaysBetween(to, from, holidays);
  [from, to].forEach(dateOfSerial);
  let count = 0;
  for (let day = Math.floor(from); day <= to; day++) if (isWorkday(day, holidays)) count++;
  return count;
}

function workdayAfter(serial: number, days: number, holidays: number[] = []): number {
  dateOfSerial(serial + days);
  for (let left = Math.abs(days); left > 0;) if (isWorkday((serial += Math.sign(days)), holidays)) left--;
  return serial;
}

export const DATES: SheetFunctions = {
  NOW: strict('', () => serialOfInstant(Date.now())),
  TODAY: strict('', () => Math.floor(serialOfInstant(Date.now()))),
  DATE: strict('whole, whole, whole', (year: number, month: number, day: number) =>
    year < 0 ? fail(VALUE) : serialOf(year < 1900 ? year + 1900 : year, month, day),
  ),
  TIME: strict('whole, whole, whole', (hours: number, minutes: number, seconds: number) => {
    const total = (hours * 60 + minutes) * 60 + seconds;
    return total < 0 ? fail(VALUE) : (total % SECONDS_A_DAY) / SECONDS_A_DAY;
  }),
  DATEVALUE: strict('text', readDate),
  TIMEVALUE: strict(
    'text',
    (text: string) => readTime(text.replace(/^\S+[-/]\S+ /, '')) ?? readDate(text) % 1,
  ),
  YEAR: strict('number', (serial: number) => dateOfSerial(serial).year),
  MONTH: strict('number', (serial: number) => dateOfSerial(serial).month),
  DAY: strict('number', (serial: number) => dateOfSerial(serial).day),
  HOUR: timePart(3600, 24),
  MINUTE: timePart(60, 60),
  SECOND: timePart(1, 60),
  WEEKDAY: strict('number, whole?', (serial: number, kind = 1) =>
    serial < 0 ? fail(NUM) : floorMod(weekday(serial) - weekStart(kind), 7) + (kind === 3 ? 0 : 1),
  ),
  WEEKNUM: strict('number, whole?', weekNumber),
  DAYS: strict('date, date', (to: number, from: number) => Math.floor(to) - Math.floor(from)),
  DAYS360: strict('number, number, logical?', days360),
  YEARFRAC: strict('date, date, whole?', yearFraction),
  EDATE: strict('number, whole', (serial: number, months: number) => {
    const { year, month, day } = dateOfSerial(serial);
    return Math.min(serialOf(year, month + months, day), monthEnd(serial, months)) + (serial % 1);
  }),
  EOMONTH: strict('number, whole', monthEnd),
  MONTHEND: strict('number', (serial: number) => monthEnd(serial, 0)),
  PREVWEEKDAY: strict(
    'number, whole?',
    (serial: number, kind = 1) => Math.floor(serial) - floorMod(weekday(serial) - weekStart(kind), 7) - 1,
  ),
  NETWORKDAYS: strict('date, date, numbers?', workdaysBetween),
  WORKDAY: strict('date, whole, numbers?', workdayAfter),
};
