// The loop of the inputs of XML, JSON and YAML: each document, from a file or a field, gives records.
import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { findOne, type FoundFile } from '$lib/engine/file-walk';
import type { FileSystem, ReadableFile } from '$lib/engine/host';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { DocumentError, type TextPieces } from '$lib/formats/text/text-pieces';
import { addToResult, requireFiles } from '../files/input-files';
import type { DocumentSettings } from './document-settings';
import { RecordWriter, type DocumentRecord, type ErrorRows, type Source } from './record-writer';

export interface DocumentFormat {
  readonly errorRows: ErrorRows;
  decode(file: ReadableFile): TextPieces;
  /** In runs, each from a piece or so of the text. Throws `DocumentError`. */
  records(pieces: TextPieces, isFile: boolean): AsyncIterable<readonly DocumentRecord[]>;
  /** What an empty file gives, where those are allowed. */
  readonly whenEmpty?: readonly DocumentRecord[];
}

type Context = TransformContext<DocumentSettings>;

export async function readDocuments(context: Context, format: DocumentFormat): Promise<void> {
  const { settings } = context;
  const writer = new RecordWriter(context, format.errorRows);
  const read = async (source: Source, text?: string): Promise<void> => {
    try {
      const runs = text === undefined ? fileRecords(context, format, source) : format.records([text], false);
      for await (const records of runs) {
        await writer.add(source, records);
        if (writer.isFull) break;
        if (source.file) await context.checkpoint();
      }
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      await writer.reject(source, error);
    }
  };

  if (!settings.fromField) {
    const found = await requireFiles(context, settings.files);
    if (found.length === 0 && !settings.allowNoFiles) throw new UserError('No file is found.');
    for (const file of found) if (!writer.isFull) await read({ name: file.path, file });
    return writer.flush();
  }
  const namesFile = settings.isFileName || settings.isUrl;
  await eachText(context, settings.sourceField, async (text, source) => {
    if (!namesFile) await read(source, text);
    else {
      const file = text === '' ? undefined : await findOne(context.files, context.variables.resolve(text));
      if (file) await read({ ...source, name: file.path, file });
      else
        await writer.reject(
          source,
          new DocumentError(text ? `The file ${text} does not exist.` : 'It names no file.'),
        );
    }
    if (writer.isFull || source.row === source.batch.length - 1) await writer.flush();
    return !writer.isFull;
  });
}

/** The text of a field in each incoming row, until `use` gives false. A null is empty. */
export async function eachText(
  { input }: TransformContext<unknown>,
  field: string,
  use: (text: string, source: Source & { batch: Batch; row: number }) => Promise<boolean>,
): Promise<void> {
  const index = requireField(input.fields, field);
  let number = 0;
  for await (const batch of input) {
    const column = batch.column(index);
    // A JSON field is held as its compact text.
    const isJson = batch.fields[index].type === 'JSON' && column.layout === 'bytes';
    const texts = isJson ? column : formatColumn(column, batch.fields[index]);
    for (let row = 0; row < batch.length; row++) {
      const name = `the field '${field}' of row ${++number}`;
      if (!(await use(textAt(texts, row) ?? '', { name, batch, row }))) return;
    }
  }
}

async function* fileRecords(
  context: Context,
  format: DocumentFormat,
  source: Source,
): AsyncIterable<readonly DocumentRecord[]> {
  const { path } = source.file as FoundFile;
  const file = await context.files.openRead(path);
  try {
    if (context.settings.addToResult) await addToResult(context, path);
    if ((await file.read(new Uint8Array(1), 0)) > 0) yield* format.records(format.decode(file), true);
    else if (context.settings.ignoreEmpty) yield format.whenEmpty ?? [];
    else throw new DocumentError("The file is empty. Switch on 'Allow empty files' to go on.");
  } finally {
    await file.close();
  }
}

/** For a look at one file outside a run of rows. A fault in it is given the file's name. */
export async function withDocument<T>(
  files: FileSystem,
  path: string,
  use: (file: ReadableFile) => Promise<T>,
): Promise<T> {
  const file = await files.openRead(path);
  try {
    return await use(file);
  } catch (error) {
    throw error instanceof DocumentError ? new UserError(error.within(files.resolve(path))) : error;
  } finally {
    await file.close();
  }
}
