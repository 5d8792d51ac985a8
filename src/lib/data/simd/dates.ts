// Reading and printing Dates with the WebAssembly kernels, for masks whose parts stand at fixed places.
import { isNullIn, type BytesColumn, type FixedColumn } from '../column';
import { dateSteps, DAY_OF_MONTH, HOUR_OF_DAY, LITERAL, MILLISECOND, YEAR } from '../kernels/date-steps';
import { dayOffsetsOf, UNSTEADY } from '../kernels/day-offsets';
import { ZERO } from '../kernels/digits';
import type { DateMask } from '../masks/date-mask';
import { DAY, instantOfWallTime, type TimeZone } from '../masks/time-zone';
import { loadRanges, validityOfFilled } from './cells';
import { withSimd } from './machine';
import type { SimdPrinter, SimdReader } from './numbers';

const MAX_LENGTH = 32;
/** By kind of step. */
const WIDTHS = [4, 2, 2, 2, 2, 2, 3];
// Later than any time that the kernel prints, and early enough to have an offset.
const LAST_TIME = 3e14;

/** As assembly/dates.ts describes it. Null unless the mask has a whole date, and a time only from its hour down. */
function layoutOf(mask: DateMask): Int32Array | null {
  const steps = dateSteps(mask);
  if (!steps) return null;
  const bytes = new Uint8Array(2 * MAX_LENGTH).fill(0xff, MAX_LENGTH);
  const places = WIDTHS.map(() => -1);
  let length = 0;
  for (const [step, kind] of steps.kinds.entries()) {
    const size = steps.sizes[step];
    const isLiteral = kind === LITERAL;
    if (isLiteral ? size >= 0x80 || (size - ZERO) >>> 0 < 10 : size !== WIDTHS[kind]) return null;
    if (!isLiteral) places[kind] = length;
    const end = length + (isLiteral ? 1 : size);
    if (end > MAX_LENGTH) return null;
    bytes
      .fill(isLiteral ? size : ZERO, length, end)
      .fill(isLiteral ? 0 : 9, MAX_LENGTH + length, MAX_LENGTH + end);
    length = end;
  }
  const lacksDate = places.slice(YEAR, DAY_OF_MONTH + 1).includes(-1);
  const lacksHour = places[HOUR_OF_DAY] < 0 && Math.max(...places.slice(HOUR_OF_DAY, MILLISECOND + 1)) >= 0;
  return lacksDate || lacksHour ? null : Int32Array.of(...new Int32Array(bytes.buffer), length, ...places);
}

/** Returns false at a time that the clocks skip, which only the general code can judge. */
function toInstants(times: Float64Array, validity: Uint8Array | null, zone: TimeZone): boolean {
  const offsets = dayOffsetsOf(zone);
  for (let row = 0; row < times.length; row++) {
    const wall = times[row];
    const offset = offsets.of(Math.floor(wall / DAY) | 0);
    if (offset !== UNSTEADY) {
      times[row] = wall - offset;
    } else if (!isNullIn(validity, row)) {
      times[row] = instantOfWallTime(wall, zone);
      if (times[row] + zone.offsetAt(times[row]) !== wall) return false;
    }
  }
  return true;
}

function toWallTimes(times: Float64Array, zone: TimeZone): void {
  const offsets = dayOffsetsOf(zone);
  for (let row = 0; row < times.length; row++) {
    const instant = times[row];
    if (!(Math.abs(instant) < LAST_TIME)) continue;
    const offset = offsets.of(Math.floor(instant / DAY) | 0);
    times[row] = instant + (offset === UNSTEADY ? zone.offsetAt(instant) : offset);
  }
}

export function simdDateReader(mask: DateMask): SimdReader | null {
  const layout = layoutOf(mask);
  if (!layout) return null;
  return (ranges) =>
    withSimd(ranges.count, (machine): FixedColumn | null => {
      const loaded = loadRanges(machine, ranges);
      const { text, starts, ends, count: length } = loaded;
      const times = machine.allocate(8 * length);
      if (!machine.kernels.readDates(text, starts, ends, length, machine.put(layout), times)) return null;
      const validity = validityOfFilled(machine, loaded);
      const values = machine.doublesAt(times, length).slice();
      return toInstants(values, validity, mask.zone) ? { layout: 'float64', length, validity, values } : null;
    });
}

export function simdDatePrinter(mask: DateMask): SimdPrinter | null {
  const layout = layoutOf(mask);
  if (!layout) return null;
  return ({ length, validity, values }) =>
    withSimd(length, (machine): BytesColumn | null => {
      const [times, nulls, form] = [values, validity, layout].map((array) => machine.put(array));
      const offsets = machine.allocate(4 * (length + 1));
      const text = machine.allocate(MAX_LENGTH * length);
      toWallTimes(machine.doublesAt(times, length), mask.zone);
      const size = machine.kernels.printDates(times, nulls, length, form, offsets, text);
      return size < 0 ? null : machine.textColumn(length, offsets, text, validity);
    });
}
