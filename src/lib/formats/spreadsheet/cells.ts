// What every kind of workbook has in common. Rows and columns count from 0.
import { UserError } from '$lib/data/errors';
import { DAY } from '$lib/data/masks/time-zone';

export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;

/** A date as a clock shows it, since workbooks have no time zone: milliseconds from 1970. */
export class DateCell {
  constructor(readonly wall: number) {}
}

/** A formula's failure, such as `#DIV/0!`. The code is empty where the file holds no result at all. */
export class ErrorCell {
  constructor(readonly code: string) {}
}

export type Cell = null | string | number | boolean | DateCell | ErrorCell;

export interface SheetRow {
  readonly index: number;
  /** By column, with holes. */
  readonly cells: readonly (Cell | undefined)[];
}

export interface Workbook {
  readonly kind: 'xlsx' | 'xls' | 'ods';
  readonly sheets: readonly string[];
  /** In order, some at a time. Rows that the file leaves out are left out. */
  rows(sheet: number): AsyncIterable<readonly SheetRow[]> | Iterable<readonly SheetRow[]>;
}

const DAYS_FROM_1900 = 25_569;
const DAYS_FROM_1904 = 24_107;
const FIRST_OF_MARCH_1900 = 61;
const LAST_SERIAL = 2_958_466;

/** Excel counts a 29 February 1900 that never was. A number outside its calendar stays a number. */
export function cellOfSerial(serial: number, from1904: boolean): Cell {
  if (!(serial >= 0 && serial < LAST_SERIAL)) return serial;
  const origin = from1904 ? DAYS_FROM_1904 : DAYS_FROM_1900 - Number(serial < FIRST_OF_MARCH_1900);
  return new DateCell(Math.round(serial * DAY) - origin * DAY);
}

/** Negative before the workbook's calendar starts. */
export function serialOf({ wall }: DateCell, from1904: boolean): number {
  const serial = (wall + (from1904 ? DAYS_FROM_1904 : DAYS_FROM_1900) * DAY) / DAY;
  return from1904 || serial >= FIRST_OF_MARCH_1900 ? serial : serial - 1;
}

/** For a date that Excel's calendar has no number for. */
export function earlyDateText({ wall }: DateCell): string {
  return new Date(wall)
    .toISOString()
    .replace(/T00:00:00.000Z|(\.000)?Z/, '')
    .replace('T', ' ');
}

/** Takes `2020-01-02`, with or without a time. A zone is passed over, as spreadsheets do. */
export function cellOfIsoDate(text: string): DateCell {
  const [, day = '1899-12-31', time = '00:00'] =
    /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?(?:Z|[+-]\d\d:\d\d)?$/.exec(text) ?? ['', '?'];
  const wall = Date.parse(`${day}T${time}Z`);
  if (Number.isNaN(wall)) throw new UserError(`'${text}' is not a date`);
  return new DateCell(wall);
}

export function isDateFormat(code: string): boolean {
  return /[dmyhs]/i.test(code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, ''));
}

export function columnName(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

export function cellName(row: number, column: number): string {
  return columnName(column) + (row + 1);
}

/** The column of a name such as `AB12`, or -1. */
export function columnOf(name: string): number {
  let column = 0;
  for (let at = 0, code; (code = name.charCodeAt(at) & ~32) >= 65 && code <= 90; at++)
    column = column * 26 + code - 64;
  return column - 1;
}

export interface Place {
  readonly row: number;
  readonly column: number;
}

export function placeOf(name: string): Place {
  const [, letters, digits] = /^\$?([a-z]{1,3})\$?([1-9]\d{0,6})$/i.exec(name.trim()) ?? [];
  if (!letters) throw new UserError(`'${name}' is not a cell. Write one like B3.`);
  return { row: Number(digits) - 1, column: columnOf(letters) };
}
