// The state of one aggregate for many groups, fed a column at a time.
import { buildColumn, valueAt } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import type { ValueType } from '$lib/data/field';
import type { Value } from '$lib/data/value';

/** Groups are numbered from 0. */
export interface Accumulator {
  readonly byteSize: number;
  /** Row `i` belongs to group `groups[i]`, and there are now `groupCount` groups. Nothing of `column` may be kept. */
  add(column: Column, groups: Int32Array, groupCount: number): void;
  /** The results of the first `count` groups. The groups after them are numbered from 0 again. */
  take(count: number): Column;
}

// A BigNumber's sum and count on the heap. Texts are joined only for groups that are about to be taken.
const BYTES_PER_STATE = 200;

/** For all else: folds the values that are not null into a state, which is undefined before the first. */
export class Fold<In extends Value, State> implements Accumulator {
  private readonly states: (State | undefined)[] = [];
  /** The states before this are taken. They go at the next `add`, since moving the rest is slow. */
  private first = 0;

  constructor(
    private readonly types: { readonly from: ValueType; readonly to: ValueType },
    private readonly step: (state: State | undefined, value: In) => State,
    private readonly finish: (state: State | undefined) => Value,
  ) {}

  get byteSize(): number {
    return this.states.length * BYTES_PER_STATE;
  }

  add(column: Column, groups: Int32Array, groupCount: number): void {
    const { states, step, types } = this;
    states.splice(0, this.first);
    this.first = 0;
    while (states.length < groupCount) states.push(undefined);
    for (let row = 0; row < groups.length; row++) {
      const value = valueAt(column, types.from, row);
      if (value !== null) states[groups[row]] = step(states[groups[row]], value as In);
    }
  }

  take(count: number): Column {
    const { states, first } = this;
    const results = buildColumn(this.types.to, count, (group) => this.finish(states[first + group]));
    states.fill(undefined, first, (this.first += count));
    return results;
  }
}
