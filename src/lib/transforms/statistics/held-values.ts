import { Batch } from '$lib/data/batch';
import {
  allocateColumn,
  int64AsNumber,
  isNullIn,
  setInt64FromNumber,
  type Column,
  type Float64Column,
  type Int64Column,
} from '$lib/data/column';
import { makeField, type Field } from '$lib/data/field';
import { firstRows, KeyTable, MAX_TABLE_BYTES } from '$lib/data/keys/key-table';
import { exactKeys } from '$lib/data/keys/key-words';
import { exactOrder, KeyChanges, type RowOrder } from '$lib/data/keys/row-order';
import { Sorter } from '$lib/engine/sorter';
import { shareOf, type Resources } from '$lib/engine/spill';
import type { Accumulator } from './accumulators';
import { Count } from './number-accumulators';
import { Quantile } from './quantiles';

const [GROUP, VALUE] = [0, 1];

/**
 * Holds values that are not null in a sorter, which spills, and hands them to an accumulator group after group
 * when results are taken. A `Quantile` gets them sorted, a `Count` once each, and any other as they came.
 */
export class HeldValues {
  /** A row has the number that its group had before any was taken. */
  private readonly fields: readonly Field[];
  private readonly keyIndexes: readonly number[];
  private readonly order: RowOrder;
  private readonly resources: Resources;
  private groupsTaken = 0;
  private sorter: Sorter;
  /** Saves sorting most repeats. It forgets when it is full, so some get through. */
  private seen: KeyTable | undefined;
  private sorted: AsyncGenerator<Batch> | undefined;
  /** Read from `sorted`, but of groups not yet taken. */
  private ahead: Batch | undefined;

  constructor(
    private readonly accumulator: Accumulator,
    subject: Field,
    private readonly distinct: boolean,
    resources: Resources,
  ) {
    this.fields = [makeField('group', 'Integer'), subject];
    const byValue = accumulator instanceof Quantile || accumulator instanceof Count;
    this.keyIndexes = byValue ? [GROUP, VALUE] : [GROUP];
    this.order = exactOrder(this.keyIndexes.map((index) => this.fields[index]));
    this.resources = shareOf(resources, distinct ? 1 / 2 : 1);
    this.sorter = this.newSorter();
  }

  get byteSize(): number {
    return this.accumulator.byteSize;
  }

  async add(column: Column, groups: Int32Array, groupCount: number): Promise<void> {
    if (this.sorted) await this.startAgain();
    let rows = new Batch(this.fields, [this.ownersOf(groups), column], groups.length).take(
      presentRows(column),
    );
    if (this.accumulator instanceof Quantile)
      this.accumulator.expect(rows.stored[VALUE] as Float64Column, this.groupsOf(rows, Infinity), groupCount);
    if (this.distinct) rows = this.unseen(rows);
    await this.sorter.add(rows);
  }

  async take(count: number): Promise<Column> {
    for (let rows; (rows = await this.next());) {
      const groups = this.groupsOf(rows, count);
      this.accumulator.add(rows.slice(0, groups.length).stored[VALUE], groups, count);
      if (groups.length === rows.length) continue;
      this.ahead = rows.slice(groups.length);
      break;
    }
    this.groupsTaken += count;
    return this.accumulator.take(count);
  }

  private newSorter(): Sorter {
    return new Sorter(this.fields, this.order, this.keyIndexes, this.resources);
  }

  private async next(): Promise<Batch | undefined> {
    const { ahead } = this;
    this.ahead = this.seen = undefined;
    return ahead ?? (await (this.sorted ??= this.inOrder()).next()).value;
  }

  private async *inOrder(): AsyncGenerator<Batch> {
    const changes =
      this.accumulator instanceof Count ? new KeyChanges(this.order, this.keyIndexes) : undefined;
    for await (const rows of this.sorter.sorted()) yield changes ? rows.take(changes.in(rows)) : rows;
  }

  /** With the values of the groups that are still open. */
  private async startAgain(): Promise<void> {
    const sorter = this.newSorter();
    for (let rows; (rows = await this.next());) await sorter.add(rows);
    this.sorter = sorter;
    this.sorted = undefined;
  }

  private unseen(rows: Batch): Batch {
    if (!this.seen || this.seen.byteSize > Math.min(this.resources.memoryBudget, MAX_TABLE_BYTES))
      this.seen = new KeyTable();
    const before = this.seen.size;
    const numbers = this.seen.add(exactKeys(rows.stored, this.fields, rows.length));
    return rows.take(firstRows(numbers, before, this.seen.size));
  }

  private ownersOf(groups: Int32Array): Column {
    const owners = allocateColumn('int64', groups.length);
    for (let row = 0; row < groups.length; row++)
      setInt64FromNumber(owners.values, row, this.groupsTaken + groups[row]);
    return owners;
  }

  /** Up to the first row whose group is `count` or later. */
  private groupsOf(rows: Batch, count: number): Int32Array {
    const { values } = rows.stored[GROUP] as Int64Column;
    const groups = new Int32Array(rows.length);
    let row = 0;
    for (
      let group;
      row < rows.length && (group = int64AsNumber(values, row) - this.groupsTaken) < count;
      row++
    )
      groups[row] = group;
    return groups.subarray(0, row);
  }
}

function presentRows({ length, validity }: Column): Int32Array {
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (!isNullIn(validity, row)) rows[count++] = row;
  return rows.subarray(0, count);
}
