// Climbs the hierarchy a level at a time, by sorting and merging, so that it need not fit in memory.
import { Batch } from '$lib/data/batch';
import { emptyIsNullIn, isBlank } from '$lib/data/blank';
import { buildColumn, valueAt } from '$lib/data/cells';
import type { Column, Int64Column } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import { changeType } from '$lib/data/change-type';
import { textFormatter } from '$lib/data/convert';
import { UserError } from '$lib/data/errors';
import { makeField, requireField, type Field } from '$lib/data/field';
import { bucketCountFor, bucketOf, javaHashAt } from '$lib/data/java-hash';
import { ROW_NUMBER, rowNumbers } from '$lib/data/keys/row-numbers';
import { exactOrder, KeyChanges } from '$lib/data/keys/row-order';
import type { Value } from '$lib/data/value';
import { BatchQueue } from '$lib/engine/batch-queue';
import { writeInPieces } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Sorter } from '$lib/engine/sorter';
import { shareOf, type Resources } from '$lib/engine/spill';
import { JoinedRows } from '../joins/joined-rows';
import { KeyedStream } from '../joins/keyed-stream';
import { LastRows } from '../statistics/in-groups';
import type { ClosureSettings } from './closure-generator';

type Context = TransformContext<ClosureSettings>;

// An edge has the first three columns, with a parent as the ancestor. A path has them all.
const [CHILD, ANCESTOR, FIRST_ROW, BUCKET, DISTANCE] = [0, 1, 2, 3, 4];
// Hop gives children, and each child's ancestors, in the order of Java hash tables that start at this size.
const FIRST_BUCKETS = 16;

export function generateClosure(context: Context): Promise<void> {
  return new Closure(context).run();
}

class Closure {
  /** Both ids are held as this. */
  private readonly id: Field;
  private readonly fields: readonly Field[];
  private readonly share: Resources;
  /** One for each child, in the order of their ids. */
  private readonly edges: BatchQueue;
  private readonly results: Sorter;

  constructor(private readonly context: Context) {
    const id = (this.id = context.outputFields[1]);
    const numbers = [ROW_NUMBER, makeField('bucket', 'Integer'), makeField('distance', 'Integer')];
    this.fields = [{ ...id, name: 'child' }, { ...id, name: 'ancestor' }, ...numbers];
    this.share = shareOf(context, 1 / 4);
    this.edges = new BatchQueue(this.share.memoryBudget, context.openSpill);
    this.results = new Sorter(this.fields, exactOrder(numbers), [BUCKET, FIRST_ROW, DISTANCE], this.share);
  }

  async run(): Promise<void> {
    await this.readEdges();
    const bucketCount = bucketCountFor(this.edges.rows, FIRST_BUCKETS);
    let paths = this.sorterBy(ANCESTOR, this.fields);
    for await (const { stored, length } of this.edges) {
      const children = stored[CHILD];
      const buckets = buildColumn('Integer', length, (row) =>
        BigInt(this.bucketAt(children, row, bucketCount)),
      );
      await this.addPaths(paths, [children, children, stored[FIRST_ROW], buckets], 0);
    }
    for (let distance = 1; paths.rows > 0; distance++) paths = await this.climb(paths, distance);
    await this.write();
  }

  private async readEdges(): Promise<void> {
    const { input, settings } = this.context;
    const fields = this.fields.slice(0, BUCKET);
    const byChild = this.sorterBy(CHILD, fields);
    const indexes = [settings.child, settings.parent].map((name) => requireField(input.fields, name));
    for await (const batch of input) {
      const ids = indexes.map((index) => changeType(batch.column(index), batch.fields[index], this.id));
      await byChild.add(new Batch(fields, [...ids, rowNumbers(byChild.rows, batch.length)], batch.length));
    }
    const [changes, lastRows] = [new KeyChanges(exactOrder([this.id]), [CHILD]), new LastRows()];
    let firstRow: Value = null;
    for await (const batch of byChild.sorted()) {
      // A child that comes twice has the parent of its last row, and the place of its first.
      const starts = changes.in(batch);
      let next = 0;
      const firstRows = buildColumn('Integer', batch.length, (row) =>
        starts[next] === row ? (firstRow = batch.value(starts[next++], FIRST_ROW)) : firstRow,
      );
      const edges = lastRows.closedBy(
        new Batch(fields, batch.stored.with(FIRST_ROW, firstRows), batch.length),
        starts,
      );
      if (edges.length > 0) await this.edges.push(edges);
    }
    if (lastRows.open) await this.edges.push(lastRows.open);
  }

