import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import type { Logger } from '../log';

/** Each column as text, by its field's mask. Text that is still unread is given as it is. */
export function textColumns(batch: Batch): BytesColumn[] {
  return batch.stored.map((column, index) =>
    column.layout === 'bytes' && column.pending ? column : formatColumn(column, batch.fields[index]),
  );
}

/** Each row as `[a], [b], [null]`. */
export function describeRows(batch: Batch): string[] {
  const columns = textColumns(batch);
  return Array.from({ length: batch.length }, (_, row) =>
    columns.map((column) => `[${textAt(column, row)}]`).join(', '),
  );
}

export function logRows(log: Logger, verb: 'Read' | 'Wrote', batch: Batch): void {
  if (log.shows('Rowlevel'))
    for (const row of describeRows(batch)) log.write('Rowlevel', `${verb} row: ${row}`);
}
