import { allocateColumn, setInt64FromNumber, type Column } from '$lib/data/column';

export function rowNumbers(first: number, count: number): Column {
  const column = allocateColumn('int64', count);
  for (let row = 0; row < count; row++) setInt64FromNumber(column.values, row, first + row);
  return column;
}
