// Choosing rows and taking them with the WebAssembly kernels. Each function gives null where they decline.
import { columnByteSize, type Column } from '../column';
import { loadText, packCells } from './cells';
import { withSimd } from './machine';

// The whole column is copied in. That goes in order, so up to this it is faster than fetching scattered rows from it.
const MAX_BYTES_PER_ROW_TAKEN = 1024;

/** As `takeColumn`. */
export function simdTake(column: Column, rows: Int32Array): Column | null {
  const { length } = rows;
  if (column.layout === 'bool' || column.layout === 'instant') return null;
  if (columnByteSize(column) > length * MAX_BYTES_PER_ROW_TAKEN) return null;
  return withSimd(length, (machine): Column => {
    const { kernels } = machine;
    const [list, bits] = [machine.put(rows), machine.allocate((length + 7) >> 3)];
    const anyNull = kernels.takeValidity(machine.put(column.validity), list, length, bits);
    const validity = anyNull ? machine.validityAt(bits, length) : null;
    if (column.layout === 'bytes') {
      const [starts, ends] = [machine.allocate(4 * length), machine.allocate(4 * length)];
      kernels.takeRanges(machine.put(column.offsets), list, length, starts, ends);
      const text = packCells(machine, loadText(machine, column.values, starts, ends, length), validity);
      return column.pending ? { ...text, pending: column.pending } : text;
    }
    const values = machine.allocate(8 * length);
    kernels.takeValues(machine.put(column.values), list, length, values);
    return machine.numberColumn(column.layout, length, values, validity);
  });
}

export function simdListFlagged(flags: Uint8Array, wanted: number): Int32Array | null {
  return withSimd(flags.length, (machine) => {
    const rows = machine.allocate(4 * flags.length);
    return machine.copyInts(
      rows,
      machine.kernels.listFlagged(machine.put(flags), flags.length, wanted, rows),
    );
  });
}

/**
 * Flags each row of Integers, Numbers or Dates by `outcomes`, which is for less, equal and greater.
 * If `right` has only one row, every row is compared with it.
 */
export function simdTestOrder(
  left: Column,
  right: Column,
  outcomes: readonly number[],
  nullFails: boolean,
): Uint8Array | null {
  const { layout, length } = left;
  if (layout !== 'int64' && layout !== 'float64') return null;
  const bits = outcomes[0] | (outcomes[1] << 1) | (outcomes[2] << 2);
  return withSimd(length, (machine) => {
    const flags = machine.allocate(length);
    machine.kernels.testOrder(
      machine.put(left.values),
      machine.put(left.validity),
      machine.put(right.values),
      machine.put(right.validity),
      right.length === 1 ? 0 : 1,
      length,
      layout === 'int64',
      bits,
      nullFails ? 0 : bits,
      flags,
    );
    return machine.bytes.slice(flags, flags + length);
  });
}
