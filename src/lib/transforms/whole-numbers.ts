import type { Batch } from '$lib/data/batch';
import { int64AsNumber, isNull, type Int64Column } from '$lib/data/column';
import { convertColumn } from '$lib/data/column-text';
import { RowError, type RowProblem } from '$lib/data/errors';
import { makeField } from '$lib/data/field';

/** Reads a field as whole numbers. A bad one throws only when its row is asked for, so the rows before it can go on. */
export function wholeNumbersOf(batch: Batch, index: number): (row: number) => number | null {
  const problems = new Map<number, RowProblem>();
  const report = (problem: RowProblem): void => void problems.set(problem.row, problem);
  const field = batch.fields[index];
  const values = batch.reportingTo(report).column(index);
  const numbers = convertColumn(values, field, makeField(field.name, 'Integer'), report) as Int64Column;
  return (row) => {
    if (!isNull(numbers, row)) return int64AsNumber(numbers.values, row);
    if (problems.has(row)) throw new RowError(problems.get(row)!);
    return null;
  };
}
