// Accumulators whose state is a few numbers for each group.
import { emptyIsNullIn, isBlank } from '$lib/data/blank';
import {
  allocateColumn,
  getInt64,
  isNullIn,
  setInt64,
  setInt64FromNumber,
  setNull,
  type Column,
  type Float64Column,
  type Int64Column,
} from '$lib/data/column';
import { compareDoubles } from '$lib/data/compare';
import type { ValueType } from '$lib/data/field';
import type { Accumulator } from './accumulators';

/** A group's numbers lie side by side, so that a row misses the cache once. They start at 0. */
export abstract class NumberAccumulator implements Accumulator {
  private states = new Float64Array();

  constructor(private readonly width: number) {}

  protected abstract update(states: Float64Array, column: Column, groups: Int32Array): void;
  protected abstract results(states: Float64Array, count: number): Column;

  get byteSize(): number {
    return this.states.byteLength;
  }

  add(column: Column, groups: Int32Array, groupCount: number): void {
    this.update(this.statesFor(groupCount), column, groups);
  }

  take(count: number): Column {
    const results = this.results(this.statesFor(count), count);
    this.states = this.states.subarray(count * this.width);
    return results;
  }

  protected statesFor(groupCount: number): Float64Array {
    if (this.states.length < groupCount * this.width) {
      const larger = new Float64Array(Math.ceil(1.5 * groupCount) * this.width);
      larger.set(this.states);
      this.states = larger;
    }
    return this.states;
  }

  /** Null for each group whose first number, a count, is 0. `at` is where a group's numbers start. */
  protected doubles(states: Float64Array, count: number, valueOf: (at: number) => number): Column {
    const column = allocateColumn('float64', count);
    for (let group = 0, at = 0; group < count; group++, at += this.width) {
      if (states[at] === 0) setNull(column, group);
      else column.values[group] = valueOf(at);
    }
    return column;
  }
}

/** Counts values, or with no type rows. */
export class Count extends NumberAccumulator {
  constructor(
    private readonly type?: ValueType,
    private readonly nullForNone = false,
  ) {
    super(1);
  }

  protected update(counts: Float64Array, column: Column, groups: Int32Array): void {
    const { type } = this;
    if (type === undefined) return countRows(counts, groups);
    const emptyIsNull = emptyIsNullIn(type);
    for (let row = 0; row < groups.length; row++)
      if (!isBlank(column, row, emptyIsNull)) counts[groups[row]]++;
  }

  protected results(counts: Float64Array, count: number): Column {
    const column = allocateColumn('int64', count);
    for (let group = 0; group < count; group++) {
      if (counts[group] === 0 && this.nullForNone) setNull(column, group);
      else setInt64FromNumber(column.values, group, counts[group]);
    }
    return column;
  }
}

function countRows(counts: Float64Array, groups: Int32Array): void {
  for (let row = 0; row < groups.length; row++) counts[groups[row]]++;
}

/** Keeps the count and the sum. */
export class NumberSum extends NumberAccumulator {
  constructor(private readonly average: boolean) {
    super(2);
  }

  protected update(states: Float64Array, { values, validity }: Float64Column, groups: Int32Array): void {
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const at = 2 * groups[row];
      // Adding a first value to 0 would lose the sign of -0.
      states[at + 1] = states[at]++ === 0 ? values[row] : states[at + 1] + values[row];
    }
  }

  protected results(states: Float64Array, count: number): Column {
    return this.doubles(states, count, (at) => (this.average ? states[at + 1] / states[at] : states[at + 1]));
  }
}

/** Keeps the count, and the sum's low and high words. It wraps, and an average drops its fraction, as in Hop. */
export class IntegerSum extends NumberAccumulator {
  constructor(private readonly average: boolean) {
    super(3);
  }

  protected update(states: Float64Array, { values, validity }: Int64Column, groups: Int32Array): void {
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const at = 3 * groups[row];
      const before = states[at + 1] | 0;
      const low = (before + values[2 * row]) | 0;
      states[at]++;
      states[at + 1] = low;
      states[at + 2] = ((states[at + 2] | 0) + values[2 * row + 1] + +(low >>> 0 < before >>> 0)) | 0;
    }
  }

  protected results(states: Float64Array, count: number): Column {
    const column = integers(states, count);
    for (let group = 0; group < count && this.average; group++) {
      if (states[3 * group] > 0)
        setInt64(column.values, group, getInt64(column.values, group) / BigInt(states[3 * group]));
    }
    return column;
  }
}

function integers(states: Float64Array, count: number): Int64Column {
  const column = allocateColumn('int64', count);
  for (let group = 0; group < count; group++) {
    if (states[3 * group] === 0) setNull(column, group);
    column.values[2 * group] = states[3 * group + 1];
    column.values[2 * group + 1] = states[3 * group + 2];
  }
  return column;
}

/** The least, or with a `sign` of 1 the greatest, of Numbers or Dates. */
export class NumberExtreme extends NumberAccumulator {
  constructor(private readonly sign: 1 | -1) {
    super(2);
  }

  protected update(states: Float64Array, { values, validity }: Float64Column, groups: Int32Array): void {
    const { sign } = this;
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const at = 2 * groups[row];
      if (states[at]++ === 0 || compareDoubles(values[row], states[at + 1]) === sign)
        states[at + 1] = values[row];
    }
  }

  protected results(states: Float64Array, count: number): Column {
    return this.doubles(states, count, (at) => states[at + 1]);
  }
}

export class IntegerExtreme extends NumberAccumulator {
  constructor(private readonly sign: 1 | -1) {
    super(3);
  }

  protected update(states: Float64Array, { values, validity }: Int64Column, groups: Int32Array): void {
    const { sign } = this;
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const at = 3 * groups[row];
      const order = values[2 * row + 1] - states[at + 2] || (values[2 * row] >>> 0) - (states[at + 1] >>> 0);
      if (states[at]++ > 0 && order * sign <= 0) continue;
      states[at + 1] = values[2 * row];
      states[at + 2] = values[2 * row + 1];
    }
  }

  protected results(states: Float64Array, count: number): Column {
    return integers(states, count);
  }
}

/** Keeps the count, the mean and the squares, by Welford's method, which loses no digits to cancellation. */
export class Deviation extends NumberAccumulator {
  constructor(private readonly ofSample: boolean) {
    super(3);
  }

  protected update(states: Float64Array, { values, validity }: Float64Column, groups: Int32Array): void {
    for (let row = 0; row < groups.length; row++) {
      if (isNullIn(validity, row)) continue;
      const at = 3 * groups[row];
      const distance = values[row] - states[at + 1];
      states[at + 1] += distance / ++states[at];
      states[at + 2] += distance * (values[row] - states[at + 1]);
    }
  }

  protected results(states: Float64Array, count: number): Column {
    return this.doubles(states, count, (at) =>
      Math.sqrt(states[at + 2] / (states[at] - Number(this.ofSample))),
    );
  }
}
