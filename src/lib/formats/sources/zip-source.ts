import { UserError } from '$lib/data/errors';
import type { FileWorker } from '$lib/engine/file-walk';
import type { FileInfo, ReadableFile } from '$lib/engine/host';
import { fileNameOf, folderOf, fullPath, isWebAddress, packedPath, unescapedPath } from '$lib/engine/paths';
import { archiveEntries, type ArchiveEntry } from '../zip/archive';
import type { Source } from './scheme-files';
import { checkUnpackedSize, spool } from './spool';

interface Item {
  readonly info: FileInfo;
  readonly entry?: ArchiveEntry;
  readonly children: FileInfo[];
}

interface OpenArchive {
  /** Its path, size and time. */
  readonly version: string;
  readonly file: ReadableFile;
  /** By path from `/`. */
  readonly items: Map<string, Item>;
}

/** A zip archive as a folder that can only be read. */
export class ZipSource implements Source {
  private latest: OpenArchive | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** With `keepsOpen` an archive's directory is read once for all its entries, and the files' owner closes it. */
  constructor(
    private readonly worker: FileWorker,
    private readonly keepsOpen: boolean,
  ) {}

  info(path: string): Promise<FileInfo | undefined> {
    return this.withItem(path, async (item) => item?.info);
  }

  list(path: string): Promise<FileInfo[]> {
    return this.withItem(path, async (item) => {
      if (item?.info.kind !== 'folder') throw new UserError(`Cannot list ${path}: there is no such folder.`);
      return item.children.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    });
  }

  openRead(path: string): Promise<ReadableFile> {
    return this.withItem(path, async (item, archive) => {
      const entry = item?.entry;
      if (!entry) {
        const reason = !archive
          ? 'there is no such archive'
          : item
            ? 'it is a folder'
            : 'the archive has no such entry';
        throw new UserError(`Cannot read ${path}: ${reason}.`);
      }
      // An entry never gives more than it declares, so one check is enough.
      checkUnpackedSize(path, entry.size, archive!.file.size);
      return spool(this.worker.files, entry.unpackTo, () => {});
    });
  }

  private withItem<T>(path: string, use: (item?: Item, archive?: OpenArchive) => Promise<T>): Promise<T> {
    const { container, entry = '/' } = packedPath(path)!;
    const work = async (): Promise<T> => {
      const archive = await this.open(container);
      try {
        return await use(archive?.items.get(entry) ?? archive?.items.get(unescapedPath(entry)), archive);
      } finally {
        if (!this.keepsOpen) await this.close();
      }
    };
    // One at a time, as a call for another archive closes this one.
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private async open(path: string): Promise<OpenArchive | undefined> {
    if (isWebAddress(path) && this.latest?.version.startsWith(`${path}\n`)) return this.latest;
    const info = await this.worker.files.info(path);
    if (info?.kind !== 'file') return undefined;
    const version = [path, info.size, info.modified].join('\n');
    if (this.latest?.version === version) return this.latest;
    await this.close();
    const file = await this.worker.files.openRead(path);
    try {
      const entries = await archiveEntries(this.worker, file, this.worker.files.resolve(path));
      return (this.latest = { version, file, items: itemsOf(entries, info.modified) });
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  private async close(): Promise<void> {
    const { latest } = this;
    this.latest = undefined;
    await latest?.file.close();
  }
}

function itemsOf(entries: readonly ArchiveEntry[], archiveTime: number): Map<string, Item> {
  const items = new Map<string, Item>();
  const add = (path: string, source?: ArchiveEntry): Item => {
    const known = items.get(path);
    if (known) return known;
    const entry = source?.isFolder ? undefined : source;
    const info: FileInfo = {
      name: fileNameOf(path),
      kind: entry ? 'file' : 'folder',
      size: entry?.size ?? 0,
      modified: source?.modified ?? archiveTime,
      isReadOnly: true,
    };
    const item = { info, entry, children: [] };
    items.set(path, item);
    if (path !== '/') add(folderOf(path)).children.push(info);
    return item;
  };
  add('/');
  for (const entry of entries) add(fullPath(`/${entry.name}`, ''), entry);
  return items;
}
