// The loop of a reader whose files are named by incoming rows, and which adds to those rows.
import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import { requireField } from '$lib/data/field';
import { findOne } from '$lib/engine/file-walk';
import type { FileSystem, ReadableFile } from '$lib/engine/host';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { reading } from '$lib/formats/reading';
import { requireNamedFile } from '../files/input-files';

export async function withOpened<F, T>(
  files: FileSystem,
  path: string,
  open: (file: ReadableFile) => Promise<F>,
  use: (opened: F) => T | Promise<T>,
): Promise<T> {
  const file = await files.openRead(path);
  try {
    return await use(await reading(files.resolve(path), () => open(file)));
  } finally {
    await file.close();
  }
}

/** Sends the incoming row once for each of `length` new rows. */
export type SendRows = (columns: readonly Column[], length: number) => Promise<void>;

export async function forEachNamedFile(
  context: TransformContext<unknown>,
  field: string,
  read: (path: string, send: SendRows) => Promise<void>,
): Promise<void> {
  const index = requireField(context.input.fields, field);
  let number = 0;
  const sender =
    (batch: Batch, row: number): SendRows =>
    (columns, length) => {
      context.count('input', length);
      return context.output.write(
        batch.take(new Int32Array(length).fill(row)).append(context.outputFields, ...columns),
      );
    };
  for await (const batch of context.input) {
    const names = formatColumn(batch.column(index), batch.fields[index]);
    for (let row = 0; row < batch.length; row++) {
      const name = context.variables.resolve(textAt(names, row) ?? '');
      const file = name === '' ? undefined : await findOne(context.files, name);
      await read(
        requireNamedFile({ name, file, batch, row, number: ++number }, field).path,
        sender(batch, row),
      );
    }
  }
}
