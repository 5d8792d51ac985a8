import type { Batch } from './batch';
import { textAt } from './cells';
import { formatColumn } from './column-text';
import { requireField } from './field';

/** `row` is a batch of one row. The value is printed by its field's mask. */
export function textIn(row: Batch, field: string): string | null {
  const index = requireField(row.fields, field);
  return textAt(formatColumn(row.column(index), row.fields[index]), 0);
}
