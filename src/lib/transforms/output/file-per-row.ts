// For transforms that write a file for each row, and pass the row on.
import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { Stopped } from '$lib/engine/gate';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';

/** A `UserError` from `write` rejects the row, with `field` and `code`. No file is written after one that fails the run. */
export function writeFilePerRow(
  context: TransformContext<unknown>,
  blame: { readonly field: string; readonly code: string },
  write: (row: Batch) => Promise<void>,
): Promise<void> {
  return mapBatches(context, async (batch, report) => {
    for (let row = 0; row < batch.length; row++) {
      await context.checkpoint();
      try {
        await write(batch.slice(row, row + 1));
        context.count('output', 1);
      } catch (error) {
        if (!(error instanceof UserError) || error instanceof Stopped) throw error;
        report({ row, message: error.message, ...blame });
        if (!context.hasErrorHop) break;
      }
    }
    return batch;
  });
}

export function pathIn(row: Batch, name: string): string {
  const index = requireField(row.fields, name);
  const path = textAt(formatColumn(row.column(index), row.fields[index]), 0);
  if (!path) throw new UserError(`The field '${name}' has no file name.`);
  return path;
}
