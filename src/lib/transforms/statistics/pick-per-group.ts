import { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import type { KeyChanges } from '$lib/data/keys/row-order';
import { inGroups } from './in-groups';
import { Pick } from './pick';

/** A row for each run of equal keys. `winnerOf` says which of a run's rows gives a field its value. */
export async function* pickPerGroup(
  batches: AsyncIterable<Batch>,
  fields: readonly Field[],
  changes: KeyChanges,
  winnerOf: (field: Field) => 'first' | 'last',
): AsyncGenerator<Batch> {
  const picks = fields.map((field) => new Pick(field, { blanks: 'none', winner: winnerOf(field) }));
  const take = (count: number): Batch =>
    new Batch(
      fields,
      picks.map((pick) => pick.take(count)),
      count,
    );
  let hasRows = false;
  for await (const { batch, groups, closed } of inGroups(batches, changes)) {
    picks.forEach((pick, index) => pick.add(batch.column(index), groups, closed + 1));
    if (closed > 0) yield take(closed);
    hasRows = true;
  }
  if (hasRows) yield take(1);
}
