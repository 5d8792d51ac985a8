// The state of one aggregate for many groups, fed a column at a time.
import { buildColumn, columnFromValues, valueAt } from '$lib/data/cells';
import {
  allocateColumn,
  getInt64,
  isNull,
  isNullIn,
  setInt64,
  setInt64FromNumber,
  setNull,
  type Column,
  type Float64Column,
  type Int64Column,
} from '$lib/data/column';
import { takeColumn } from '$lib/data/column-rows';
import { compareDoubles } from '$lib/data/compare';
import type { ValueType } from '$lib/data/field';
import { keyBytes } from '$lib/data/keys/key-bytes';
import { KeyTable } from '$lib/data/keys/key-table';
import type { Value } from '$lib/data/value';
import { valueOptions } from '$lib/data/value-options';

/** Groups are numbered from 0. Each kind keeps arrays with an element for each group. */
export abstract class Accumulator {
  private readonly arrays: { elements: unknown[]; initial: unknown }[] = [];

  /** Row `i` of `column` belongs to group `groups[i]`. Nothing of `column` may be kept. */
  abstract add(column: Column, groups: Int32Array): void;

  protected abstract results(count: number): Column;

  grow(groupCount: number): void {
    for (const { elements, initial } of this.arrays)
      while (elements.length < groupCount) elements.push(initial);
  }

  /** The results of the first `count` groups. The groups after them are numbered from 0 again. */
  take(count: number): Column {
    const results = this.results(count);
    for (const { elements } of this.arrays) elements.splice(0, count);
    return results;
  }

  protected perGroup<T>(initial: T): T[] {
    const elements: T[] = [];
    this.arrays.push({ elements, initial });
    return elements;
  }
}

/** Null, or an empty text where Hop takes that for null. */
export function isBlank(column: Column, row: number, emptyIsNull: boolean): boolean {
  if (isNull(column, row)) return true;
  return emptyIsNull && column.layout === 'bytes' && column.offsets[row] === column.offsets[row + 1];
}

export function emptyIsNullIn(type: ValueType): boolean {
  return type === 'String' && !valueOptions().emptyDiffersFromNull;
}

function integers(values: readonly number[], count: number): Int64Column {
  const column = allocateColumn('int64', count);
  for (let group = 0; group < count; group++) setInt64FromNumber(column.values, group, values[group]);
  return column;
}

/** Null for each group that had no value. */
function doubles(counts: readonly number[], count: number, valueOf: (group: number) => number): Column {
  const column = allocateColumn('float64', count);
  for (let group = 0; group < count; group++) {
    if (counts[group] === 0) setNull(column, group);
    else column.values[group] = valueOf(group);
  }
  return column;
}

/** Counts values, or with no type rows. */
export class Count extends Accumulator {
  private readonly counts = this.perGroup(0);

  constructor(private readonly type?: ValueType) {
    super();
  }

  add(column: Column, groups: Int32Array): void {
    const { counts, type } = this;
    const emptyIsNull = type !== undefined && emptyIsNullIn(type);
    for (let row = 0; row < groups.length; row++) {
      if (type === undefined || !isBlank(column, row, emptyIsNull)) counts[groups[row]]++;
    }
  }

  protected results(count: number): Column {
    return integers(this.counts, count);
  }
}

export class DistinctCount extends Accumulator {
  private readonly counts = this.perGroup(0);
  /** Each key is a value with the number that its group had before any was taken. */
  private seen = new KeyTable();
  private groupOfKey: number[] = [];
  private groupsTaken = 0;

  constructor(
    private readonly type: ValueType,
    private readonly nullForNone: boolean,
  ) {
    super();
  }

  add(column: Column, groups: Int32Array): void {
    const { counts, groupOfKey, groupsTaken, type } = this;
    const owners = allocateColumn('int64', groups.length);
    for (let row = 0; row < groups.length; row++)
      setInt64FromNumber(owners.values, row, groupsTaken + groups[row]);
    const numbers = this.seen.add(keyBytes([owners, column], [{ type: 'Integer' }, { type }], groups.length));
    const emptyIsNull = emptyIsNullIn(type);
    for (let row = 0; row < groups.length; row++) {
      if (numbers[row] < groupOfKey.length) continue;
      groupOfKey.push(groupsTaken + groups[row]);
      if (!isBlank(column, row, emptyIsNull)) counts[groups[row]]++;
    }
  }

  protected results(count: number): Column {
    const column = integers(this.counts, count);
    for (let group = 0; group < count && this.nullForNone; group++) {
      if (this.counts[group] === 0) setNull(column, group);
    }
    this.forgetGroups(count);
    return column;
  }

  private forgetGroups(count: number): void {
    const { seen, groupOfKey } = this;
    this.groupsTaken += count;
    const kept: number[] = [];
    for (let key = 0; key < seen.size; key++) if (groupOfKey[key] >= this.groupsTaken) kept.push(key);
    this.seen = new KeyTable();
    this.seen.add(takeColumn(seen.keys(), Int32Array.from(kept)) as ReturnType<KeyTable['keys']>);
    this.groupOfKey = kept.map((key) => groupOfKey[key]);
  }
}

export class NumberSum extends Accumulator {
  private readonly counts = this.perGroup(0);
  // Adding to -0 changes nothing, not even the sign of a zero.
  private readonly sums = this.perGroup(-0);

  constructor(private readonly average: boolean) {
    super();
  }

