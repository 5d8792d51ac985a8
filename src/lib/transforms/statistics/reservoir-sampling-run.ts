// Vitter's Algorithm R. Rows are not replaced in memory: each that wins a slot is noted, and a slot's last counts.
import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { UserError } from '$lib/data/errors';
import { makeField } from '$lib/data/field';
import { JavaRandom } from '$lib/data/java-random';
import { exactOrder, KeyChanges } from '$lib/data/keys/row-order';
import { passThrough } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { Sorter } from '$lib/engine/sorter';
import { LastRows } from './in-groups';
import type { ReservoirSettings } from './reservoir-sampling';

const SLOT = makeField('slot', 'Number');
// Hop throws this many random numbers away before it samples.
const WARM_UP = 100;

export async function sample(context: TransformContext<ReservoirSettings>): Promise<void> {
  const { settings, input, output } = context;
  const [size, seed] = [wholeNumber(settings.size, 'Sample size'), wholeNumber(settings.seed, 'Seed')];
  if (seed !== (seed | 0)) throw new UserError(`'Seed' must fit in 32 bits, and ${settings.seed} does not.`);
  if (size <= 0) return size === 0 ? passThrough(context) : undefined;

  const random = new JavaRandom(seed);
  for (let count = 0; count < WARM_UP; count++) random.nextDouble();
  const [fields, order, slotIndex] = [[...input.fields, SLOT], exactOrder([SLOT]), [input.fields.length]];
  const winners = new Sorter(fields, order, slotIndex, context);
  let seen = 0;
  for await (const batch of input.borrow()) {
    const [rows, slots]: number[][] = [[], []];
    for (let row = 0; row < batch.length; row++, seen++) {
      if (seen >= size && random.nextDouble() >= size / seen) continue;
      rows.push(row);
      slots.push(seen < size ? seen : Math.floor(random.nextDouble() * size));
    }
    const slotColumn = buildColumn('Number', slots.length, (index) => slots[index]);
    await winners.add(batch.take(Int32Array.from(rows)).append(fields, slotColumn));
  }
  const [changes, lastRows] = [new KeyChanges(order, slotIndex), new LastRows()];
  const write = ({ stored, length }: Batch): Promise<void> =>
    output.write(new Batch(input.fields, stored.slice(0, -1), length));
  for await (const batch of winners.sorted()) await write(lastRows.closedBy(batch, changes.in(batch)));
  if (lastRows.open) await write(lastRows.open);
}
