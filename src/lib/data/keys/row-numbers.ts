// A row's place in its stream, as a column, so that its order can be restored after a sort.
import { allocateColumn, setInt64FromNumber, type Int64Column } from '../column';
import { makeField } from '../field';

export const ROW_NUMBER = makeField('row number', 'Integer');

export function rowNumbers(first: number, length: number): Int64Column {
  const column = allocateColumn('int64', length);
  for (let row = 0; row < length; row++) setInt64FromNumber(column.values, row, first + row);
  return column;
}
