import type { CopyMetrics } from '$lib/engine/run-types';

const MOST_POINTS = 400;

/** The rows that a copy has dealt with, by whichever counter is furthest. */
export function rowsHandled({ read, written, input, output }: CopyMetrics): number {
  return Math.max(read, written, input, output);
}

interface Reading {
  /** Milliseconds from the start of the run. */
  readonly time: number;
  readonly rows: ReadonlyMap<string, number>;
}

/** Row counts over time. A long run keeps its whole span, at a coarser step. */
export class RateHistory {
  private readings = $state.raw<readonly Reading[]>([{ time: 0, rows: new Map() }]);
  private step = 250;

  record(time: number, copies: readonly CopyMetrics[], isLast: boolean): void {
    const sinceLast = time - this.readings.at(-1)!.time;
    if (sinceLast < this.step && !isLast) return;
    const rows = new Map<string, number>();
    for (const copy of copies) rows.set(copy.transform, (rows.get(copy.transform) ?? 0) + rowsHandled(copy));
    // A sliver of time at the end would give a wild rate, so it joins the step before.
    let kept = sinceLast < this.step && this.readings.length > 1 ? this.readings.slice(0, -1) : this.readings;
    if (kept.length >= MOST_POINTS) {
      kept = kept.filter((_, index) => index % 2 === 0);
      this.step *= 2;
    }
    this.readings = [...kept, { time: Math.max(time, 1), rows }];
  }

  /** In seconds. */
  get times(): number[] {
    return this.readings.map(({ time }) => time / 1000);
  }

  /** Rows a second, over the step that ends at each of `times`. */
  ratesOf(transform: string): number[] {
    return this.readings.map(({ time, rows }, index) => {
      const before = this.readings[index - 1];
      const gained = (rows.get(transform) ?? 0) - (before?.rows.get(transform) ?? 0);
      return before ? (1000 * gained) / (time - before.time) : 0;
    });
  }
}
