// The state of one aggregate for many groups, fed a column at a time.
import { buildColumn, valueAt } from '$lib/data/cells';
import { columnByteSize, isNull, type Column } from '$lib/data/column';
import type { ValueType } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { valueOptions } from '$lib/data/value-options';

/** Groups are numbered from 0. */
export interface Accumulator {
  readonly byteSize: number;
  /** Row `i` belongs to group `groups[i]`, and there are now `groupCount` groups. Nothing of `column` may be kept. */
  add(column: Column, groups: Int32Array, groupCount: number): void;
  /** The results of the first `count` groups. The groups after them are numbered from 0 again. */
  take(count: number): Column;
}

/** Null, or an empty text where Hop takes that for null. */
export function isBlank(column: Column, row: number, emptyIsNull: boolean): boolean {
  if (isNull(column, row)) return true;
  return emptyIsNull && column.layout === 'bytes' && column.offsets[row] === column.offsets[row + 1];
}

export function emptyIsNullIn(type: ValueType): boolean {
  return type === 'String' && !valueOptions().emptyDiffersFromNull;
}

// A value on the heap, and its place in an array.
const BYTES_PER_STATE = 56;

/** Keeps any state for each group, which is undefined at first. */
abstract class StateAccumulator<State> implements Accumulator {
  private readonly states: (State | undefined)[] = [];
  /** The states before this are taken. They go at the next `add`, since moving the rest is slow. */
  private first = 0;
  private bytesSeen = 0;
  private rowsSeen = 0;

  protected abstract update(states: (State | undefined)[], column: Column, groups: Int32Array): void;
  protected abstract results(states: (State | undefined)[], count: number): Column;

  /** An estimate, with two bytes for each of an average value's. */
  get byteSize(): number {
    return this.states.length * (BYTES_PER_STATE + (2 * this.bytesSeen) / Math.max(this.rowsSeen, 1));
  }

  add(column: Column, groups: Int32Array, groupCount: number): void {
    const { states } = this;
    if (this.first > 0) states.splice(0, this.first);
    this.first = 0;
    while (states.length < groupCount) states.push(undefined);
    this.bytesSeen += columnByteSize(column);
    this.rowsSeen += column.length;
    this.update(states, column, groups);
  }

  take(count: number): Column {
    const taken = this.states.slice(this.first, this.first + count);
    this.states.fill(undefined, this.first, (this.first += count));
    return this.results(taken, count);
  }
}

/** Keeps one value of each group: its first, until `replaces` prefers a later one. */
export class Pick extends StateAccumulator<Value> {
  constructor(
    private readonly type: ValueType,
    private readonly replaces: (kept: Value, column: Column, row: number) => boolean,
  ) {
    super();
  }

  protected update(kept: (Value | undefined)[], column: Column, groups: Int32Array): void {
    const { replaces, type } = this;
    for (let row = 0; row < groups.length; row++) {
      const current = kept[groups[row]];
      if (current === undefined || replaces(current, column, row))
        kept[groups[row]] = valueAt(column, type, row);
    }
  }

  protected results(kept: (Value | undefined)[], count: number): Column {
    return buildColumn(this.type, count, (group) => kept[group] ?? null);
  }
}

/** For all else: folds the values that are not null into a state. */
export class Fold<In extends Value, State> extends StateAccumulator<State> {
  constructor(
    private readonly types: { readonly from: ValueType; readonly to: ValueType },
    private readonly step: (state: State | undefined, value: In) => State,
    private readonly finish: (state: State | undefined) => Value,
  ) {
    super();
  }

  protected update(states: (State | undefined)[], column: Column, groups: Int32Array): void {
    const { step, types } = this;
    for (let row = 0; row < groups.length; row++) {
      const value = valueAt(column, types.from, row);
      if (value !== null) states[groups[row]] = step(states[groups[row]], value as In);
    }
  }

  protected results(states: (State | undefined)[], count: number): Column {
    return buildColumn(this.types.to, count, (group) => this.finish(states[group]));
  }
}
