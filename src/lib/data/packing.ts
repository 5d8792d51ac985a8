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

function valuesSize(column: Column): number {
  if (column.layout === 'bytes') return column.offsets[column.length] - column.offsets[0];
  return column.length * SLOTS_PER_ROW[column.layout] * column.values.BYTES_PER_ELEMENT;
}

function valueBytes(column: Column): Uint8Array {
  const { buffer, byteOffset } = column.values;
  const start = column.layout === 'bytes' ? column.offsets[0] : 0;
  return new Uint8Array(buffer, byteOffset + start, valuesSize(column));
}

/** `previous` itself where it still fits the batch. */
export function shapeOf(batch: Batch, previous?: Shape): Shape {
  const pending = batch.stored.map((column) => (column.layout === 'bytes' ? column.pending : undefined));
  const same =
    previous?.fields === batch.fields && pending.every((field, index) => field === previous.pending[index]);
  return same ? previous : { fields: batch.fields, pending };
}

export function packedSize({ stored, length }: Batch): number {
  let size = headerSize(stored.length);
  for (let index = 0; index < stored.length; index++) {
    const column = stored[index];
    size += align(column.validity?.length ?? 0) + align(valuesSize(column));
    if (column.layout === 'bytes') size += align(4 * (length + 1));
  }
  return size;
}

/** `buffer` must hold at least `packedSize(batch)` bytes. */
export function packInto({ fields, stored, length }: Batch, buffer: ArrayBuffer): void {
  const bytes = new Uint8Array(buffer);
  const words = new Int32Array(buffer, 0, bytes.length >> 2);
  words[0] = length;
  let at = headerSize(stored.length);
  for (let index = 0; index < stored.length; index++) {
    const column = stored[index];
    const expected = layoutOf(fields[index].type);
    if (column.length !== length || (column.layout !== expected && !(column as BytesColumn).pending)) {
      throw new Error(`The column '${fields[index].name}' does not match its field or its batch`);
    }
    const { validity } = column;
    if (validity) bytes.set(validity, at);
    at += align((words[1 + WORDS_PER_COLUMN * index] = validity?.length ?? 0));
    const values = valueBytes(column);
    bytes.set(values, at);
    at += align((words[2 + WORDS_PER_COLUMN * index] = values.length));
    if (column.layout === 'bytes') {
      copyOffsetsFromZero(column.offsets, length + 1, words, at >> 2);
      at += align(4 * (length + 1));
    }
  }
}

function copyOffsetsFromZero(from: Int32Array, count: number, to: Int32Array, at: number): void {
  const first = from[0];
  if (first === 0 && from.length === count) return to.set(from, at);
  for (let index = 0; index < count; index++) to[at + index] = from[index] - first;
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
  const claim = (bytes: number): number => {
    at += align(bytes);
    return at - align(bytes);
  };
  const columns = fields.map(({ type }, index): Column => {
    const validitySize = header[1 + WORDS_PER_COLUMN * index];
    const size = header[2 + WORDS_PER_COLUMN * index];
    const validity = validitySize > 0 ? new Uint8Array(buffer, claim(validitySize), validitySize) : null;
    const start = claim(size);
    const layout = pending[index] ? 'bytes' : layoutOf(type);
    if (layout === 'int64')
      return { layout, length, validity, values: new Int32Array(buffer, start, size / 4) };
    if (layout === 'float64' || layout === 'instant') {
      return { layout, length, validity, values: new Float64Array(buffer, start, size / 8) };
    }
    const values = new Uint8Array(buffer, start, size);
    if (layout === 'bool') return { layout, length, validity, values };
    const offsets = new Int32Array(buffer, claim(4 * (length + 1)), length + 1);
    return { layout, length, validity, offsets, values, pending: pending[index] };
  });
  return new Batch(fields, columns, length);
}
