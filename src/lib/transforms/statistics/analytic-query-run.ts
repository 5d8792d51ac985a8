// Each new field is its subject's column, shifted against the rows. Both wait in queues, so any distance fits.
import { Batch } from '$lib/data/batch';
import { allocateColumn, type Column, type Float64Column } from '$lib/data/column';
import { NO_ROW, takeColumn } from '$lib/data/column-rows';
import { makeField, requireField, type Field } from '$lib/data/field';
import { KeyChanges, rowOrder } from '$lib/data/keys/row-order';
import { BatchQueue } from '$lib/engine/batch-queue';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { shareOf, type Resources } from '$lib/engine/spill';
import { indexesOf } from '../list-settings';
import type { AnalyticSettings } from './analytic-query';
import { inGroups } from './in-groups';

const GROUP = makeField('group', 'Number');

export async function leadAndLag(context: TransformContext<AnalyticSettings>): Promise<void> {
  const { settings, input, output, outputFields, batchRows } = context;
  const share = shareOf(context, 1 / (settings.lookups.length + 1));
  const indexes = indexesOf(input.fields, settings.groups);
  const changes = new KeyChanges(rowOrder(indexes.map((index) => input.fields[index])), indexes);
  const waiting = new RowQueue([...input.fields, GROUP], share);
  const shifts = settings.lookups.map(({ subject, direction, distance }) => {
    const index = requireField(input.fields, subject);
    return new Shift(index, input.fields[index], direction === 'LEAD' ? distance : -distance, share);
  });
  const farthestLead = Math.max(0, ...shifts.map(({ offset }) => offset));
  const writeAllBut = async (left: number): Promise<void> => {
    while (waiting.rows > left) {
      const { stored, length } = await waiting.take(Math.min(batchRows, waiting.rows - left));
      const columns = stored.slice(0, -1);
      for (const shift of shifts) columns.push(await shift.valuesFor(stored.at(-1) as Float64Column));
      await output.write(new Batch(outputFields, columns, length));
    }
  };

  let groupsBefore = 0;
  for await (const { batch, groups, closed } of inGroups(input, changes)) {
    const numbers = allocateColumn('float64', batch.length);
    for (let row = 0; row < batch.length; row++) numbers.values[row] = groupsBefore + groups[row];
    groupsBefore += closed;
    await waiting.push([...batch.stored, numbers]);
    for (const shift of shifts) await shift.add(batch, numbers);
    await writeAllBut(farthestLead);
  }
  await writeAllBut(0);
}

class Shift {
  private readonly values: RowQueue;
  /** Above 0, the values still to be skipped. Below, the rows still to come that have no earlier value. */
  private unmatched: number;

  constructor(
    private readonly index: number,
    subject: Field,
    readonly offset: number,
    resources: Resources,
  ) {
    this.values = new RowQueue([subject, GROUP], resources);
    this.unmatched = offset;
  }

  async add(batch: Batch, groups: Float64Column): Promise<void> {
    await this.values.push([batch.stored[this.index], groups]);
    if (this.unmatched > 0) this.unmatched -= (await this.values.take(this.unmatched)).length;
  }

  /** For the next rows, which are in these groups. */
  async valuesFor(groups: Float64Column): Promise<Column> {
    const missing = Math.min(Math.max(-this.unmatched, 0), groups.length);
    this.unmatched += missing;
    const { stored, length } = await this.values.take(groups.length - missing);
    const theirs = stored[1] as Float64Column;
    const rows = new Int32Array(groups.length).fill(NO_ROW);
    for (let row = 0; row < length; row++)
      if (theirs.values[row] === groups.values[missing + row]) rows[missing + row] = row;
    return takeColumn(stored[0], rows);
  }
}

/** Gives rows back in batches of any size. */
class RowQueue {
  private readonly queue: BatchQueue;
  private head: Batch | undefined;

  constructor(
    private readonly fields: readonly Field[],
    { memoryBudget, openSpill }: Resources,
  ) {
    this.queue = new BatchQueue(memoryBudget, openSpill);
  }

  get rows(): number {
    return this.queue.rows + (this.head?.length ?? 0);
  }

  push(columns: readonly Column[]): Promise<void> {
    return this.queue.push(new Batch(this.fields, columns, columns[0].length));
  }

  /** Fewer, if it runs out. */
  async take(count: number): Promise<Batch> {
    const parts: Batch[] = [];
    for (let wanted = count; wanted > 0 && (this.head ??= await this.queue.shift());) {
      const part = this.head.slice(0, wanted);
      this.head = part === this.head ? undefined : this.head.slice(wanted);
      parts.push(part);
      wanted -= part.length;
    }
    return parts.length === 1 ? parts[0] : Batch.concat(this.fields, parts);
  }
}
