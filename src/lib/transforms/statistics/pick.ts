import { Batch } from '$lib/data/batch';
import { isBlank } from '$lib/data/blank';
import type { Column } from '$lib/data/column';
import type { Field } from '$lib/data/field';
import { Gatherer } from '$lib/data/keys/gatherer';
import type { RowKeys, RowOrder } from '$lib/data/keys/row-order';
import { heldSize } from '$lib/engine/spill';
import { NumberAccumulator } from './number-accumulators';

export interface PickRule {
  /** What counts as blank. Any other value beats a blank one. */
  readonly blanks: 'none' | 'null' | 'null or empty';
  /** Which of two values wins. Of two blanks, or of two that are equal in an order, the first does. */
  readonly winner: 'first' | 'last' | { readonly order: RowOrder; readonly sign: 1 | -1 };
}

// A group's numbers say where its value is, and whether that is blank. Part 0 is a null, for a group with no rows.
const [PART, ROW, BLANK, WIDTH] = [0, 1, 2, 3];
const MIN_BYTES_TO_COMPACT = 64 << 10;
// The values, their keys, and a copy while they are compacted.
const COPIES = 3;

/** Keeps one value of each group. Values stay in columns: each batch leaves a part with the rows that won. */
export class Pick extends NumberAccumulator {
  private readonly fields: readonly Field[];
  private parts!: Gatherer;
  private partKeys: (RowKeys | undefined)[] = [];
  private partBytes = 0;
  private compactedBytes = 0;

  constructor(
    subject: Field,
    private readonly rule: PickRule,
  ) {
    super(WIDTH);
    this.fields = [subject];
    this.forgetParts();
  }

  override get byteSize(): number {
    return super.byteSize + COPIES * this.partBytes;
  }

  override add(column: Column, groups: Int32Array, groupCount: number): void {
    super.add(column, groups, groupCount);
    if (this.partBytes > 2 * this.compactedBytes + MIN_BYTES_TO_COMPACT) this.compact(groupCount);
  }

  protected update(states: Float64Array, column: Column, groups: Int32Array): void {
    const rows = new Batch(this.fields, [column], groups.length);
    const part = this.partKeys.length;
    this.partKeys[part] = this.keysOf(rows);
    this.contest(states, column, groups, part);
    const winners = renumberWinners(states, groups, part);
    if (winners.length > 0) this.keep(part, rows.take(winners));
    else this.partKeys.pop();
  }

  protected results(states: Float64Array, count: number): Column {
    const [parts, rows] = [new Int32Array(count), new Int32Array(count)];
    for (let group = 0; group < count; group++) {
      parts[group] = states[WIDTH * group + PART];
      rows[group] = states[WIDTH * group + ROW];
    }
    return this.parts.gather(parts, rows).stored[0];
  }

  private contest(states: Float64Array, column: Column, groups: Int32Array, part: number): void {
    const { partKeys } = this;
    const { blanks, winner } = this.rule;
    for (let row = 0; row < groups.length; row++) {
      const at = WIDTH * groups[row];
      const blank = blanks !== 'none' && isBlank(column, row, blanks === 'null or empty');
      const keptPart = states[at + PART] | 0;
      let wins: boolean;
      if (keptPart === 0) wins = true;
      else if (blank || states[at + BLANK] === 1) wins = !blank;
      else if (typeof winner === 'string') wins = winner === 'last';
      else
        wins =
          winner.sign *
            winner.order.compare(partKeys[part]!, row, partKeys[keptPart]!, states[at + ROW] | 0) >
          0;
      if (!wins) continue;
      states[at + PART] = part;
      states[at + ROW] = row;
      states[at + BLANK] = blank ? 1 : 0;
    }
  }

  /** Drops the values that have since been beaten or taken. */
  private compact(groupCount: number): void {
    const states = this.statesFor(groupCount);
    const kept = new Batch(this.fields, [this.results(states, groupCount)], groupCount);
    this.forgetParts();
    this.keep(1, kept);
    this.compactedBytes = this.partBytes;
    for (let group = 0; group < groupCount; group++) {
      if (states[WIDTH * group + PART] === 0) continue;
      states[WIDTH * group + PART] = 1;
      states[WIDTH * group + ROW] = group;
    }
  }

  private forgetParts(): void {
    this.parts = new Gatherer(this.fields);
    this.partKeys = [];
    this.partBytes = 0;
    this.keep(0, Batch.fromRows(this.fields, [[null]]));
  }

  private keep(part: number, rows: Batch): void {
    this.parts.put(part, rows);
    this.partKeys[part] = this.keysOf(rows);
    this.partBytes += heldSize(rows);
  }

  private keysOf(rows: Batch): RowKeys | undefined {
    const { winner } = this.rule;
    return typeof winner === 'string' ? undefined : winner.order.keysOf(rows, [0]);
  }
}

/** Returns the rows that their groups keep, and points those groups to their places in that list. */
function renumberWinners(states: Float64Array, groups: Int32Array, part: number): Int32Array {
  const winners = new Int32Array(groups.length);
  let count = 0;
  for (let row = 0; row < groups.length; row++) {
    const at = WIDTH * groups[row];
    if (states[at + PART] !== part || states[at + ROW] !== row) continue;
    states[at + ROW] = count;
    winners[count++] = row;
  }
  return winners.subarray(0, count);
}
