// The file functions of scripts. They reach the files that any transform can, but not the web.
import { charsetOf } from '$lib/data/binary-text';
import { UserError } from '$lib/data/errors';
import type { FileInfo, FileSystem } from '$lib/engine/host';
import { folderOf, isWebAddress, outermostPath } from '$lib/engine/paths';
import { readWholeFile, writeWholeFile } from '$lib/engine/whole-files';
import { printDate } from '$lib/formats/script/java-strings';
import { MEMORY_LIMIT_MB, type Services } from '$lib/formats/script/sandbox';

const COPY_BYTES = 2 ** 20;

function offline(files: FileSystem): FileSystem {
  const local = (path: string): string => {
    if (isWebAddress(outermostPath(String(path)))) throw new UserError('A script cannot read from the web.');
    return path;
  };
  return new Proxy(files, {
    get:
      (_, method: 'info') =>
      (path: string, ...rest: []) =>
        files[method](local(path), ...rest),
  });
}

export function fileServices(allFiles: FileSystem): Services {
  const files = offline(allFiles);
  const kindOf = async (path: string): Promise<string | undefined> => (await files.info(path))?.kind;
  const ifThere =
    (give: (info: FileInfo, path: string, pattern: string) => string) =>
    async (path: string, pattern = 'yyyy-MM-dd'): Promise<string | null> => {
      const info = await files.info(path);
      return info ? give(info, path, pattern) : null;
    };

  async function append(path: string, text = ''): Promise<void> {
    await files.makeFolder(folderOf(files.resolve(path)));
    // Hop keeps the low byte of each character, which garbles all but Latin-1.
    const encoding = /[^\0-\xff]/.test(text) ? 'UTF-8' : 'ISO-8859-1';
    await writeWholeFile(files, path, charsetOf(encoding).encode(text), true);
  }

  async function copy(from: string, to: string, overwrite: unknown): Promise<boolean> {
    const isSame = files.resolve(from) === files.resolve(to);
    if (isSame || (await kindOf(from)) !== 'file' || (String(overwrite) !== 'true' && (await kindOf(to))))
      return false;
    await files.makeFolder(folderOf(files.resolve(to)));
    const [source, target] = [await files.openRead(from), await files.openWrite(to)];
    const piece = new Uint8Array(COPY_BYTES);
    for (let at = 0, count; (count = await source.read(piece, at)) > 0; at += count)
      await target.write(piece.subarray(0, count));
    await Promise.all([target.commit(), source.close()]);
    return true;
  }

  return {
    fileExists: async (path: string) => (await kindOf(path)) === 'file',
    isFile: async (path: string) => (await kindOf(path)) === 'file',
    isFolder: async (path: string) => (await kindOf(path)) === 'folder',
    getFileSize: async (path: string) =>
      (await kindOf(path)) === 'file' ? (await files.info(path))!.size : 0,
    getShortFilename: ifThere(({ name }) => name),
    getFileExtension: ifThere(({ name }) => /.\.([^.]*)$/.exec(name)?.[1] ?? ''),
    getParentFoldername: ifThere((_, path) => folderOf(files.resolve(path))),
    getLastModifiedTime: ifThere(({ modified }, _, pattern) => printDate(modified, pattern || 'yyyy-MM-dd')),
    createFolder: (path: string) => files.makeFolder(path),
    touch: (path: string) => append(path),
    appendToFile: append,
    copyFile: async (from: string, to: string, overwrite: unknown) => void (await copy(from, to, overwrite)),
    async moveFile(from: string, to: string, overwrite: unknown) {
      if (await copy(from, to, overwrite)) await files.remove(from);
    },
    async deleteFile(path: string) {
      if ((await kindOf(path)) === 'file') await files.remove(path);
    },
    async loadFileContent(path: string, encoding = '') {
      if (((await files.info(path))?.size ?? 0) > (MEMORY_LIMIT_MB / 8) * 2 ** 20)
        throw new UserError(`${path} is too large for a script to hold.`);
      return charsetOf(encoding).decode(await readWholeFile(files, path));
    },
  };
}

export const FILE_FUNCTIONS = Object.keys(fileServices({} as FileSystem));
