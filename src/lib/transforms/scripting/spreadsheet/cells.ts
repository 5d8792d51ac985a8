// A spreadsheet's values, and how one kind stands in for another.
import { civilDate, dateParts, dayNumberOf, lastDayOfMonth, type CivilDate } from '$lib/data/masks/calendar';
import { DAY, instantOfWallTime, timeZone } from '$lib/data/masks/time-zone';

/** Null is a blank cell. An error value is thrown. */
export type Cell = null | string | number | boolean;

/** Not an `Error`, since it is an ordinary value and needs no stack. */
export class CellError {
  constructor(
    readonly text: string,
    readonly number: number,
  ) {}
}

export const ERRORS = ['#NULL!', '#DIV/0!', '#VALUE!', '#REF!', '#NAME?', '#NUM!', '#N/A'].map(
  (text, index) => new CellError(text, index + 1),
);
export const [, DIV_0, VALUE, REF, , NUM, NA] = ERRORS;

export function fail(error: CellError): never {
  throw error;
}

export function finite(value: number): number {
  return Number.isFinite(value) ? value + 0 : fail(NUM);
}

/** With the 15 digits that a spreadsheet shows. */
export function shown(value: number): number {
  return Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(15));
}

const LONGEST_PLAIN_NUMBER = 20;

export function numberText(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e15) return String(value);
  const [mantissa, power] = Math.abs(shown(value)).toExponential().split('e');
  const [digits, exponent, sign] = [mantissa.replace('.', ''), Number(power), value < 0 ? '-' : ''];
  const plain = exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${digits}` : String(Math.abs(shown(value)));
  if (plain.length <= LONGEST_PLAIN_NUMBER && exponent < LONGEST_PLAIN_NUMBER) return sign + plain;
  return `${sign}${mantissa}E${power[0]}${power.slice(1).padStart(2, '0')}`;
}

export function asText(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  return typeof cell === 'number' ? numberText(cell) : cell === null ? '' : cell ? 'TRUE' : 'FALSE';
}

/** The part of a day that `10:30` or `2:24:05 PM` stands for. */
export function readTime(text: string): number | undefined {
  const [, hours, minutes, seconds = '0', half] =
    /^(\d\d?):([0-5]?\d)(?::([0-5]?\d))? ?(?:([ap])m)?$/i.exec(text.trim()) ?? [];
  if (!(Number(hours) < 24)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return (hour * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400;
}

export function readNumber(text: string): number | undefined {
  return /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : undefined;
}

export function asNumber(cell: Cell): number {
  return typeof cell === 'string' ? (readNumber(cell) ?? readTime(cell) ?? fail(VALUE)) : Number(cell);
}

export function asBoolean(cell: Cell): boolean {
  if (typeof cell !== 'string') return Boolean(cell);
  return /^(true|false)$/i.test(cell) ? cell.length === 4 : fail(VALUE);
}

const RANKS: Readonly<Record<string, number>> = { number: 0, string: 1, boolean: 2 };
const BLANKS: Readonly<Record<string, Cell>> = { string: '', boolean: false };

/** Any number is less than any text, and text less than a logical value. Case does not count. */
export function compareCells(first: Cell, second: Cell): number {
  let [a, b] = [first ?? BLANKS[typeof second] ?? 0, second ?? BLANKS[typeof first] ?? 0];
  if (a === b) return 0;
  if (typeof a !== typeof b) return RANKS[typeof a] - RANKS[typeof b];
  if (typeof a === 'string') [a, b] = [a.toLowerCase(), (b as string).toLowerCase()];
  else if (typeof a === 'number') [a, b] = [shown(a), shown(b as number)];
  return a < b ? -1 : a > b ? 1 : 0;
}

const DAYS_TO_1970 = 25_569;
/** Spreadsheets count a 29 February 1900, which there was not. */
const FIRST_TRUE_SERIAL = 61;

export function serialOfDay(dayNumber: number): number {
  const serial = dayNumber + DAYS_TO_1970;
  return serial < FIRST_TRUE_SERIAL ? serial - 1 : serial;
}

export function dayOfSerial(serial: number): number {
  return Math.floor(serial) - DAYS_TO_1970 + (serial < FIRST_TRUE_SERIAL ? 1 : 0);
}

/** The month and day may run over. */
export function serialOf(year: number, month: number, day: number): number {
  const months = year * 12 + month - 1;
  return serialOfDay(dayNumberOf(Math.floor(months / 12), (months % 12) + 1, 1)) + day - 1;
}

export function dateOfSerial(serial: number): CivilDate {
  if (!(serial >= 0 && serial < 3e6)) fail(NUM);
  return serial < 1 ? { year: 1900, month: 1, day: 0 } : civilDate(dayOfSerial(serial));
}

/** -1 before 1900. */
export function serialOfInstant(millis: number): number {
  const { year, dayNumber, hour, minute, second, millisecond } = dateParts(millis);
  return year < 1900
    ? -1
    : serialOfDay(dayNumber) + (((hour * 60 + minute) * 60 + second) * 1000 + millisecond) / DAY;
}

export function instantOfSerial(serial: number): number | null {
  if (!(serial >= 0 && serial < 1e8)) return null;
  return instantOfWallTime(dayOfSerial(serial) * DAY + Math.round((serial % 1) * DAY), timeZone());
}

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const DATE_FORMS = [
  /^(?<year>\d{4})([-/])(?<month>\w+)\2(?<day>\d\d?)( .*)?$/,
  /^(?<day>\d\d?)-(?<month>\w+)-(?<year>\d{4})( .*)?$/,
  /^(?<month>\w+)\/(?<day>\d\d?)(\/(?<year>\d{4}))?( .*)?$/,
];

export function readDate(text: string): number {
  const parts = DATE_FORMS.map((form) => form.exec(text.trim())?.groups).find(Boolean) ?? fail(VALUE);
  const month = Number(parts.month) || MONTHS.indexOf(parts.month.slice(0, 3).toLowerCase()) + 1;
  const [year, day] = [Number(parts.year ?? dateParts(Date.now()).year), Number(parts.day)];
  const isReal = year >= 1900 && month >= 1 && month <= 12 && day >= 1 && day <= lastDayOfMonth(year, month);
  return isReal ? serialOf(year, month, day) : fail(VALUE);
}
