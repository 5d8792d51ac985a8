import { UserError } from '$lib/data/errors';
import type { WritableFile } from '$lib/engine/host';
import { fileNameOf } from '$lib/engine/paths';
import { announceChange, type FileChange } from './changes';
import type { ProjectEntry } from './database';
import { checkPath, parentOf, ProjectFiles, storageError } from './project-files';

const LOOK_EVERY_MS = 2000;
/** Big, and no part of a project. */
const UNLISTED = /^(\.git|node_modules)$/;

/** A project that is a folder on the user's disk. */
export class FolderFiles extends ProjectFiles {
  constructor(
    projectId: string,
    private readonly root: FileSystemDirectoryHandle,
  ) {
    super(projectId);
  }

  async list(folder = ''): Promise<ProjectEntry[]> {
    const listed = (await this.children(folder)).filter(({ path }) => !UNLISTED.test(fileNameOf(path)));
    const trees = listed.map(async (entry) => [
      entry,
      ...(entry.kind === 'folder' ? await this.list(entry.path) : []),
    ]);
    return (await Promise.all(trees)).flat();
  }

  override children(folder: string): Promise<ProjectEntry[]> {
    return this.attempt('list', folder, async () => {
      const found: FileSystemHandle[] = [];
      // Chromium writes a file as `.crswap` until it is whole.
      for await (const handle of (await this.folder(folder)).values())
        if (!handle.name.endsWith('.crswap')) found.push(handle);
      return Promise.all(
        found.map((handle) => entryOf(handle, folder ? `${folder}/${handle.name}` : handle.name)),
      );
    });
  }

  async info(path: string): Promise<ProjectEntry | undefined> {
    const handle = await this.file(path).catch(() => this.folder(path).catch(() => undefined));
    return handle && entryOf(handle, path);
  }

  blob(path: string): Promise<Blob> {
    return this.attempt('read', path, async () => (await this.file(path)).getFile());
  }

  async create(path: string, { append = false } = {}): Promise<WritableFile> {
    checkPath(path);
    const existing = await this.info(path);
    const stream = await this.attempt('write', path, async () =>
      (await this.file(path, true)).createWritable({ keepExistingData: append }),
    );
    if (append && existing) await stream.seek(existing.size);
    let isOpen = true;
    let lastWrite = Promise.resolve();
    return {
      // The caller makes its next bytes while these go to disk. A failure comes out at its next call.
      write: async (bytes) => {
        await lastWrite;
        lastWrite = stream.write(bytes.slice());
        lastWrite.catch(() => {});
      },
      commit: async () => {
        await lastWrite;
        await stream.close();
        isOpen = false;
        announceChange(this.projectId, path);
      },
      discard: async () => {
        if (!isOpen) return;
        isOpen = false;
        await stream.abort().catch(() => {});
        if (!existing) await this.remove(path);
      },
    };
  }

  async makeFolder(path: string): Promise<void> {
    await this.attempt('make the folder', path, () => this.folder(path, true));
    announceChange(this.projectId, path);
  }

  async remove(path: string): Promise<void> {
    await this.attempt('delete', path, async () =>
      (await this.folder(parentOf(path))).removeEntry(fileNameOf(path), { recursive: true }),
    );
    announceChange(this.projectId, path);
  }

  async move(from: string, to: string): Promise<void> {
    await this.checkMove(from, to);
    await this.copy(from, to);
    await this.remove(from);
  }

  async setModified(path: string): Promise<void> {
    throw new UserError(`Cannot set the time of ${path}: a browser cannot do that in a folder on disk.`);
  }

  /** Other programs announce nothing, so the folder is looked at now and then. */
  override watch(listener: (change: FileChange) => void): () => void {
    let stamps: Map<string, string> | undefined;
    let timer: ReturnType<typeof setTimeout>;
    let watching = true;
    const stopListening = super.watch(listener);
    const look = async (): Promise<void> => {
      const listed = await this.list().catch(() => undefined);
      if (!watching) return;
      timer = setTimeout(look, LOOK_EVERY_MS);
      if (!listed) return;
      const now = new Map(listed.map(({ path, size, modified }) => [path, `${size} ${modified}`]));
      const before = stamps ?? now;
      const paths = [...new Set([...before.keys(), ...now.keys()])].filter(
        (path) => before.get(path) !== now.get(path),
      );
      stamps = now;
      if (paths.length > 0) listener({ paths, isOwn: false });
    };
    void look();
    return () => {
      watching = false;
      clearTimeout(timer);
      stopListening();
    };
  }

  // Not through `list`, which leaves things out.
  private async copy(from: string, to: string): Promise<void> {
    if ((await this.info(from))?.kind === 'file') return this.write(to, await this.blob(from));
    await this.makeFolder(to);
    for await (const name of (await this.folder(from)).keys())
      await this.copy(`${from}/${name}`, `${to}/${name}`);
  }

  private async folder(path: string, create = false): Promise<FileSystemDirectoryHandle> {
    if (path === '') return this.root;
    return (await this.folder(parentOf(path), create)).getDirectoryHandle(fileNameOf(path), { create });
  }

  private async file(path: string, create = false): Promise<FileSystemFileHandle> {
    return (await this.folder(parentOf(path), create)).getFileHandle(fileNameOf(path), { create });
  }

  private async attempt<T>(verb: string, path: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw storageError(verb, path || this.root.name, error);
    }
  }
}

async function entryOf(handle: FileSystemHandle, path: string): Promise<ProjectEntry> {
  if (handle.kind === 'directory') return { path, kind: 'folder', size: 0, modified: 0 };
  const { size, lastModified } = await (handle as FileSystemFileHandle).getFile();
  return { path, kind: 'file', size, modified: lastModified };
}
