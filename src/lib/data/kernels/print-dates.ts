import type { BytesBuilder } from '../bytes-builder';
import { isNull, SLOTS_PER_ROW, type FixedColumn } from '../column';
import { civilDate, dayNumberOf } from '../masks/calendar';
import type { DateMask } from '../masks/date-mask';
import { DAY, HOUR, MINUTE } from '../masks/time-zone';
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
import { dayOffsetsOf, UNSTEADY } from './day-offsets';
import { COLON, LETTER_Z, MINUS, PLUS, POWERS_OF_TEN, putDigits, ZERO } from './digits';
import type { PrintKernel } from './print-numbers';

const MAX_BYTES_PER_STEP = 9;
const FIRST_INSTANT = dayNumberOf(2, 1, 1) * DAY;
const LAST_INSTANT = dayNumberOf(9999, 1, 1) * DAY;

function putOffset(bytes: Uint8Array, at: number, offset: number, withColon: boolean): number {
  bytes[at++] = offset === 0 ? LETTER_Z : offset < 0 ? MINUS : PLUS;
  if (offset === 0) return at;
  const minutes = (Math.abs(offset) / MINUTE) | 0;
  at = putDigits(bytes, at, (minutes / 60) | 0, 2);
  if (withColon) bytes[at++] = COLON;
  return putDigits(bytes, at, minutes % 60, 2);
}

function putParts({ kinds, sizes }: DateSteps, parts: Int32Array, out: BytesBuilder): void {
  const bytes = out.reserve(kinds.length * MAX_BYTES_PER_STEP);
  let at = out.size;
  for (let step = 0; step < kinds.length; step++) {
    const kind = kinds[step];
    let size = sizes[step];
    if (kind === LITERAL) {
      bytes[at++] = size;
    } else if (kind === OFFSET) {
      at = putOffset(bytes, at, parts[OFFSET], size === 3);
    } else if (size === 2 && parts[kind] < 100) {
      const tens = (parts[kind] / 10) | 0;
      bytes[at++] = ZERO + tens;
      bytes[at++] = ZERO + parts[kind] - 10 * tens;
    } else {
      while (parts[kind] >= POWERS_OF_TEN[size]) size++;
      at = putDigits(bytes, at, parts[kind], size);
    }
  }
  out.size = at;
  out.endRow();
}

function printDates(
  mask: DateMask,
  steps: DateSteps,
  column: FixedColumn,
  out: BytesBuilder,
  leave: (row: number) => void,
): void {
  const shortYear = steps.sizes[steps.kinds.indexOf(YEAR)] === 2;
  const fractionUnit = mask.fractional ? POWERS_OF_TEN[9 - steps.sizes[steps.kinds.indexOf(FRACTION)]] : 0;
  const offsets = dayOffsetsOf(mask.zone);
  const values = column.values as Float64Array;
  const slots = SLOTS_PER_ROW[column.layout];
  const date = civilDate(0);
  const parts = new Int32Array(OFFSET + 1);
  for (let row = 0; row < column.length; row++) {
    const instant = values[row * slots];
    if (isNull(column, row)) {
      out.pushNull();
    } else if (instant >= FIRST_INSTANT && instant < LAST_INSTANT) {
      let offset = offsets.of(Math.floor(instant / DAY) | 0);
      if (offset === UNSTEADY) offset = mask.zone.offsetAt(instant) | 0;
      const day = Math.floor((instant + offset) / DAY) | 0;
      const time = (instant + offset - day * DAY) | 0;
      civilDate(day, date);
      parts[YEAR] = shortYear ? date.year % 100 : date.year;
      parts[MONTH] = date.month;
      parts[DAY_OF_MONTH] = date.day;
      parts[HOUR_OF_DAY] = (time / HOUR) | 0;
      parts[MINUTE_OF_HOUR] = ((time / MINUTE) | 0) % 60;
      parts[SECOND] = ((time / 1000) | 0) % 60;
      parts[MILLISECOND] = time % 1000;
      parts[OFFSET] = offset;
      if (fractionUnit > 0) parts[FRACTION] = (parts[MILLISECOND] * 1e6 + values[2 * row + 1]) / fractionUnit;
      putParts(steps, parts, out);
    } else {
      leave(row);
    }
  }
}

/** For Date and Timestamp. Null for a mask that only the general code can print. */
export function datePrintKernel(mask: DateMask): PrintKernel | null {
  const steps = dateSteps(mask);
  return steps && ((column, out, leave) => printDates(mask, steps, column, out, leave));
}
