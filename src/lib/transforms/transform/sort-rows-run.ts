import { Batch } from '$lib/data/batch';
import { requireField } from '$lib/data/field';
import { KeyChanges, rowOrder } from '$lib/data/keys/row-order';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Sorter } from '$lib/engine/sorter';
import type { SortSettings } from './sort-rows';

export async function sort(context: TransformContext<SortSettings>): Promise<void> {
  const { settings, outputFields: fields } = context;
  const indexes = settings.keys.map(({ name }) => requireField(fields, name));
  const order = rowOrder(indexes.map((index) => fields[index]));
  const sorter = new Sorter(fields, order, indexes, {
    ...context,
    openSpill: () => context.openSpill(settings.folder),
  });
  for await (const batch of context.input) {
    // Lazily read keys are read now, while a bad one can still be traced to its row.
    const columns = batch.stored.map((stored, index) =>
      indexes.includes(index) ? batch.column(index) : stored,
    );
    await sorter.add(new Batch(fields, columns, batch.length));
  }
  const changes = settings.unique ? new KeyChanges(order, indexes) : undefined;
  let done = 0;
  context.progress(done, sorter.rows);
  for await (const batch of sorter.sorted()) {
    await context.output.write(changes ? batch.take(changes.in(batch)) : batch);
    context.progress((done += batch.length), sorter.rows);
  }
}
