// Checks on the paths that an action is given, before it changes anything.
import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import { folderOf } from '$lib/engine/paths';

const UNSET_VARIABLE = /\$\{.*?\}|%%.*?%%/;

/** A blank path would mean the current folder, and `${UNSET}/..` would too. */
export function namedPath(files: FileSystem, path: string, what: string): string {
  if (path.trim() === '') throw new UserError(`The name of ${what} is blank.`);
  const full = files.resolve(path);
  const [unset] = UNSET_VARIABLE.exec(path) ?? [];
  if (unset && !UNSET_VARIABLE.test(full)) throw new UserError(`${unset} is not set, in the path ${path}.`);
  return full;
}

/** For what is deleted or moved away. `${BLANK}/` would mean the whole disk. */
export function doomedPath(files: FileSystem, path: string, what: string): string {
  const full = namedPath(files, path, what);
  if (/^([A-Za-z]:)?\/?$/.test(full))
    throw new UserError(`'${path}' is the root folder. Is a variable in the name of ${what} blank?`);
  return full;
}

export function isBlank(path: string): boolean {
  return path.trim() === '';
}

export function missing(path: string): UserError {
  return new UserError(`There is no file or folder ${path}.`);
}

/** Gives the full path of a folder to put files in. */
export async function readyFolder(files: FileSystem, path: string, mayMake: boolean): Promise<string> {
  const folder = namedPath(files, path, 'the destination folder');
  const info = await files.info(folder);
  if (info?.kind === 'file') throw new UserError(`${folder} is a file, and a folder is needed.`);
  if (!info && !mayMake)
    throw new UserError(`There is no folder ${folder}. Make it first, or turn on the option that makes it.`);
  if (!info) await files.makeFolder(folder);
  return folder;
}

/** A file, or a folder with nothing in it. Returns false for any other folder. */
export async function removeIfHollow(files: FileSystem, path: string): Promise<boolean> {
  const info = await files.info(path);
  if (info?.kind === 'folder' && !info.isLink && (await files.list(path)).length > 0) return false;
  await files.remove(path);
  return true;
}

/** Makes the folders above `to`, and replaces a file there. */
export async function moveFile(files: FileSystem, from: string, to: string): Promise<void> {
  await files.makeFolder(folderOf(to));
  await files.move(from, to);
}
