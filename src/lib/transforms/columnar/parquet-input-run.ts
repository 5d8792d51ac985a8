import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { UserError, ValueError } from '$lib/data/errors';
import { findField, makeField, type Field } from '$lib/data/field';
import type { FileSystem } from '$lib/engine/host';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { openParquet, type ParquetColumn, type ParquetFile } from '$lib/formats/parquet/reader';
import { readingEach } from '$lib/formats/reading';
import { readerAs, type Stored } from '$lib/formats/stored-values';
import { pickedFor, type Picked } from './columnar-settings';
import { forEachNamedFile, withOpened } from './file-rows';
import type { ParquetInputSettings } from './parquet-input';

export function columnsOf(files: FileSystem, path: string): Promise<Picked[]> {
  return withOpened(files, path, openParquet, ({ columns }) =>
    columns.map(({ name, meaning }) => pickedFor(name, meaning)),
  );
}

export async function readParquet(context: TransformContext<ParquetInputSettings>): Promise<void> {
  const { settings, files, outputFields } = context;
  const picked =
    settings.fields.length === 0 && settings.sample
      ? await columnsOf(files, settings.sample)
      : settings.fields;
  const fields = outputFields.slice(outputFields.length - picked.length);
  let hasRows = false;
  await forEachNamedFile(context, settings.nameField, (path, send) =>
    withOpened(files, path, openParquet, async (file) => {
      const sources = picked.map(({ source }) => columnNamed(file, source, path));
      const names = sources.map(({ name }) => name);
      let done = 0;
      for await (const { columns, length } of readingEach(path, () =>
        file.slices(names, context.batchRows),
      )) {
        const place = (row: number): string => `Row ${done + row + 1} of ${path}`;
        await send(
          columns.map((values, at) => columnOf(values, sources[at], fields[at], place)),
          length,
        );
        context.progress((done += length), file.rowCount);
        hasRows = true;
      }
    }),
  );
  if (!hasRows && settings.givesNullRow) await context.output.write(Batch.fromRows(outputFields, [[]]));
}

function columnNamed({ columns }: ParquetFile, name: string, path: string): ParquetColumn {
  const column =
    columns[
      findField(
        columns.map((one) => makeField(one.name, 'None')),
        name,
      )
    ];
  if (column) return column;
  throw new UserError(
    `${path} has no column '${name}'. Its columns are: ${columns.map((one) => one.name).join(', ')}.`,
  );
}

function columnOf(
  values: readonly (Stored | null)[],
  { meaning }: ParquetColumn,
  field: Field,
  place: (row: number) => string,
): Column {
  const read = readerAs(meaning, field);
  return buildColumn(field.type, values.length, (row) => {
    try {
      return values[row] === null ? null : read(values[row]);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      throw new UserError(`${place(row)}, field '${field.name}': ${error.message.replace(/\.?$/, '.')}`);
    }
  });
}