  add(column: Float64Column, groups: Int32Array): void {
    const { counts, sums } = this;
    const { values, validity } = column;
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      sums[groups[row]] += values[row];
      counts[groups[row]]++;
    }
  }

  protected results(count: number): Column {
    const { counts, sums } = this;
    return doubles(counts, count, (group) => (this.average ? sums[group] / counts[group] : sums[group]));
  }
}

/** Wraps past 64 bits, and an average drops its fraction, as in Hop. */
export class IntegerSum extends Accumulator {
  private readonly counts = this.perGroup(0);
  private readonly lows = this.perGroup(0);
  private readonly highs = this.perGroup(0);

  constructor(private readonly average: boolean) {
    super();
  }

  add(column: Int64Column, groups: Int32Array): void {
    const { counts, lows, highs } = this;
    const { values, validity } = column;
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const group = groups[row];
      const low = (lows[group] + values[2 * row]) | 0;
      const carry = low >>> 0 < lows[group] >>> 0 ? 1 : 0;
      lows[group] = low;
      highs[group] = (highs[group] + values[2 * row + 1] + carry) | 0;
      counts[group]++;
    }
  }

  protected results(count: number): Column {
    const column = integerPairs(this.lows, this.highs, this.counts, count);
    for (let group = 0; group < count && this.average; group++) {
      if (this.counts[group] > 0)
        setInt64(column.values, group, getInt64(column.values, group) / BigInt(this.counts[group]));
    }
    return column;
  }
}

function integerPairs(lows: number[], highs: number[], counts: number[], count: number): Int64Column {
  const column = allocateColumn('int64', count);
  for (let group = 0; group < count; group++) {
    if (counts[group] === 0) setNull(column, group);
    column.values[2 * group] = lows[group];
    column.values[2 * group + 1] = highs[group];
  }
  return column;
}

/** The least, or with a `sign` of 1 the greatest, of Numbers or Dates. */
export class NumberExtreme extends Accumulator {
  private readonly counts = this.perGroup(0);
  private readonly best = this.perGroup(NaN);

  constructor(private readonly sign: 1 | -1) {
    super();
  }

  add(column: Float64Column, groups: Int32Array): void {
    const { counts, best, sign } = this;
    const { values, validity } = column;
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const group = groups[row];
      if (counts[group]++ === 0 || compareDoubles(values[row], best[group]) === sign)
        best[group] = values[row];
    }
  }

  protected results(count: number): Column {
    return doubles(this.counts, count, (group) => this.best[group]);
  }
}

export class IntegerExtreme extends Accumulator {
  private readonly counts = this.perGroup(0);
  private readonly lows = this.perGroup(0);
  private readonly highs = this.perGroup(0);

  constructor(private readonly sign: 1 | -1) {
    super();
  }

  add(column: Int64Column, groups: Int32Array): void {
    const { counts, lows, highs, sign } = this;
    const { values, validity } = column;
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const group = groups[row];
      const order = values[2 * row + 1] - highs[group] || (values[2 * row] >>> 0) - (lows[group] >>> 0);
      if (counts[group]++ > 0 && order * sign <= 0) continue;
      lows[group] = values[2 * row];
      highs[group] = values[2 * row + 1];
    }
  }

  protected results(count: number): Column {
    return integerPairs(this.lows, this.highs, this.counts, count);
  }
}

/** By Welford's method, which loses no digits to cancellation. */
export class Deviation extends Accumulator {
  private readonly counts = this.perGroup(0);
  private readonly means = this.perGroup(0);
  private readonly squares = this.perGroup(0);

  constructor(private readonly ofSample: boolean) {
    super();
  }

  add(column: Float64Column, groups: Int32Array): void {
    const { counts, means, squares } = this;
    const { values, validity } = column;
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const group = groups[row];
      const distance = values[row] - means[group];
      means[group] += distance / ++counts[group];
      squares[group] += distance * (values[row] - means[group]);
    }
  }

  protected results(count: number): Column {
    const { counts, squares, ofSample } = this;
    return doubles(counts, count, (group) => Math.sqrt(squares[group] / (counts[group] - Number(ofSample))));
  }
}

/** Keeps one value of each group: its first, until `replaces` prefers a later one. */
export class Pick extends Accumulator {
  private readonly kept = this.perGroup<Value | undefined>(undefined);

  constructor(
    private readonly type: ValueType,
    private readonly replaces: (kept: Value, column: Column, row: number) => boolean,
  ) {
    super();
  }

  add(column: Column, groups: Int32Array): void {
    const { kept, replaces, type } = this;
    for (let row = 0; row < groups.length; row++) {
      const current = kept[groups[row]];
      if (current === undefined || replaces(current, column, row))
        kept[groups[row]] = valueAt(column, type, row);
    }
  }

  protected results(count: number): Column {
    return buildColumn(this.type, count, (group) => this.kept[group] ?? null);
  }
}

/** For all else: folds the values that are not null into a state, which is undefined before the first. */
export class Fold<In extends Value, State> extends Accumulator {
  private readonly states = this.perGroup<State | undefined>(undefined);

  constructor(
    private readonly types: { readonly from: ValueType; readonly to: ValueType },
    private readonly step: (state: State | undefined, value: In) => State,
    private readonly finish: (state: State | undefined) => Value,
  ) {
    super();
  }

  add(column: Column, groups: Int32Array): void {
    const { states, step, types } = this;
    for (let row = 0; row < groups.length; row++) {
      const value = valueAt(column, types.from, row);
      if (value !== null) states[groups[row]] = step(states[groups[row]], value as In);
    }
  }

  protected results(count: number): Column {
    return columnFromValues(this.types.to, this.states.slice(0, count).map(this.finish));
  }
}
