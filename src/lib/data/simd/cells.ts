// Moving cells of text with the WebAssembly kernels. Each function gives null where they decline.
import type { BytesColumn } from '../column';
import type { Ranges } from '../kernels/ranges';
import type { Address } from './kernels';
import { withSimd, type Machine } from './machine';

// Copying a whole column in does not pay for a smaller share of its rows.
const MIN_SHARE_TAKEN = 1 / 16;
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

function loadText(
  machine: Machine,
  bytes: Uint8Array,
  starts: Address,
  ends: Address,
  count: number,
): LoadedRanges {
  const results = machine.allocate(12);
  machine.kernels.measureRanges(starts, ends, count, results);
  const [lowest, highest, size] = machine.intsAt(results, 3);
  return { text: machine.putText(bytes, lowest, highest), starts, ends, count, size };
}

export function validityOfFilled(machine: Machine, { starts, ends, count }: LoadedRanges): Uint8Array | null {
  const size = (count + 7) >> 3;
  const validity = machine.allocate(size);
  return machine.kernels.markFilled(starts, ends, count, validity)
    ? null
    : machine.bytes.slice(validity, validity + size);
}

function pack(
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
  return withSimd(ranges.count, (machine) => pack(machine, loadRanges(machine, ranges), validity));
}

/** An empty cell is null. */
export function simdPackFilled(ranges: Ranges): BytesColumn | null {
  return withSimd(ranges.count, (machine) => {
    const loaded = loadRanges(machine, ranges);
    return pack(machine, loaded, validityOfFilled(machine, loaded));
  });
}

/** The text of the given rows, with no validity. */
export function simdTakeText(column: BytesColumn, rows: Int32Array): BytesColumn | null {
  const count = rows.length;
  if (count < column.length * MIN_SHARE_TAKEN) return null;
  return withSimd(count, (machine) => {
    const [starts, ends] = [machine.allocate(4 * count), machine.allocate(4 * count)];
    machine.kernels.takeCells(machine.put(column.offsets), machine.put(rows), count, starts, ends);
    return pack(machine, loadText(machine, column.values, starts, ends, count), null);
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
    return machine.intsAt(offsets, length + 1).slice();
  });
}
