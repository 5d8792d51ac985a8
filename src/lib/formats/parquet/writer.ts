import { textAt, valueAt } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import type { Decimal } from '$lib/data/decimal';
import type { ReportProblem } from '$lib/data/errors';
import type { Field, ValueType } from '$lib/data/field';
import { gzipSync } from 'fflate';
import type { SchemaElement } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { lz4 } from '../codecs';
import type { Stored } from '../stored-values';
import { decimalScaleOf, DECIMAL_DIGITS } from './decimals';

export type WrittenCodec = 'UNCOMPRESSED' | 'SNAPPY' | 'GZIP' | 'ZSTD' | 'LZ4_RAW';

export interface ParquetLayout {
  readonly codec: WrittenCodec;
  /** All in bytes. */
  readonly groupSize: number;
  readonly pageSize: number;
  readonly dictionarySize: number;
}

/** A row group is held in memory, at several times its size in the file. */
const MAX_GROUP_BYTES = 2 ** 23;

function instants(unit: 'MILLIS' | 'MICROS'): Partial<SchemaElement> {
  return {
    type: 'INT64',
    converted_type: `TIMESTAMP_${unit}`,
    logical_type: { type: 'TIMESTAMP', unit, isAdjustedToUTC: true },
  };
}

const TEXT: Partial<SchemaElement> = {
  type: 'BYTE_ARRAY',
  converted_type: 'UTF8',
  logical_type: { type: 'STRING' },
};
const ELEMENTS: Partial<Record<ValueType, Partial<SchemaElement>>> = {
  Integer: { type: 'INT64' },
  Number: { type: 'DOUBLE' },
  Boolean: { type: 'BOOLEAN' },
  Binary: { type: 'BYTE_ARRAY' },
  Date: instants('MILLIS'),
  Timestamp: instants('MICROS'),
};

function elementOf(field: Field): SchemaElement {
  const scale = decimalScaleOf(field);
  const own: Partial<SchemaElement> =
    scale === undefined
      ? (ELEMENTS[field.type] ?? TEXT)
      : {
          type: 'FIXED_LEN_BYTE_ARRAY',
          type_length: 16,
          converted_type: 'DECIMAL',
          precision: DECIMAL_DIGITS,
          scale,
        };
  return { name: field.name, repetition_type: 'OPTIONAL', ...own };
}

export function storedValues(column: Column, field: Field, report: ReportProblem): (Stored | null)[] {
  const { type, name } = field;
  const scale = decimalScaleOf(field);
  const texts = ELEMENTS[type] || scale !== undefined ? undefined : formatColumn(column, field, report);
  const stored = (row: number): Stored | null => {
    if (texts) return textAt(texts, row);
    const value = valueAt(column, type, row);
    if (value === null) return null;
    if (type === 'Date') return BigInt(value as number);
    if (column.layout === 'instant')
      return BigInt(column.values[2 * row]) * 1000n + BigInt(Math.floor(column.values[2 * row + 1] / 1000));
    if (scale === undefined) return value as Stored;
    const rounded = (value as Decimal).rescale(scale, field.rounding);
    if (rounded.precision > DECIMAL_DIGITS)
      report({ row, field: name, message: `A decimal in Parquet has at most ${DECIMAL_DIGITS} digits.` });
    return rounded.unscaled;
  };
  const values = new Array(column.length);
  for (let row = 0; row < column.length; row++) values[row] = stored(row);
  return values;
}

async function compressorsFor(
  codec: WrittenCodec,
): Promise<Record<string, (bytes: Uint8Array) => Uint8Array>> {
  if (codec !== 'ZSTD') return { GZIP: (bytes) => gzipSync(bytes, { mtime: 0 }), LZ4_RAW: lz4 };
  const zstd = await (await import('@hpcc-js/wasm-zstd')).Zstd.load();
  return { ZSTD: (bytes) => zstd.compress(bytes, 3) };
}

export interface ParquetOutput {
  /** An array of `storedValues` for each field, and about how many bytes those were. */
  add(columns: readonly (Stored | null)[][], size: number): Promise<void>;
  finish(): Promise<void>;
}

export async function startParquet(
  fields: readonly Field[],
  { codec, groupSize, pageSize, dictionarySize }: ParquetLayout,
  write: (bytes: Uint8Array) => Promise<void>,
): Promise<ParquetOutput> {
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: 'schema', num_children: fields.length }, ...fields.map(elementOf)],
    codec,
    compressors: await compressorsFor(codec),
  });
  const held: (readonly (Stored | null)[][])[] = [];
  let heldSize = 0;
  const drain = async (): Promise<void> => {
    await write(bytes.getBytes());
    // Its offset goes on counting from the start of the file.
    bytes.index = 0;
  };
  const writeGroup = async (): Promise<void> => {
    const pieces = held.splice(0);
    heldSize = 0;
    const columnData = fields.map(({ name }, at) => ({ name, data: pieces.flatMap((piece) => piece[at]) }));
    await writer.write({ columnData, rowGroupSize: columnData[0].data.length, pageSize, dictionarySize });
    await drain();
  };
  return {
    async add(columns, size) {
      held.push(columns);
      if ((heldSize += size) >= Math.min(groupSize, MAX_GROUP_BYTES)) await writeGroup();
    },
    async finish() {
      if (held.length > 0) await writeGroup();
      await writer.finish();
      await drain();
    },
  };
}
