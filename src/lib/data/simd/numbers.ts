// Reading and printing numbers with the WebAssembly kernels, for masks with no prefix or suffix but a minus.
import type { BytesColumn, FixedColumn } from '../column';
import type { Ranges } from '../kernels/ranges';
import { hasOnlyMinus, type NumberMask } from '../masks/number-mask';
import { loadRanges, validityOfFilled } from './cells';
import { withSimd } from './machine';

/** Null unless the kernel is sure of every cell. */
export type SimdReader = (ranges: Ranges) => FixedColumn | null;
export type SimdPrinter = (column: FixedColumn) => BytesColumn | null;

const NO_BYTE = -1;
const MAX_DIGITS = 16;
// A sign, a point, the digits on both sides of it, and a grouping symbol for each whole one.
const MAX_BYTES = 2 + 3 * MAX_DIGITS;

/** The code of a symbol that is ASCII, and that cannot be taken for another part of a number. */
function symbolByte(symbol: string): number {
  return /^[ -~]$/.test(symbol) && !/[\dE-]/.test(symbol) ? symbol.charCodeAt(0) : NO_BYTE;
}

export function simdNumberReader(mask: NumberMask, type: 'Integer' | 'Number'): SimdReader | null {
  const point = symbolByte(mask.decimal);
  const grouping = mask.groupSize > 0 ? symbolByte(mask.grouping) : NO_BYTE;
  if (!hasOnlyMinus(mask) || point === NO_BYTE || /[\dE]/.test(mask.grouping)) return null;
  const asIntegers = type === 'Integer';
  return (ranges) =>
    withSimd(ranges.count, (machine): FixedColumn | null => {
      const loaded = loadRanges(machine, ranges);
      const { text, starts, ends, count: length } = loaded;
      const values = machine.allocate(8 * length);
      if (!machine.kernels.readNumbers(text, starts, ends, length, point, grouping, asIntegers, values))
        return null;
      return machine.numberColumn(
        asIntegers ? 'int64' : 'float64',
        length,
        values,
        validityOfFilled(machine, loaded),
      );
    });
}

export function simdNumberPrinter(mask: NumberMask): SimdPrinter | null {
  const { minWhole, minFraction, maxFraction, groupSize, rounding } = mask;
  const [point, grouping] = [mask.decimal, mask.grouping].map(symbolByte);
  const isPlain = hasOnlyMinus(mask) && mask.exponentDigits === 0 && !mask.alwaysShowsPoint;
  const hasBytes = point !== NO_BYTE && (groupSize === 0 || grouping !== NO_BYTE);
  const isNearest = rounding === 'half_even' || rounding === 'half_up';
  if (!isPlain || !hasBytes || !isNearest || Math.max(minWhole, minFraction) > MAX_DIGITS) return null;
  // In the order of assembly/print-numbers.ts.
  const parts = Int32Array.of(
    minWhole,
    minFraction,
    maxFraction,
    point,
    groupSize,
    grouping,
    Number(rounding === 'half_up'),
  );
  return ({ layout, length, validity, values }) =>
    withSimd(length, (machine) => {
      const [numbers, nulls, form] = [values, validity, parts].map((array) => machine.put(array));
      const offsets = machine.allocate(4 * (length + 1));
      const text = machine.allocate(MAX_BYTES * length);
      const size = machine.kernels.printNumbers(
        numbers,
        nulls,
        length,
        layout === 'int64',
        form,
        offsets,
        text,
      );
      return size < 0 ? null : machine.textColumn(length, offsets, text, validity);
    });
}
