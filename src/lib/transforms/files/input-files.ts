// Finding the files that an input reads: those of its table, or those that incoming rows name.
import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { findOne, nameFilter, walkFolder, type FileWorker, type FoundFile } from '$lib/engine/file-walk';
import type { RowReader, TransformContext } from '$lib/engine/plugin/transform';
import type { FileKinds, FileRow } from './file-table';

export interface FileList {
  readonly found: FoundFile[];
  /** The required files and folders that are not there. */
  readonly missing: string[];
}

/** A file that an incoming row names. */
export interface NamedFile {
  /** As the row has it. Empty for a null. */
  readonly name: string;
  /** Undefined where nothing is there. */
  readonly file: FoundFile | undefined;
  /** The row is `row` of `batch`, which the caller may keep, and the `number`th of the input, from 1. */
  readonly batch: Batch;
  readonly row: number;
  readonly number: number;
}

/** As in Hop, a folder's row sorts all that has been found so far, and a file that is named itself needs to fit nothing. */
export async function listFiles(
  worker: FileWorker,
  rows: readonly FileRow[],
  defaultKinds: FileKinds = 'only_files',
): Promise<FileList> {
  const found: FoundFile[] = [];
  const missing: string[] = [];
  for (const { path, include, exclude, required, subfolders, kinds = defaultKinds } of rows) {
    if (path === '') continue;
    const named = await findOne(worker.files, path);
    if (named?.kind === 'folder') {
      const fits = nameFilter(include, exclude);
      for await (const file of walkFolder(worker, named.path, { subfolders }))
        if (isOfKinds(file, kinds) && fits(file.name)) found.push(file);
      found.sort(byPath);
    } else if (named) found.push(named);
    else if (required) missing.push(worker.files.resolve(path));
  }
  return { found, missing };
}

export function byPath(a: FoundFile, b: FoundFile): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

function isOfKinds({ kind }: FoundFile, kinds: FileKinds): boolean {
  return kinds === 'all_files' || (kinds === 'only_files') === (kind === 'file');
}

export function missingFilesError(missing: readonly string[]): UserError {
  return new UserError(`Required files are missing: ${missing.join(', ')}.`);
}

/** Fails where a required file or folder is not there. */
export async function requireFiles(worker: FileWorker, rows: readonly FileRow[]): Promise<FoundFile[]> {
  const { found, missing } = await listFiles(worker, rows);
  if (missing.length > 0) throw missingFilesError(missing);
  return found;
}

/** For Get fields and a look at the file. */
export async function firstFile(files: FileWorker['files'], rows: readonly FileRow[]): Promise<FoundFile> {
  const [first] = await requireFiles({ files, checkpoint: async () => {} }, rows);
  if (!first) throw new UserError('No file is found. Choose one first.');
  return first;
}

export async function* filesNamedBy(
  context: TransformContext<unknown>,
  field: string,
  input: RowReader = context.input,
): AsyncGenerator<NamedFile> {
  const index = requireField(input.fields, field);
  let number = 0;
  for await (const batch of input) {
    const names = formatColumn(batch.column(index), batch.fields[index]);
    for (let row = 0; row < batch.length; row++) {
      const name = textAt(names, row) ?? '';
      const file = name === '' ? undefined : await findOne(context.files, name);
      yield { name, file, batch, row, number: ++number };
    }
  }
}

export function requireNamedFile({ name, file, number }: NamedFile, field: string): FoundFile {
  if (file) return file;
  throw new UserError(
    name === ''
      ? `Row ${number} has no file name in the field '${field}'.`
      : `Row ${number}, field '${field}': the file ${name} does not exist.`,
  );
}

export function addToResult(context: TransformContext<unknown>, path: string): Promise<void> {
  const { pipeline, files, name } = context;
  return pipeline.addResultFile({ path: files.resolve(path), kind: 'general', origin: name });
}
