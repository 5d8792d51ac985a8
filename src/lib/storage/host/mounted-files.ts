import { UserError } from '$lib/data/errors';
import type { FileInfo, FileSystem, ReadableFile, ScratchFile, WritableFile } from '$lib/engine/host';
import { fileNameOf, fullPath } from '$lib/engine/paths';
import { startBulk } from '../bulk';
import type { ProjectEntry } from '../database';
import { isWithin, missingFile, parentOf, storageError, type ProjectFiles } from '../project-files';
import { StoredFiles } from '../stored-files';
import { blobReader } from './blob-reader';

/** Where a run in the browser finds the project. It is the current folder too. */
export const PROJECT_HOME = '/project';
export const TEMP_FOLDER = '/tmp';

/** The path in the project of a file that a run names, or undefined where it lies outside. */
export function projectPathOf(resolved: string): string | undefined {
  return isWithin(resolved, PROJECT_HOME) ? resolved.slice(PROJECT_HOME.length + 1) : undefined;
}

/** The engine's view of a project's files. */
export class MountedFiles implements FileSystem {
  constructor(private readonly mounts: Readonly<Record<string, ProjectFiles>>) {}

  resolve(path: string): string {
    return fullPath(path, PROJECT_HOME);
  }

  async info(path: string): Promise<FileInfo | undefined> {
    const [files, inner] = this.find(path) ?? [];
    const entry = await files?.info(inner!);
    return entry && infoOf(entry);
  }

  async list(folder: string): Promise<FileInfo[]> {
    const [files, inner] = this.locate('list', folder);
    if ((await files.info(inner))?.kind !== 'folder') throw missingFile('list', inner);
    return (await files.children(inner)).map(infoOf).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  async openRead(path: string): Promise<ReadableFile> {
    const [files, inner] = this.locate('read', path);
    // The blob says what is wrong, should a file not open directly.
    const direct =
      files instanceof StoredFiles ? await files.openDirect(inner).catch(() => undefined) : undefined;
    const file = direct ?? blobReader(await files.blob(inner));
    return { ...file, read: explained('read', inner, file.read) };
  }

  async openWrite(path: string, options?: { readonly append?: boolean }): Promise<WritableFile> {
    const [files, inner] = this.locate('write', path);
    if (!(await files.info(parentOf(inner)))) throw missingFile('write', inner);
    const { write, commit, discard } = await files.create(inner, options);
    return { write: explained('write', inner, write), commit: explained('write', inner, commit), discard };
  }

  async makeFolder(path: string): Promise<void> {
    const [files, inner] = this.locate('make the folder', path);
    if ((await files.info(inner))?.kind !== 'folder') await files.makeFolder(inner);
  }

  async remove(path: string): Promise<void> {
    const [files, inner] = this.locate('delete', path);
    if (inner === '') throw new UserError(`Cannot delete ${this.resolve(path)} itself, only what is in it.`);
    await files.remove(inner);
  }

  async move(from: string, to: string): Promise<void> {
    const [[files, source], [others, target]] = [this.locate('move', from), this.locate('move to', to)];
    if (files === others && source === target) return;
    if (!(await others.info(parentOf(target)))) throw missingFile('move to', target);
    if (files === others && !(await files.info(target))) return files.move(source, target);
    await others.write(target, await files.blob(source));
    await files.remove(source);
  }

  async setModified(path: string, time: number): Promise<void> {
    const [files, inner] = this.locate('set the time of', path);
    await files.setModified(inner, time);
  }

  async openScratch(): Promise<ScratchFile> {
    const draft = await explained('write', 'spilled rows', startBulk)();
    return {
      write: explained('write', 'spilled rows', draft.write),
      read: async (into, position) => {
        if (draft.read(into, position) < into.length)
          throw new UserError('Rows that were spilled are missing.');
      },
      remove: () => draft.release(true),
    };
  }

  private find(path: string): [ProjectFiles, string] | undefined {
    const resolved = this.resolve(path);
    const mount = Object.keys(this.mounts).find((folder) => isWithin(resolved, folder));
    return mount ? [this.mounts[mount], resolved.slice(mount.length + 1)] : undefined;
  }

  private locate(verb: string, path: string): [ProjectFiles, string] {
    const found = this.find(path);
    if (found) return found;
    throw new UserError(
      `Cannot ${verb} ${path}: a browser reaches only the project's files. Start the path with \${PROJECT_HOME}.`,
    );
  }
}

function infoOf({ path, kind, size, modified }: ProjectEntry): FileInfo {
  return { name: fileNameOf(path), kind, size, modified };
}

function explained<Args extends unknown[], T>(
  verb: string,
  path: string,
  call: (...args: Args) => Promise<T>,
): (...args: Args) => Promise<T> {
  return (...args) => call(...args).catch((error) => Promise.reject(storageError(verb, path, error)));
}
