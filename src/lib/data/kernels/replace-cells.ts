import type { Column } from '../column';
import { concatColumns, takeColumn } from '../column-rows';

/** `column` with the cell of `others` in each flagged row. If `others` has one row, that serves for all. */
export function replaceCells(column: Column, flags: Uint8Array, others: Column): Column {
  if (!flags.includes(1)) return column;
  const { length } = column;
  const step = others.length === 1 ? 0 : 1;
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = flags[row] === 0 ? row : length + row * step;
  return takeColumn(concatColumns([column, others]), rows);
}
