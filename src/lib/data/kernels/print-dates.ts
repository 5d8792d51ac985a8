import { isNull, SLOTS_PER_ROW } from '../column';
import { blankParts, dateParts } from '../masks/calendar';
import type { DateMask } from '../masks/date-mask';
import { MINUTE } from '../masks/time-zone';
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
} from './date-steps';
import { COLON, MINUS, PLUS, POWERS_OF_TEN, putDigits } from './digits';
import type { PrintKernel } from './print-numbers';

const LETTER_Z = 0x5a;
const MAX_BYTES_PER_STEP = 9;

function putOffset(bytes: Uint8Array, at: number, offset: number, withColon: boolean): number {
  bytes[at++] = offset === 0 ? LETTER_Z : offset < 0 ? MINUS : PLUS;
  if (offset === 0) return at;
  const minutes = (Math.abs(offset) / MINUTE) | 0;
  at = putDigits(bytes, at, (minutes / 60) | 0, 2);
  if (withColon) bytes[at++] = COLON;
  return putDigits(bytes, at, minutes % 60, 2);
}

/** For Date and Timestamp. Null for a mask that only the general code can print. */
export function datePrintKernel(mask: DateMask): PrintKernel | null {
  const steps = dateSteps(mask);
  if (!steps) return null;
  const { kinds, sizes } = steps;
  const shortYear = sizes[kinds.indexOf(YEAR)] === 2;
  const fractionUnit = POWERS_OF_TEN[9 - (sizes[kinds.indexOf(FRACTION)] ?? 9)];
  const parts = blankParts();
  const numbers = new Int32Array(OFFSET);
  return (column, out, leave) => {
    const values = column.values as Float64Array;
    const slots = SLOTS_PER_ROW[column.layout];
    for (let row = 0; row < column.length; row++) {
      if (isNull(column, row)) {
        out.pushNull();
        continue;
      }
      dateParts(values[row * slots], mask.zone, parts);
      if (!(parts.year >= 1 && parts.year <= 9999)) {
        leave(row);
        continue;
      }
      numbers[YEAR] = shortYear ? parts.year % 100 : parts.year;
      numbers[MONTH] = parts.month;
      numbers[DAY_OF_MONTH] = parts.day;
      numbers[HOUR_OF_DAY] = parts.hour;
      numbers[MINUTE_OF_HOUR] = parts.minute;
      numbers[SECOND] = parts.second;
      numbers[MILLISECOND] = parts.millisecond;
      if (mask.fractional) {
        numbers[FRACTION] =
          (parts.millisecond * 1e6 + (slots === 2 ? values[2 * row + 1] : 0)) / fractionUnit;
      }

      const bytes = out.reserve(kinds.length * MAX_BYTES_PER_STEP);
      let at = out.size;
      for (let step = 0; step < kinds.length; step++) {
        const kind = kinds[step];
        let size = sizes[step];
        if (kind === LITERAL) {
          bytes[at++] = size;
        } else if (kind === OFFSET) {
          at = putOffset(bytes, at, parts.offset, size === 3);
        } else {
          while (numbers[kind] >= POWERS_OF_TEN[size]) size++;
          at = putDigits(bytes, at, numbers[kind], size);
        }
      }
      out.size = at;
      out.endRow();
    }
  };
}
