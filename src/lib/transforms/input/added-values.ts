import { Batch } from '$lib/data/batch';
import type { Column } from '$lib/data/column';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';

/** Adds columns to the incoming rows or, where no hop comes in, gives them as one row. */
export async function addOrGive(
  context: TransformContext<unknown>,
  columnsFor: (rows: number) => readonly Column[],
): Promise<void> {
  const { input, output, outputFields } = context;
  if (input.connected)
    return mapBatches(context, (batch) => batch.append(outputFields, ...columnsFor(batch.length)));
  context.count('read', 1);
  await output.write(new Batch(outputFields, columnsFor(1), 1));
}
