// For transforms that act on the world: a row at a time, so that nothing is done after a row that fails the run.
import { Batch } from '$lib/data/batch';
import { RowError, UserError } from '$lib/data/errors';
import type { Row } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';

export async function* singleRowsOf(context: TransformContext<unknown>): AsyncGenerator<Batch> {
  for await (const batch of context.input)
    for (let row = 0; row < batch.length; row++) yield batch.slice(row, row + 1);
}

/** Writes the incoming row once for each of `added`, with those values after its own. */
export type WriteAdded = (added: readonly Row[]) => Promise<void>;

/** A `UserError` from `act` rejects the row, and `blame` says under which field and code. */
export async function forEachRow(
  context: TransformContext<unknown>,
  blame: { readonly field: string; readonly code: string },
  act: (row: Batch, write: WriteAdded) => Promise<void>,
): Promise<void> {
  const { outputFields, batchRows } = context;
  for await (const batch of context.input) {
    const addedFields = outputFields.slice(batch.fields.length);
    for (let at = 0; at < batch.length; at++) {
      const row = batch.slice(at, at + 1);
      const write: WriteAdded = async (rows) => {
        for (let start = 0; start < rows.length; start += batchRows) {
          const { stored, length } = Batch.fromRows(addedFields, rows.slice(start, start + batchRows));
          await context.output.write(row.take(new Int32Array(length)).append(outputFields, ...stored));
        }
      };
      try {
        await context.checkpoint();
        await act(row, write);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const problems = context.problems(batch);
        problems.report({
          ...blame,
          message: error.message,
          ...(error instanceof RowError && error.problem),
          row: at,
        });
        await problems.settle(batch);
      }
    }
  }
}
