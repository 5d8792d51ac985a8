import { allocateColumn, setNull, type Column, type Float64Column } from '$lib/data/column';
import { NumberAccumulator } from './number-accumulators';

/** Where among `size` sorted values a quantile lies. */
export interface QuantileRule {
  /** From 1. One with a fraction lies between two values. */
  rank(share: number, size: number): number;
  /** From the value at the rank's whole part, and the next. */
  value(share: number, size: number, below: number, above: number): number | null;
}

/** The value at rank share × (n + 1). With no values Hop gives NaN, and not null. */
export const interpolated: QuantileRule = {
  rank: (share, size) => Math.max(1, Math.min(size, share * (size + 1))),
  value(share, size, below, above) {
    if (size === 0) return NaN;
    const rank = share * (size + 1);
    return rank < 1 || rank >= size ? below : below + (rank - Math.floor(rank)) * (above - below);
  },
};

export const nearestRank: QuantileRule = {
  rank: (share, size) => Math.ceil(share * size),
  value: (_, size, below) => (size === 0 ? null : below),
};

const [SIZE, SEEN, BELOW, ABOVE, WIDTH] = [0, 1, 2, 3, 4];

/** Needs every value twice: `expect` counts them as they come, and `add` then gets each group's in order. */
export class Quantile extends NumberAccumulator {
  constructor(
    private readonly share: number,
    private readonly rule: QuantileRule,
  ) {
    super(WIDTH);
  }

  /** No value is null. NaN is not counted, and since it sorts last it takes no other value's rank. */
  expect({ values }: Float64Column, groups: Int32Array, groupCount: number): void {
    const states = this.statesFor(groupCount);
    for (let row = 0; row < groups.length; row++)
      if (!Number.isNaN(values[row])) states[WIDTH * groups[row] + SIZE]++;
  }

  protected update(states: Float64Array, { values }: Float64Column, groups: Int32Array): void {
    for (let start = 0, end = 0; start < groups.length; start = end) {
      while (end < groups.length && groups[end] === groups[start]) end++;
      const at = WIDTH * groups[start];
      const below = start + Math.floor(this.rule.rank(this.share, states[at + SIZE])) - 1 - states[at + SEEN];
      if (below >= start && below < end) states[at + BELOW] = values[below];
      if (below + 1 >= start && below + 1 < end) states[at + ABOVE] = values[below + 1];
      states[at + SEEN] += end - start;
    }
  }

  protected results(states: Float64Array, count: number): Column {
    const column = allocateColumn('float64', count);
    for (let group = 0, at = 0; group < count; group++, at += WIDTH) {
      const value = this.rule.value(this.share, states[at + SIZE], states[at + BELOW], states[at + ABOVE]);
      if (value === null) setNull(column, group);
      else column.values[group] = value;
    }
    return column;
  }
}
