// Hop's "Remainder of division": which partition each row belongs to.
import type { Batch } from '$lib/data/batch';
import { emptyIsNullIn, isBlank } from '$lib/data/blank';
import { getInt64, int64AsNumber, type Column } from '$lib/data/column';
import { requireField, type ValueType } from '$lib/data/field';
import { javaHashAt } from '$lib/data/java-hash';

const NULL_HASHES: Partial<Record<ValueType, number>> = {
  Boolean: 1,
  Date: 2,
  Number: 4,
  String: 8,
  Integer: 16,
  BigNumber: 32,
  Binary: 64,
  Timestamp: 128,
};

/** The rows of each of `count` partitions. */
export function rowsByPartition(batch: Batch, field: string, count: number): Int32Array[] {
  const index = requireField(batch.fields, field);
  const [column, { type }] = [batch.column(index), batch.fields[index]];
  const emptyIsNull = emptyIsNullIn(type);
  const partitions = new Int32Array(batch.length);
  const sizes = new Int32Array(count);
  for (let row = 0; row < batch.length; row++) {
    const remainder = isBlank(column, row, emptyIsNull)
      ? (NULL_HASHES[type] ?? 0) % count
      : remainderAt(column, type, row, count);
    sizes[(partitions[row] = Math.abs(remainder))]++;
  }
  const rows = Array.from(sizes, (size) => new Int32Array(size));
  for (let row = batch.length - 1; row >= 0; row--) rows[partitions[row]][--sizes[partitions[row]]] = row;
  return rows;
}

/** Of an Integer itself, and of any other value's hash code. */
function remainderAt(column: Column, type: ValueType, row: number, count: number): number {
  if (column.layout !== 'int64') return javaHashAt(column, type, row) % count;
  const near = int64AsNumber(column.values, row);
  return Number.isSafeInteger(near) ? near % count : Number(getInt64(column.values, row) % BigInt(count));
}
