// A batch as one run of bytes, for crossing a hop or going to disk. Unpacking copies nothing.
import { Batch } from './batch';
import { layoutOf, SLOTS_PER_ROW, type BytesColumn, type Column } from './column';
import type { Field } from './field';

/** What packed bytes do not say about themselves. It changes rarely, so a hop sends it only then. */
export interface Shape {
  readonly fields: readonly Field[];
  readonly pending: readonly (Field | undefined)[];
}

/** Survives `structuredClone`, as a `Batch` does not. */
export interface PackedBatch {
  readonly shape: Shape;
  readonly buffer: ArrayBuffer;
}

// The header is the row count, then two words a column: the sizes of its validity and of its values.
const WORDS_PER_COLUMN = 2;

function align(size: number): number {
  return (size + 7) & ~7;
}

function headerSize(columns: number): number {
  return align(4 * (1 + WORDS_PER_COLUMN * columns));
}

function valueBytes(column: Column): Uint8Array {
  if (column.layout === 'bytes')
    return column.values.subarray(column.offsets[0], column.offsets[column.length]);
  const { buffer, byteOffset, BYTES_PER_ELEMENT } = column.values;
  return new Uint8Array(buffer, byteOffset, column.length * SLOTS_PER_ROW[column.layout] * BYTES_PER_ELEMENT);
}

/** `previous` itself where it still fits the batch. */
export function shapeOf(batch: Batch, previous?: Shape): Shape {
  const pending = batch.stored.map((column) => (column.layout === 'bytes' ? column.pending : undefined));
  const same =
    previous?.fields === batch.fields && pending.every((field, index) => field === previous.pending[index]);
  return same ? previous : { fields: batch.fields, pending };
}

export function packedSize(batch: Batch): number {
  let size = headerSize(batch.stored.length);
  for (const column of batch.stored) {
    size += align(column.validity?.length ?? 0) + align(valueBytes(column).length);
    if (column.layout === 'bytes') size += align(4 * (batch.length + 1));
  }
  return size;
}

/** `buffer` must hold at least `packedSize(batch)` bytes. */
export function packInto(batch: Batch, buffer: ArrayBuffer): void {
  const bytes = new Uint8Array(buffer);
  const header = new Int32Array(buffer, 0, 1 + WORDS_PER_COLUMN * batch.stored.length);
  header[0] = batch.length;
  let at = headerSize(batch.stored.length);
  batch.stored.forEach((column, index) => {
    const expected = layoutOf(batch.fields[index].type);
    if (column.length !== batch.length || (column.layout !== expected && !(column as BytesColumn).pending)) {
      throw new Error(`The column '${batch.fields[index].name}' does not match its field or its batch`);
    }
    [column.validity ?? new Uint8Array(), valueBytes(column)].forEach((part, word) => {
      header[1 + WORDS_PER_COLUMN * index + word] = part.length;
      bytes.set(part, at);
      at += align(part.length);
    });
    if (column.layout === 'bytes') {
      copyOffsetsFromZero(column.offsets, new Int32Array(buffer, at, batch.length + 1));
      at += align(4 * (batch.length + 1));
    }
  });
}

function copyOffsetsFromZero(from: Int32Array, to: Int32Array): void {
  const first = from[0];
  if (first === 0) return to.set(from.subarray(0, to.length));
  for (let index = 0; index < to.length; index++) to[index] = from[index] - first;
}

export function pack(batch: Batch, previous?: Shape): PackedBatch {
  const buffer = new ArrayBuffer(packedSize(batch));
  packInto(batch, buffer);
  return { shape: shapeOf(batch, previous), buffer };
}

export function unpack({ shape: { fields, pending }, buffer }: PackedBatch): Batch {
  const header = new Int32Array(buffer, 0, 1 + WORDS_PER_COLUMN * fields.length);
  const length = header[0];
  let at = headerSize(fields.length);
  const claim = (size: number): number => {
    at += align(size);
    return at - align(size);
  };
  const columns = fields.map(({ type }, index): Column => {
    const validitySize = header[1 + WORDS_PER_COLUMN * index];
    const valuesSize = header[2 + WORDS_PER_COLUMN * index];
    const validity = validitySize > 0 ? new Uint8Array(buffer, claim(validitySize), validitySize) : null;
    const start = claim(valuesSize);
    const layout = pending[index] ? 'bytes' : layoutOf(type);
    if (layout === 'int64')
      return { layout, length, validity, values: new Int32Array(buffer, start, valuesSize / 4) };
    if (layout === 'float64' || layout === 'instant') {
      return { layout, length, validity, values: new Float64Array(buffer, start, valuesSize / 8) };
    }
    const values = new Uint8Array(buffer, start, valuesSize);
    if (layout === 'bool') return { layout, length, validity, values };
    const offsets = new Int32Array(buffer, claim(4 * (length + 1)), length + 1);
    return { layout, length, validity, offsets, values, pending: pending[index] };
  });
  return new Batch(fields, columns, length);
}
