import type { Batch } from '../batch';
import { columnValues } from '../cells';
import { valueComparator } from '../compare';
import type { Field } from '../field';
import type { Value } from '../value';
import type { KeyPart } from './key-parts';
import { sortKeys } from './key-sort';
import { compareKeys, hasOrderedKeys, keyWords, type KeyWords } from './key-words';

/** The keys of a batch, in whatever form their order needs. They share no memory with it. */
export type RowKeys = KeyWords | Value[][];

/** How rows compare by some of their fields. */
export interface RowOrder<Keys = RowKeys> {
  /** `indexes` are the positions of the key fields in the batch. */
  keysOf(batch: Batch, indexes: readonly number[]): Keys;
  /**
   * The key of row `i` in `a`, which has the left fields, against that of row `j` in `b`, which has the right.
   *
   * Without its sign, the result is the later key's gap from the earlier. Of two keys that follow a third, one with
   * a greater gap from it is the later, and has the same gap from the other.
   */
  compare(a: Keys, i: number, b: Keys, j: number): number;
  /** The rows in order. Those with equal keys stay as they were. */
  sort(keys: Keys, length: number): Int32Array;
}

/** As in Hop, the left fields decide on case, direction and trimming. */
export function rowOrder(left: readonly Field[], right = left): RowOrder {
  const inWords = left.every((field, index) => hasOrderedKeys(field) && field.type === right[index].type);
  return (inWords ? wordOrder(left) : valueOrder(left, right)) as RowOrder;
}

/** Some order in which rows are equal just when their keys in a `KeyTable` are. */
export function exactOrder(fields: readonly Field[]): RowOrder {
  return wordOrder(fields.map(({ type }) => ({ type }))) as RowOrder;
}

function wordOrder(fields: readonly KeyPart[]): RowOrder<KeyWords> {
  return {
    keysOf: (batch, indexes) =>
      keyWords(
        indexes.map((index) => batch.column(index)),
        fields,
        batch.length,
      ),
    compare: compareKeys,
    sort: sortKeys,
  };
}

/** Slow, for collators, the rare types, and keys of two types. */
export function valueOrder(left: readonly Field[], right: readonly Field[]): RowOrder<Value[][]> {
  const comparators = left.map((field, index) => valueComparator(field, right[index], field));
  const compare = (a: Value[][], i: number, b: Value[][], j: number): number => {
    for (let part = 0; part < comparators.length; part++) {
      const order = comparators[part](a[part][i], b[part][j]);
      if (order !== 0) return Math.sign(left[part].descending ? -order : order);
    }
    return 0;
  };
  return {
    keysOf: (batch, indexes) =>
      indexes.map((index) => columnValues(batch.column(index), batch.fields[index].type)),
    compare,
    sort: (keys, length) =>
      Int32Array.from(Array.from({ length }, (_, row) => row).sort((i, j) => compare(keys, i, keys, j))),
  };
}

/** Finds where the key changes, in rows that come a batch at a time. */
export class KeyChanges {
  private previous: RowKeys | undefined;
  private previousRow = 0;

  constructor(
    private readonly order: RowOrder,
    private readonly indexes: readonly number[],
  ) {}

  /** The rows whose key differs from that of the row before. The very first row is one. */
  in(batch: Batch): Int32Array {
    const { order, previous } = this;
    const keys = order.keysOf(batch, this.indexes);
    const changes = new Int32Array(batch.length);
    let count = !previous || order.compare(previous, this.previousRow, keys, 0) !== 0 ? 1 : 0;
    for (let row = 1; row < batch.length; row++) {
      if (order.compare(keys, row - 1, keys, row) !== 0) changes[count++] = row;
    }
    this.previous = keys;
    this.previousRow = batch.length - 1;
    return changes.subarray(0, count);
  }
}
