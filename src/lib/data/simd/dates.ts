// Reading and printing Dates with the WebAssembly kernels, for masks whose parts stand at fixed places.
import type { BytesColumn, FixedColumn } from '../column';
import { dateSteps, DAY_OF_MONTH, HOUR_OF_DAY, LITERAL, MILLISECOND, YEAR } from '../kernels/date-steps';
import { dayOffsetsOf, UNSTEADY } from '../kernels/day-offsets';
import { ZERO } from '../kernels/digits';
import type { DateMask } from '../masks/date-mask';
import { DAY, instantOfWallTime, type TimeZone } from '../masks/time-zone';
import { loadRanges, validityOfFilled } from './cells';
import type { Address } from './kernels';
import { withSimd, type Machine } from './machine';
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

/**
 * Adds `sign` times the zone's offset to each time. `nearChange` gives the result for a time on a day when the
 * clocks may change, or null to give up, for which this returns false.
 */
function shiftTimes(
  machine: Machine,
  times: Address,
  count: number,
  zone: TimeZone,
  sign: 1 | -1,
  nearChange: (time: number) => number | null,
): boolean {
  if (zone.fixedOffset === 0) return true;
  const offsets = dayOffsetsOf(zone);
  const table = machine.put(offsets.table);
  const slots = offsets.table.length / 2;
  for (
    let row = 0;
    (row = machine.kernels.shiftTimes(times, row, count, table, slots, sign)) < count;
    row++
  ) {
    const time = machine.doubles[times / 8 + row];
    if (!(Math.abs(time) < LAST_TIME)) continue;
    const offset = offsets.of(Math.floor(time / DAY) | 0);
    const shifted = offset === UNSTEADY ? nearChange(time) : time + sign * offset;
    if (shifted === null) return false;
    machine.doubles[times / 8 + row] = shifted;
  }
  return true;
}

export function simdDateReader(mask: DateMask): SimdReader | null {
  const layout = layoutOf(mask);
  if (!layout) return null;
  const { zone } = mask;
  // Only the general code can judge a time that the clocks skip.
  const instantOf = (wall: number): number | null => {
    const instant = instantOfWallTime(wall, zone);
    return instant + zone.offsetAt(instant) === wall ? instant : null;
  };
  return (ranges) =>
    withSimd(ranges.count, (machine): FixedColumn | null => {
      const loaded = loadRanges(machine, ranges);
      const { text, starts, ends, count: length } = loaded;
      const times = machine.allocate(8 * length);
      if (!machine.kernels.readDates(text, starts, ends, length, machine.put(layout), times)) return null;
      if (!shiftTimes(machine, times, length, zone, -1, instantOf)) return null;
      return machine.numberColumn('float64', length, times, validityOfFilled(machine, loaded));
    });
}

export function simdDatePrinter(mask: DateMask): SimdPrinter | null {
  const layout = layoutOf(mask);
  if (!layout) return null;
  return ({ length, validity, values }) =>
    withSimd(length, (machine): BytesColumn | null => {
      const [times, nulls, form] = [values, validity, layout].map((array) => machine.put(array));
      shiftTimes(machine, times, length, mask.zone, 1, (instant) => instant + mask.zone.offsetAt(instant));
      const offsets = machine.allocate(4 * (length + 1));
      const text = machine.allocate(MAX_LENGTH * length);
      const size = machine.kernels.printDates(times, nulls, length, form, offsets, text);
      return size < 0 ? null : machine.textColumn(length, offsets, text, validity);
    });
}
