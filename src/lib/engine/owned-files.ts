import type { FileInfo, FileSystem, ReadableFile, ScratchFile, WritableFile } from './host';

/** A file system that remembers what was opened through it, so that a failure or a stop leaves nothing behind. */
export class OwnedFiles implements FileSystem {
  private readonly cleanUps = new Set<() => Promise<void>>();

  constructor(private readonly files: FileSystem) {}

  resolve(path: string): string {
    return this.files.resolve(path);
  }

  info(path: string): Promise<FileInfo | undefined> {
    return this.files.info(path);
  }

  list(folder: string): Promise<FileInfo[]> {
    return this.files.list(folder);
  }

  makeFolder(path: string): Promise<void> {
    return this.files.makeFolder(path);
  }

  remove(path: string): Promise<void> {
    return this.files.remove(path);
  }

  move(from: string, to: string): Promise<void> {
    return this.files.move(from, to);
  }

  setModified(path: string, time: number): Promise<void> {
    return this.files.setModified(path, time);
  }

  async openRead(path: string): Promise<ReadableFile> {
    const file = await this.files.openRead(path);
    return {
      size: file.size,
      read: (into, position) => file.read(into, position),
      close: this.own(() => file.close()),
    };
  }

  async openWrite(path: string, options?: { readonly append?: boolean }): Promise<WritableFile> {
    const file = await this.files.openWrite(path, options);
    const discard = this.own(() => file.discard());
    const commit = async (): Promise<void> => {
      await file.commit();
      this.cleanUps.delete(discard);
    };
    return { write: (bytes) => file.write(bytes), commit, discard };
  }

  async openScratch(folder?: string): Promise<ScratchFile> {
    const file = await this.files.openScratch(folder);
    return {
      write: (bytes, position) => file.write(bytes, position),
      read: (into, position) => file.read(into, position),
      remove: this.own(() => file.remove()),
    };
  }

  async releaseAll(): Promise<void> {
    await Promise.allSettled([...this.cleanUps].map((cleanUp) => cleanUp()));
  }

  private own(release: () => Promise<void>): () => Promise<void> {
    const once = async (): Promise<void> => {
      if (this.cleanUps.delete(once)) await release();
    };
    this.cleanUps.add(once);
    return once;
  }
}
