// The two places where Memory group by keeps its groups.
import { Batch } from '$lib/data/batch';
import type { Column } from '$lib/data/column';
import { NO_ROW, takeColumn } from '$lib/data/column-rows';
import type { Field } from '$lib/data/field';
import { firstRows, KeyTable } from '$lib/data/keys/key-table';
import { exactKeys } from '$lib/data/keys/key-words';
import { ROW_NUMBER, rowNumbers } from '$lib/data/keys/row-numbers';
import { exactOrder, KeyChanges } from '$lib/data/keys/row-order';
import { Sorter } from '$lib/engine/sorter';
import { heldSize, type Resources } from '$lib/engine/spill';
import { takeResults, type Aggregate } from './aggregates';
import { inGroups } from './in-groups';

const KEYS_PER_PART = 4096;
// A joined text is as large as its group's rows, so large groups are finished a few at a time.
const INPUT_BYTES_TAKEN_AT_ONCE = 4 << 20;

export interface GroupLayout {
  readonly keyFields: readonly Field[];
  /** Of the rows that go in: the keys, and then the subject of each aggregate. */
  readonly rowFields: readonly Field[];
  /** Of the groups that come out: the keys, the results, and a number that orders groups by their first rows. */
  readonly groupFields: readonly Field[];
}

async function addToAll(
  aggregates: readonly Aggregate[],
  subjects: readonly Column[],
  groups: Int32Array,
  groupCount: number,
): Promise<void> {
  for (const [at, aggregate] of aggregates.entries()) await aggregate.add(subjects[at], groups, groupCount);
}

/** Groups in a hash table. Past its budget it takes no new ones, so each group is wholly here or wholly elsewhere. */
export class HashedGroups {
  private table = new KeyTable();
  private readonly keyParts: Batch[] = [];
  private keyBytes = 0;
  private inputBytes = 0;
  private isFull = false;

  constructor(
    private readonly layout: GroupLayout,
    private readonly aggregates: readonly Aggregate[],
    private readonly memoryBudget: number,
  ) {}

  get size(): number {
    return this.table.size;
  }

  /** Returns a copy of the rows whose groups have no room. */
  async add(rows: Batch): Promise<Batch | undefined> {
    const { table, aggregates } = this;
    const { keyFields } = this.layout;
    const keyRows = new Batch(keyFields, rows.stored.slice(0, keyFields.length), rows.length);
    const keys = exactKeys(keyRows.stored, keyFields, rows.length);
    this.inputBytes += rows.byteSize;
    if (this.isFull) return this.addKnown(rows, table.find(keys));
    const sizeBefore = table.size;
    const groups = table.add(keys);
    await addToAll(aggregates, rows.stored.slice(keyFields.length), groups, table.size);
    if (table.size === sizeBefore) return undefined;
    this.keepKeys(keyRows.take(firstRows(groups, sizeBefore, table.size)));
    const stateBytes = aggregates.reduce((sum, aggregate) => sum + aggregate.byteSize, 0);
    this.isFull = table.byteSize + this.keyBytes + stateBytes > this.memoryBudget;
    return undefined;
  }

  async *groups(): AsyncGenerator<Batch> {
    const step = Math.ceil((this.size * INPUT_BYTES_TAKEN_AT_ONCE) / Math.max(this.inputBytes, 1));
    this.table = new KeyTable();
    this.keyParts.reverse();
    for (let first = 0, part; (part = this.keyParts.pop()); first += part.length) {
      for (let start = 0; start < part.length; start += step) {
        const keys = part.slice(start, start + step);
        const results = await takeResults(this.aggregates, keys.length);
        yield keys.append(this.layout.groupFields, ...results, rowNumbers(first + start, keys.length));
      }
    }
  }

  private async addKnown(rows: Batch, groups: Int32Array): Promise<Batch> {
    const { known, unknown } = splitRows(groups);
    const subjects = this.aggregates.map((_, at) =>
      takeColumn(rows.stored[this.layout.keyFields.length + at], known),
    );
    await addToAll(
      this.aggregates,
      subjects,
      known.map((row) => groups[row]),
      this.table.size,
    );
    return rows.take(unknown);
  }

  /** Parts are joined as they double, since late batches bring few new keys each. */
  private keepKeys(keys: Batch): void {
    const { keyParts } = this;
    let part = keys;
    for (
      let last;
      (last = keyParts.at(-1)) &&
      last.length <= 2 * part.length &&
      last.length + part.length <= KEYS_PER_PART;
    ) {
      this.keyBytes -= heldSize(last);
      part = Batch.concat(part.fields, [keyParts.pop()!, part]);
    }
    this.keyBytes += heldSize(part);
    keyParts.push(part);
  }
}

function splitRows(groups: Int32Array): { known: Int32Array; unknown: Int32Array } {
  const [known, unknown] = [new Int32Array(groups.length), new Int32Array(groups.length)];
  let knownCount = 0;
  for (let row = 0; row < groups.length; row++) {
    if (groups[row] === NO_ROW) unknown[row - knownCount] = row;
    else known[knownCount++] = row;
  }
  return { known: known.subarray(0, knownCount), unknown: unknown.subarray(0, groups.length - knownCount) };
}

/** Groups made by sorting their rows. The sort is stable, so even a sum of doubles is what a table would give. */
export class SortedGroups {
  private readonly fields: readonly Field[];
  private readonly sorter: Sorter;
  private readonly changes: KeyChanges;

  /** Its groups are numbered from `firstNumber`. */
  constructor(
    private readonly layout: GroupLayout,
    private readonly aggregates: readonly Aggregate[],
    private readonly firstNumber: number,
    resources: Resources,
  ) {
    const [order, indexes] = [exactOrder(layout.keyFields), [...layout.keyFields.keys()]];
    this.fields = [...layout.rowFields, ROW_NUMBER];
    this.sorter = new Sorter(this.fields, order, indexes, resources);
    this.changes = new KeyChanges(order, indexes);
  }

  add(rows: Batch): Promise<void> {
    return this.sorter.add(
      rows.append(this.fields, rowNumbers(this.firstNumber + this.sorter.rows, rows.length)),
    );
  }

  async *groups(): AsyncGenerator<Batch> {
    const { keyFields } = this.layout;
    const headFields = [...keyFields, ROW_NUMBER];
    // The first rows of the groups that are not yet given.
    let heads = Batch.fromRows(headFields, []);
    for await (const { batch, groups, starts, closed } of inGroups(this.sorter.sorted(), this.changes)) {
      const { stored, length } = batch;
      await addToAll(this.aggregates, stored.slice(keyFields.length), groups, closed + 1);
      const newHeads = new Batch(headFields, [...stored.slice(0, keyFields.length), stored.at(-1)!], length);
      heads = Batch.concat(headFields, [heads, newHeads.take(starts)]);
      if (closed > 0) yield await this.finish(heads.slice(0, closed));
      heads = heads.slice(closed);
    }
    if (heads.length > 0) yield await this.finish(heads);
  }

  private async finish({ stored, length }: Batch): Promise<Batch> {
    const results = await takeResults(this.aggregates, length);
    return new Batch(this.layout.groupFields, [...stored.slice(0, -1), ...results, stored.at(-1)!], length);
  }
}
