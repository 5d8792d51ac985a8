// Moving cells of text with the WebAssembly kernels. Each function gives null where they decline.
import type { BytesColumn } from '../column';
import type { Ranges } from '../kernels/ranges';
import type { Address } from './kernels';
import { withSimd, type Machine } from './machine';

const TABLE_ENTRY_BYTES = 32;
const MAX_GAP_BYTES = 16;

/** `Ranges` in the kernels' memory. */
export interface LoadedRanges {
  readonly text: Address;
  readonly starts: Address;
  readonly ends: Address;
  readonly count: number;
  /** Of all the cells together. */
  readonly size: number;
}

export function loadRanges(machine: Machine, { bytes, starts, ends, count }: Ranges): LoadedRanges {
  return loadText(
    machine,
    bytes,
    machine.put(starts.subarray(0, count)),
    machine.put(ends.subarray(0, count)),
    count,
  );
}

export function loadText(
  machine: Machine,
  bytes: Uint8Array,
  starts: Address,
  ends: Address,
  count: number,
): LoadedRanges {
  const results = machine.allocate(12);
  machine.kernels.measureRanges(starts, ends, count, results);
  const text = machine.putText(bytes, machine.intAt(results, 0), machine.intAt(results, 1));
  return { text, starts, ends, count, size: machine.intAt(results, 2) };
}

export function validityOfFilled(machine: Machine, { starts, ends, count }: LoadedRanges): Uint8Array | null {
  const validity = machine.allocate((count + 7) >> 3);
  return machine.kernels.markFilled(starts, ends, count, validity)
    ? null
    : machine.validityAt(validity, count);
}

export function packCells(
  machine: Machine,
  { text, starts, ends, count, size }: LoadedRanges,
  validity: Uint8Array | null,
): BytesColumn {
  const offsets = machine.allocate(4 * (count + 1));
  const values = machine.allocate(size);
  machine.kernels.packRanges(text, starts, ends, count, offsets, values);
  return machine.textColumn(count, offsets, values, validity);
}

export function simdPackRanges(ranges: Ranges, validity: Uint8Array | null): BytesColumn | null {
  return withSimd(ranges.count, (machine) => packCells(machine, loadRanges(machine, ranges), validity));
}

/** An empty cell is null. */
export function simdPackFilled(ranges: Ranges): BytesColumn | null {
  return withSimd(ranges.count, (machine) => {
    const loaded = loadRanges(machine, ranges);
    return packCells(machine, loaded, validityOfFilled(machine, loaded));
  });
}

/** Fills `to` and returns the rows' offsets, as `interleave` does. */
export function simdInterleave(
  columns: readonly BytesColumn[],
  gaps: readonly Uint8Array[],
  length: number,
  to: Uint8Array,
): Int32Array | null {
  if (gaps.some((gap) => gap.length > MAX_GAP_BYTES)) return null;
  return withSimd(length, (machine) => {
    const table = machine.allocate(TABLE_ENTRY_BYTES * columns.length);
    let size = 0;
    columns.forEach(({ values, offsets }, index) => {
      const entry = table + TABLE_ENTRY_BYTES * index;
      const text = machine.putText(values, offsets[0], offsets[length]);
      machine.ints.set([text, machine.put(offsets), gaps[index].length], entry >> 2);
      machine.bytes.set(gaps[index], entry + TABLE_ENTRY_BYTES - MAX_GAP_BYTES);
      size += offsets[length] - offsets[0] + length * gaps[index].length;
    });
    const offsets = machine.allocate(4 * (length + 1));
    const lines = machine.allocate(size);
    machine.kernels.interleave(table, columns.length, length, offsets, lines);
    to.set(machine.bytes.subarray(lines, lines + size));
    return machine.copyInts(offsets, length + 1);
  });
}
