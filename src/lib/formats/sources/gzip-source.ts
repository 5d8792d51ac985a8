// A gzip file as a folder with one file in it, which has any name.
import { UserError } from '$lib/data/errors';
import { piecesOf } from '$lib/engine/file-streams';
import type { FileWorker } from '$lib/engine/file-walk';
import { Stopped } from '$lib/engine/gate';
import { UNKNOWN_SIZE, type FileInfo } from '$lib/engine/host';
import { fileNameOf, folderOf, packedPath } from '$lib/engine/paths';
import { gzipped } from '../text/compress';
import type { Source } from './scheme-files';
import { checkUnpackedSize, spool } from './spool';

export function gzipSource(worker: FileWorker): Source {
  const { files } = worker;
  const containerOf = (path: string): string => files.resolve(packedPath(path)!.container);

  async function info(path: string): Promise<FileInfo | undefined> {
    if (packedPath(path)!.entry === '/') return files.info(folderOf(containerOf(path)));
    const packed = await files.info(containerOf(path));
    return packed?.kind === 'file' ? { ...packed, name: fileNameOf(path), size: UNKNOWN_SIZE } : undefined;
  }

  return {
    info,
    list: async (path) => [await info(files.resolve(path.replace(/![^!]*$/, '')))].filter((only) => !!only),
    makeFolder: (path) => files.makeFolder(folderOf(containerOf(path))),
    openWrite: async (path, options) => gzipped(await files.openWrite(containerOf(path), options)),
    async openRead(path) {
      const container = containerOf(path);
      const pieces = piecesOf(worker, container);
      let packedSize = 0;
      const packed = new ReadableStream({
        async pull(controller) {
          const { value } = await pieces.next();
          if (!value) return controller.close();
          packedSize += value.length;
          controller.enqueue(value);
        },
      });
      const unpack = async (write: (bytes: Uint8Array) => Promise<void>): Promise<void> => {
        try {
          await packed.pipeThrough(new DecompressionStream('gzip')).pipeTo(new WritableStream({ write }));
        } catch (error) {
          const cause = (error as Error).cause ?? error;
          if (cause instanceof UserError || cause instanceof Stopped) throw cause;
          throw new UserError(`${container} is not a whole gzip file.`);
        } finally {
          await pieces.return(undefined);
        }
      };
      return spool(files, unpack, (size) => checkUnpackedSize(container, size, packedSize));
    },
  };
}
