// COPY: its text format, and the tables on which it does just what an INSERT for each row would.
import type { Batch } from '$lib/data/batch';
import { ByteBuffer } from '$lib/data/byte-buffer';
import { isNull, type BytesColumn } from '$lib/data/column';
import type { Field, ValueType } from '$lib/data/field';
import { bytesToHex } from '@noble/hashes/utils';
import { parameterType, parameterWriter } from './types';

const [TAB, LINE_FEED, BACKSLASH] = [0x09, 0x0a, 0x5c];
/** The letter after the backslash, for each byte that needs one. */
const ESCAPES = new Uint8Array(256);
for (const [byte, letter] of ['\\\\', '\tt', '\nn', '\rr'])
  ESCAPES[byte.charCodeAt(0)] = letter.charCodeAt(0);

/**
 * The name and type of each column that COPY may fill. There are none where it would pass over a rule or policy, or
 * where a trigger or a reference to the table itself would see the later rows of a batch.
 */
export const COPYABLE_COLUMNS = `SELECT attname, atttypid::regtype::text FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
  WHERE c.oid = to_regclass($1) AND relkind = 'r' AND NOT (relhasrules OR relrowsecurity) AND attnum > 0 AND attidentity <> 'a'
  AND NOT EXISTS (SELECT 1 FROM pg_trigger WHERE tgrelid = c.oid AND (NOT tgisinternal OR tgconstrrelid = c.oid))`;

/** The columns that read a value's text as they would cast the value. */
const SAME_AS_TEXT: Partial<Record<ValueType, readonly string[]>> = {
  Integer: ['smallint', 'integer', 'bigint', 'numeric'],
  Number: ['double precision'],
  BigNumber: ['numeric'],
  Boolean: ['boolean'],
  Binary: ['bytea'],
};

/** `found` is what `COPYABLE_COLUMNS` gave. `columns` are quoted, one for each field. */
export function copiesAsInserted(
  found: readonly (readonly unknown[])[],
  columns: readonly string[],
  fields: readonly Field[],
): boolean {
  const types = new Map(
    found.map(([name, type]) => [`"${String(name).replaceAll('"', '""')}"`, String(type)]),
  );
  return fields.every((field, at) => {
    const type = types.get(columns[at]);
    // A parameter with no type is read as its column's text anyway.
    return type && (parameterType(field) === 0 || SAME_AS_TEXT[field.type]?.includes(type));
  });
}

export function copyText(batch: Batch): Uint8Array {
  const out = new ByteBuffer(2 * batch.byteSize + batch.length);
  const columns = batch.fields.map((_, index) => batch.column(index));
  const writers = columns.map((column, index): ((row: number) => void) => {
    const write = parameterWriter(batch, index);
    if (column.layout !== 'bytes') return (row) => out.appendText(write(row) as string);
    if (batch.fields[index].type !== 'Binary') return (row) => appendEscaped(column, row, out);
    return (row) => out.appendText(`\\\\x${bytesToHex(write(row) as Uint8Array)}`);
  });
  for (let row = 0; row < batch.length; row++) {
    for (let index = 0; index < columns.length; index++) {
      if (isNull(columns[index], row)) out.appendText('\\N');
      else writers[index](row);
      out.appendByte(index < columns.length - 1 ? TAB : LINE_FEED);
    }
  }
  return out.view();
}

function appendEscaped({ values, offsets }: BytesColumn, row: number, out: ByteBuffer): void {
  const end = offsets[row + 1];
  const bytes = out.reserve(2 * (end - offsets[row]));
  let { size } = out;
  for (let at = offsets[row]; at < end; at++) {
    const letter = ESCAPES[values[at]];
    if (letter) bytes[size++] = BACKSLASH;
    bytes[size++] = letter || values[at];
  }
  out.size = size;
}
