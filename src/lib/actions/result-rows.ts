// The rows that the action before handed on.
import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { textColumns } from '$lib/engine/pipeline/row-log';
import type { Result } from '$lib/engine/result';

export function* singleRows({ rows }: Result): Iterable<Batch> {
  for (const batch of rows) for (let row = 0; row < batch.length; row++) yield batch.slice(row, row + 1);
}

/** Each value by its field's mask, and null as empty. */
export function rowTexts(row: Batch): string[] {
  return textColumns(row).map((column) => textAt(column, 0) ?? '');
}

/** Stands in for a table of settings: a row's first fields, in order, get these names. */
export function rowsAs<Name extends string>(previous: Result, ...names: Name[]): Record<Name, string>[] {
  return Array.from(singleRows(previous), (row) => {
    const texts = rowTexts(row);
    return Object.fromEntries(names.map((name, index) => [name, texts[index] ?? ''])) as Record<Name, string>;
  });
}
