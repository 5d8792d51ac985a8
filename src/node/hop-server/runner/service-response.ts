import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { isNull, type BytesColumn } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ServiceOutput } from './messages';

const OK = 200;

/** Writes the field's values one after another, as Hop does, and gives the status that the last row names. */
export function writeResponse(
  path: string,
  batches: readonly Batch[],
  { field, statusField }: ServiceOutput,
): number {
  const pieces = batches.flatMap((batch) => {
    const column = textOf(batch, field);
    const rows = Array.from({ length: batch.length }, (_, row) => row).filter((row) => !isNull(column, row));
    return rows.map((row) => column.values.subarray(column.offsets[row], column.offsets[row + 1]));
  });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, Buffer.concat(pieces));

  const last = batches.at(-1);
  const code = (last && statusField && textAt(textOf(last, statusField), last.length - 1)) || `${OK}`;
  if (Number(code) >= OK && Number(code) < 600) return Math.floor(Number(code));
  throw new UserError(`The field '${statusField}' holds '${code}', which is no HTTP status.`);
}

function textOf(batch: Batch, name: string): BytesColumn {
  const index = requireField(batch.fields, name);
  const column = batch.column(index);
  return batch.fields[index].type === 'Binary'
    ? (column as BytesColumn)
    : formatColumn(column, batch.fields[index]);
}
