import { Batch } from './batch';
import { ByteView, copyCell } from './cell-copy';
import {
  allocateColumn,
  allValid,
  isNullIn,
  layoutOf,
  type BytesColumn,
  type Column,
  type FixedColumn,
} from './column';
import { NO_ROW } from './column-rows';
import type { Field } from './field';

/** Makes a batch from single rows of many batches, for merging and joining. */
export class RowPicker {
  count = 0;
  private batches: Batch[] = [];
  private readonly numbers = new Map<Batch, number>();
  private readonly sources: Int32Array;
  private readonly rows: Int32Array;

  constructor(
    private readonly fields: readonly Field[],
    private readonly capacity: number,
  ) {
    this.sources = new Int32Array(capacity);
    this.rows = new Int32Array(capacity);
  }

  get isFull(): boolean {
    return this.count === this.capacity;
  }

  /** A number that stands for the batch in `pick`, until the next `build`. */
  sourceOf(batch: Batch): number {
    if (batch === this.batches.at(-1)) return this.batches.length - 1;
    if (!this.numbers.has(batch)) this.numbers.set(batch, this.batches.push(batch) - 1);
    return this.numbers.get(batch)!;
  }

  pick(source: number, row: number): void {
    this.sources[this.count] = source;
    this.rows[this.count++] = row;
  }

  pickNulls(): void {
    this.pick(NO_ROW, NO_ROW);
  }

  /** Copies the rows picked so far, and starts afresh. */
  build(): Batch {
    const { batches, count, fields } = this;
    const [sources, rows] = [this.sources.subarray(0, count), this.rows.subarray(0, count)];
    const hasGaps = sources.includes(NO_ROW);
    const columns = fields.map(({ type }, index) => {
      const parts = alikeColumns(batches, index);
      const layout = parts[0]?.layout ?? layoutOf(type);
      const column =
        layout === 'bytes'
          ? gatherBytes(parts as BytesColumn[], sources, rows)
          : gatherFixed(parts as FixedColumn[], sources, rows, allocateColumn(layout, count));
      if (hasGaps || parts.some((part) => part.validity))
        column.validity = gatherValidity(parts, sources, rows);
      return column;
    });
    this.batches = [];
    this.numbers.clear();
    this.count = 0;
    return new Batch(fields, columns, count);
  }
}

/** Lazily read text stays so if all of it is read the same way. */
function alikeColumns(batches: readonly Batch[], index: number): Column[] {
  const stored = batches.map((batch) => batch.stored[index]);
  const alike = stored.every(
    (column) => (column as BytesColumn).pending === (stored[0] as BytesColumn).pending,
  );
  return alike ? stored : batches.map((batch) => batch.column(index));
}

function gatherValidity(parts: readonly Column[], sources: Int32Array, rows: Int32Array): Uint8Array {
  const from = parts.map((part) => part.validity);
  const validity = allValid(rows.length);
  for (let index = 0; index < rows.length; index++) {
    const missing = rows[index] === NO_ROW || isNullIn(from[sources[index]], rows[index]);
    validity[index >> 3] ^= Number(missing) << (index & 7);
  }
  return validity;
}

function gatherFixed(
  parts: readonly FixedColumn[],
  sources: Int32Array,
  rows: Int32Array,
  to: FixedColumn,
): Column {
  if (to.layout === 'bool') {
    for (let index = 0; index < rows.length; index++) {
      if (rows[index] !== NO_ROW) to.values[index] = parts[sources[index]].values[rows[index]];
    }
    return to;
  }
  const [target, ...from] = [to, ...parts].map(
    ({ values }) => new Int32Array(values.buffer, values.byteOffset, values.byteLength >> 2),
  );
  const width = to.layout === 'instant' ? 4 : 2;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (row === NO_ROW) continue;
    const words = from[sources[index]];
    const at = index * width;
    const start = row * width;
    target[at] = words[start];
    target[at + 1] = words[start + 1];
    for (let word = 2; word < width; word++) target[at + word] = words[start + word];
  }
  return to;
}

function gatherBytes(parts: readonly BytesColumn[], sources: Int32Array, rows: Int32Array): BytesColumn {
  const { length } = rows;
  const [allOffsets, allValues] = [
    parts.map((part) => part.offsets),
    parts.map((part) => new ByteView(part.values)),
  ];
  const offsets = new Int32Array(length + 1);
  for (let index = 0, size = 0; index < length; index++) {
    const row = rows[index];
    if (row !== NO_ROW) size += allOffsets[sources[index]][row + 1] - allOffsets[sources[index]][row];
    offsets[index + 1] = size;
  }
  const values = new Uint8Array(offsets[length]);
  const to = new ByteView(values);
  for (let index = 0; index < length; index++) {
    if (rows[index] === NO_ROW) continue;
    const start = allOffsets[sources[index]][rows[index]];
    copyCell(
      allValues[sources[index]],
      start,
      start + offsets[index + 1] - offsets[index],
      to,
      offsets[index],
    );
  }
  return { layout: 'bytes', length, validity: null, offsets, values, pending: parts[0]?.pending };
}
