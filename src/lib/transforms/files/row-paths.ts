// The files that a row names, for the transforms that copy, move, delete or zip them.
import type { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { textIn } from '$lib/data/row-text';
import { findOne, type FoundFile } from '$lib/engine/file-walk';
import type { FileSystem } from '$lib/engine/host';
import { folderOf } from '$lib/engine/paths';

export function pathIn(files: FileSystem, row: Batch, field: string): string {
  const path = textIn(row, field);
  if (!path?.trim()) throw new UserError(`The field '${field}' is empty.`);
  return files.resolve(path);
}

export async function sourceIn(files: FileSystem, row: Batch, field: string): Promise<FoundFile> {
  const path = pathIn(files, row, field);
  const file = await findOne(files, path);
  if (file?.kind === 'file') return file;
  throw new UserError(file ? `${path} is a folder, and a file is needed.` : `There is no file ${path}.`);
}

/** Tells whether a file is at `path` already. */
export async function checkTarget(files: FileSystem, path: string, makesFolder: boolean): Promise<boolean> {
  const info = await files.info(path);
  if (info?.kind === 'folder') throw new UserError(`${path} is a folder, and the name of a file is needed.`);
  if (!makesFolder && !(await files.info(folderOf(path))))
    throw new UserError(
      `There is no folder ${folderOf(path)}. Make it first, or turn on the option that makes it.`,
    );
  return !!info;
}
