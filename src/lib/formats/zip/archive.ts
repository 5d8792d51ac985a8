// Zip archives of any size, streamed. Import this file on first use: the library is large.
import { messageOf, UserError } from '$lib/data/errors';
import type { FileWorker } from '$lib/engine/file-walk';
import { Stopped } from '$lib/engine/gate';
import type { ReadableFile } from '$lib/engine/host';
import { configure, Reader, ZipReader, ZipWriter, type Entry } from '@zip.js/zip.js/lib/zip-core-native.js';

// Its workers start from blob: addresses, which the content security policy forbids.
configure({ useWebWorkers: false, chunkSize: 256 * 1024 });

type Sink = (bytes: Uint8Array) => Promise<void>;

export interface ArchiveEntry {
  /** As the archive has it, with forward slashes. It may try to leave any folder. */
  readonly name: string;
  readonly isFolder: boolean;
  /** Unpacking never gives more. */
  readonly size: number;
  readonly modified: number;
  unpackTo(write: Sink): Promise<void>;
}

export interface Member {
  readonly name: string;
  readonly path: string;
  readonly modified: number;
}

class FileReader extends Reader<ReadableFile> {
  constructor(
    private readonly worker: FileWorker,
    private readonly file: ReadableFile,
  ) {
    super(file);
    this.size = file.size;
  }

  override async readUint8Array(position: number, length: number): Promise<Uint8Array> {
    await this.worker.checkpoint();
    const bytes = new Uint8Array(Math.max(Math.min(length, this.size - position), 0));
    return bytes.subarray(0, position < 0 ? 0 : await this.file.read(bytes, position));
  }
}

async function explained<T>(what: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof UserError || error instanceof Stopped) throw error;
    throw new UserError(`${what}: ${messageOf(error)}.`);
  }
}

/** The entries are of use only within `use`. */
export async function readArchive<T>(
  worker: FileWorker,
  path: string,
  use: (entries: ArchiveEntry[]) => Promise<T>,
): Promise<T> {
  const file = await worker.files.openRead(path);
  try {
    return await use(await archiveEntries(worker, file, path));
  } finally {
    await file.close();
  }
}

/** `path` is what messages call the file. */
export async function archiveEntries(
  worker: FileWorker,
  file: ReadableFile,
  path: string,
): Promise<ArchiveEntry[]> {
  const reader = new ZipReader(new FileReader(worker, file), { checkSignature: true });
  const entries = await explained(`${path} is not a whole zip file`, () =>
    reader.getEntries({ filenameValidation: 'tolerant' }),
  );
  return entries.map((entry) => entryOf(worker, path, entry));
}

function entryOf(worker: FileWorker, archive: string, entry: Entry): ArchiveEntry {
  const name = entry.filename.replaceAll('\\', '/');
  const unpackTo = async (write: Sink): Promise<void> => {
    if (entry.directory) return;
    if (entry.encrypted) throw new UserError(`${name} in ${archive} is protected by a password.`);
    let left = entry.uncompressedSize;
    const checked = async (bytes: Uint8Array): Promise<void> => {
      if ((left -= bytes.length) < 0) throw new UserError(`${name} is larger than ${archive} says.`);
      await worker.checkpoint();
      await write(bytes);
    };
    await explained(`${name} in ${archive} is damaged`, () =>
      entry.getData(new WritableStream({ write: checked })),
    );
  };
  return {
    name,
    isFolder: entry.directory || name.endsWith('/'),
    size: entry.uncompressedSize,
    modified: entry.lastModDate.getTime(),
    unpackTo,
  };
}

/** `level` is from 0 to 9. The entries of the archive at `base` come first, but for those that a member replaces. */
export function writeArchive(
  worker: FileWorker,
  write: Sink,
  members: readonly Member[],
  { level, base }: { readonly level?: number; readonly base?: string } = {},
): Promise<void> {
  return explained('Cannot make the zip file', async () => {
    const zip = new ZipWriter(new WritableStream({ write }), { level });
    const add = async (path: string, use: (reader: FileReader) => Promise<unknown>): Promise<void> => {
      const file = await worker.files.openRead(path);
      await use(new FileReader(worker, file)).finally(() => file.close());
    };
    const names = new Set(members.map(({ name }) => name));
    const filter = ({ filename }: Entry): boolean => !names.has(filename);
    if (base) await add(base, (reader) => zip.appendZip(reader, { filter }));
    for (const { name, path, modified } of members)
      await add(path, (reader) => zip.add(name, reader, { lastModDate: new Date(modified || Date.now()) }));
    await zip.close();
  });
}
