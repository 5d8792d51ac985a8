import type { Batch } from './batch';
import { textAt } from './cells';
import type { BytesColumn } from './column';
import { textFormatter } from './convert';

/** A cell as people see it. Text that lazy conversion cannot read is shown as it is in the file. */
export function shownText(batch: Batch, row: number, column: number): string | null {
  const value = batch.lenient.value(row, column);
  if (value !== null) return textFormatter(batch.fields[column])(value) ?? '';
  const stored = batch.stored[column] as BytesColumn;
  return stored.pending ? textAt(stored, row) || null : null;
}
