// Working on some of a batch's rows, while problems still name their places in the whole.
import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { RowError, type ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';

export async function onRows<T>(
  batch: Batch,
  rows: readonly number[],
  report: ReportProblem | undefined,
  work: (part: Batch, report: ReportProblem | undefined) => Promise<T>,
): Promise<T> {
  const isWhole = rows.length === batch.length && rows.every((row, place) => row === place);
  if (isWhole) return work(batch, report);
  try {
    const part = batch.take(Int32Array.from(rows));
    return await work(part, report && ((problem) => report({ ...problem, row: rows[problem.row] })));
  } catch (error) {
    throw error instanceof RowError
      ? new RowError({ ...error.problem, row: rows[error.problem.row] })
      : error;
  }
}

/** In the order of their first rows. A row with no key is in none. */
export function groupRows<Key>(length: number, keyOf: (row: number) => Key | undefined): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (let row = 0; row < length; row++) {
    const key = keyOf(row);
    if (key === undefined) continue;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return groups;
}

/** The columns of batches of one length, side by side. */
export function beside(...batches: readonly Batch[]): Batch {
  return new Batch(
    batches.flatMap(({ fields }) => fields),
    batches.flatMap(({ stored }) => stored),
    batches[0].length,
  );
}

/** One value in every row. */
export function repeated(field: Field, value: Value, length: number): Batch {
  return new Batch([field], [buildColumn(field.type, length, () => value)], length);
}