  /** Gives the paths that are one step longer. */
  private async climb(paths: Sorter, distance: number): Promise<Sorter> {
    const { fields, id } = this;
    const [longer, order] = [this.sorterBy(ANCESTOR, fields), exactOrder([id])];
    const stored = this.edges[Symbol.asyncIterator]();
    const source = { fields: fields.slice(0, BUCKET), read: async () => (await stored.next()).value };
    const edges = new KeyedStream('', source, ['child']);
    const joined = new JoinedRows([...fields, ...source.fields], this.context.batchRows);
    for await (const batch of paths.sorted()) {
      const keys = order.keysOf(batch, [ANCESTOR]);
      const flush = async (): Promise<void> => {
        for (const pairs of joined.build(batch, edges.batch)) await this.extend(longer, pairs, distance);
      };
      for (let row = 0; row < batch.length && !edges.ended;) {
        if (edges.needsRows) {
          await flush();
          await edges.load(order);
          continue;
        }
        const sign = order.compare(keys, row, edges.keys, edges.row);
        if (sign === 0 && this.hasParent(edges.batch, edges.row)) joined.add(row, edges.row);
        if (sign > 0) edges.row++;
        else row++;
      }
      await flush();
    }
    return longer;
  }

  private hasParent(edges: Batch, row: number): boolean {
    const parents = edges.stored[ANCESTOR];
    if (isBlank(parents, row, emptyIsNullIn(this.id.type))) return false;
    return (
      !this.context.settings.zeroIsRoot ||
      this.id.type !== 'Integer' ||
      valueAt(parents, 'Integer', row) !== 0n
    );
  }

  /** `pairs` has paths, each with the edge from its ancestor. */
  private extend(longer: Sorter, pairs: Batch, distance: number): Promise<void> {
    const [order, parent] = [exactOrder([this.id]), this.fields.length + ANCESTOR];
    const [children, parents] = [CHILD, parent].map((index) => order.keysOf(pairs, [index]));
    for (let row = 0; row < pairs.length; row++) {
      if (order.compare(children, row, parents, row) !== 0) continue;
      const child = textFormatter(this.id)(pairs.value(row, CHILD));
      const number = (pairs.value(row, FIRST_ROW) as bigint) + 1n;
      throw new UserError(`Row ${number}, field '${this.id.name}': '${child}' is its own ancestor.`);
    }
    return this.addPaths(
      longer,
      pairs.stored.slice(0, DISTANCE).with(ANCESTOR, pairs.stored[parent]),
      distance,
    );
  }

  private async addPaths(next: Sorter, columns: readonly Column[], distance: number): Promise<void> {
    const { length } = columns[CHILD];
    const paths = new Batch(
      this.fields,
      [...columns, constantColumn('Integer', BigInt(distance), length)],
      length,
    );
    await next.add(paths);
    await this.results.add(paths);
  }

  private async write(): Promise<void> {
    let open = Batch.fromRows(this.fields, []);
    for await (const batch of this.results.sorted()) {
      const paths = Batch.concat(this.fields, [open, batch]);
      const starts = childStarts(paths);
      await this.writeChildren(paths, starts);
      open = paths.slice(starts.at(-1)!);
    }
    await this.writeChildren(open, [0, open.length]);
  }

  /** The paths of each child lie between two of `bounds`. */
  private async writeChildren(paths: Batch, bounds: readonly number[]): Promise<void> {
    const { outputFields } = this.context;
    const rows = new Int32Array(bounds.at(-1)!).map((_, row) => row);
    for (let child = 1; child < bounds.length; child++) {
      const own = rows.subarray(bounds[child - 1], bounds[child]);
      const bucketCount = bucketCountFor(own.length, FIRST_BUCKETS);
      const buckets = own.map((row) => this.bucketAt(paths.stored[ANCESTOR], row, bucketCount));
      const start = bounds[child - 1];
      own.sort((a, b) => buckets[a - start] - buckets[b - start] || a - b);
    }
    const { stored, length } = paths.take(rows);
    const columns = [changeType(stored[ANCESTOR], this.id, outputFields[0]), stored[CHILD], stored[DISTANCE]];
    await writeInPieces(this.context, new Batch(outputFields, columns, length));
  }

  private bucketAt(ids: Column, row: number, bucketCount: number): number {
    return bucketOf(javaHashAt(ids, this.id.type, row), bucketCount);
  }

  private sorterBy(index: number, fields: readonly Field[]): Sorter {
    return new Sorter(fields, exactOrder([this.id]), [index], this.share);
  }
}

/** A child's first path is the one to itself. */
function childStarts(paths: Batch): number[] {
  const { values } = paths.stored[DISTANCE] as Int64Column;
  return Array.from({ length: paths.length }, (_, row) => row).filter((row) => values[2 * row] === 0);
}
