import { Batch } from '../batch';
import {
  allocateColumn,
  allocateText,
  allValid,
  type BytesColumn,
  type Column,
  type FixedColumn,
} from '../column';
import type { Field } from '../field';
import { PADDING, paddedView } from './padded-view';

// Past this, the platform's copy is worth its call.
const LONG_CELL = 128;

/** Makes batches from single rows of many others, which are kept in numbered slots and stored alike. */
export class Gatherer {
  private readonly columns: ColumnSources[];

  constructor(private readonly fields: readonly Field[]) {
    this.columns = fields.map(() => new ColumnSources());
  }

  /** `slot` is one used before, or the next. */
  put(slot: number, batch: Batch): void {
    this.columns.forEach((sources, index) => sources.put(slot, batch.stored[index]));
  }

  gather(slots: Int32Array, rows: Int32Array): Batch {
    const columns = this.columns.map((sources) => sources.gather(slots, rows));
    return new Batch(this.fields, columns, rows.length);
  }
}

/** One column of every slot. Its views are made once, since a merge of many runs takes few rows of each at a time. */
class ColumnSources {
  private latest!: Column;
  private hasNulls = false;
  private readonly validities: (Uint8Array | null)[] = [];
  /** The offsets of text, or else the values. */
  private readonly words: Int32Array[] = [];
  private readonly texts: DataView[] = [];
  private readonly booleans: Uint8Array[] = [];

  put(slot: number, column: Column): void {
    this.latest = column;
    this.validities[slot] = column.validity;
    this.hasNulls ||= column.validity !== null;
    if (column.layout === 'bool') this.booleans[slot] = column.values;
    else this.words[slot] = column.layout === 'bytes' ? column.offsets : asWords(column);
    if (column.layout === 'bytes') this.texts[slot] = paddedView(column);
  }

  gather(slots: Int32Array, rows: Int32Array): Column {
    const { latest } = this;
    const validity = this.hasNulls ? gatherValidity(this.validities, slots, rows) : null;
    if (latest.layout === 'bytes') return this.gatherText(slots, rows, validity, latest.pending);
    const column = allocateColumn(latest.layout, rows.length);
    column.validity = validity;
    if (column.layout === 'bool') gatherBooleans(this.booleans, slots, rows, column.values);
    else gatherWords(this.words, column.layout === 'instant' ? 4 : 2, slots, rows, asWords(column));
    return column;
  }

  private gatherText(
    slots: Int32Array,
    rows: Int32Array,
    validity: Uint8Array | null,
    pending?: Field,
  ): BytesColumn {
    const { length } = rows;
    const offsets = new Int32Array(length + 1);
    if (starts.length < length) starts = new Int32Array(length);
    const size = gatherOffsets(this.words, slots, rows, starts, offsets);
    const values = allocateText(size + PADDING).subarray(0, size);
    gatherCells(this.texts, slots, starts, offsets, values);
    return { layout: 'bytes', length, validity, offsets, values, pending };
  }
}

let starts = new Int32Array();

function asWords({ values }: FixedColumn): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.byteLength >> 2);
}

function gatherValidity(
  from: readonly (Uint8Array | null)[],
  slots: Int32Array,
  rows: Int32Array,
): Uint8Array | null {
  const validity = allValid(rows.length);
  let anyNull = 0;
  for (let index = 0; index < rows.length; index++) {
    const bits = from[slots[index]];
    if (bits === null) continue;
    const missing = ~(bits[rows[index] >> 3] >> (rows[index] & 7)) & 1;
    validity[index >> 3] ^= missing << (index & 7);
    anyNull |= missing;
  }
  return anyNull === 0 ? null : validity;
}

function gatherBooleans(
  from: readonly Uint8Array[],
  slots: Int32Array,
  rows: Int32Array,
  to: Uint8Array,
): void {
  for (let index = 0; index < rows.length; index++) to[index] = from[slots[index]][rows[index]];
}

function gatherWords(
  from: readonly Int32Array[],
  width: number,
  slots: Int32Array,
  rows: Int32Array,
  to: Int32Array,
): void {
  for (let pair = 0; pair < width; pair += 2) {
    for (let index = 0, at = pair; index < rows.length; index++, at += width) {
      const words = from[slots[index]];
      const start = rows[index] * width + pair;
      to[at] = words[start];
      to[at + 1] = words[start + 1];
    }
  }
}

function gatherOffsets(
  from: readonly Int32Array[],
  slots: Int32Array,
  rows: Int32Array,
  toStarts: Int32Array,
  toOffsets: Int32Array,
): number {
  let size = 0;
  for (let index = 0; index < rows.length; index++) {
    const offsets = from[slots[index]];
    const start = offsets[rows[index]];
    size += offsets[rows[index] + 1] - start;
    toStarts[index] = start;
    toOffsets[index + 1] = size;
  }
  return size;
}

/** Eight bytes at a time. What is copied past the end of a cell is covered by the next, or falls in the padding. */
function gatherCells(
  from: readonly DataView[],
  slots: Int32Array,
  starts: Int32Array,
  offsets: Int32Array,
  values: Uint8Array,
): void {
  const to = new DataView(values.buffer);
  for (let index = 0; index < slots.length; index++) {
    const text = from[slots[index]];
    let start = starts[index];
    let at = offsets[index];
    const end = offsets[index + 1];
    if (end - at > LONG_CELL) values.set(new Uint8Array(text.buffer, text.byteOffset + start, end - at), at);
    else {
      for (; at < end; at += 8, start += 8) {
        to.setInt32(at, text.getInt32(start, true), true);
        to.setInt32(at + 4, text.getInt32(start + 4, true), true);
      }
    }
  }
}
