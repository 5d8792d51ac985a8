// An engine writes in place, and a project's file changes only as a whole. So the engine works on a copy, with its
// journal beside it, and the copy replaces the file when the link closes.
import { encodeUtf8 } from '$lib/data/utf8';
import { messageOf } from '$lib/data/errors';
import { DatabaseError, type Connection } from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';
import { folderOf } from '$lib/engine/paths';
import { flawOf, JOURNALS, liveJournal } from '$lib/formats/sql/embedded/database-file';
import type { LocalLink } from '$lib/formats/sql/embedded/remote-link';
import { emptySlot, openFiles, readText, writeAll, type Slot, type SyncFile } from './shelf';

const COPY_CHUNK = 4 << 20;

export const DATA = 'data';

/** An empty file stands for a missing one. */
export type EngineFiles = ReadonlyMap<string, Omit<SyncFile, 'close'>>;

/** With no files, it is in memory. Once its link has closed, `DATA` holds everything. */
export type FileEngine = (connection: Pick<Connection, 'options'>, files?: EngineFiles) => Promise<LocalLink>;

export async function openThroughCopy(
  files: FileSystem,
  slot: Slot,
  engine: FileEngine,
  connection: Connection,
): Promise<LocalLink> {
  const copy = await WorkingCopy.open(files, slot);
  let link: LocalLink;
  try {
    await copy.fill();
    link = await engine(connection, copy.forEngine());
  } catch (error) {
    await copy.discard();
    throw error;
  }
  const close = link.close.bind(link);
  return Object.assign(link, { close: () => close().then(() => copy.store()) });
}

/** Opening it has the engine replay or undo its journal. */
export async function storeLeftCopy(files: FileSystem, slot: Slot, engine: FileEngine): Promise<void> {
  const copy = await WorkingCopy.open(files, slot);
  if (copy.isChanged) await (await engine({ options: {} }, copy.forEngine())).close();
  await copy.store();
}

class WorkingCopy {
  isChanged: boolean;
  /** The size and time of the project's file when it was copied. */
  private stamp: string;

  private constructor(
    private readonly files: FileSystem,
    private readonly slot: Slot,
    /** Empty until the copy first changes. Then it holds the stamp. */
    private readonly origin: SyncFile,
    private readonly parts: ReadonlyMap<string, SyncFile>,
  ) {
    this.stamp = readText(origin);
    this.isChanged = this.stamp !== '';
  }

  static async open(files: FileSystem, slot: Slot): Promise<WorkingCopy> {
    const names = ['', ...JOURNALS[slot.product]!].map((ending) => DATA + ending);
    const [origin, ...parts] = await openFiles(slot, ['origin', ...names]);
    return new WorkingCopy(files, slot, origin, new Map(names.map((name, index) => [name, parts[index]])));
  }

  async fill(): Promise<void> {
    const { files, slot } = this;
    if ((await files.info(folderOf(slot.path)))?.kind !== 'folder')
      throw new DatabaseError("The project has no such folder. A browser reaches only the project's files.");
    const journal = await this.foreignJournal();
    if (journal)
      throw new DatabaseError(
        `${journal} shows that another program has it open, or did not close it. Close it there first.`,
      );
    const flaw = await flawOf(files, slot.product, slot.path);
    if (flaw) throw new DatabaseError(flaw);
    this.stamp = await this.currentStamp();
    if (!(await files.info(slot.path))) return;
    const source = await files.openRead(slot.path);
    try {
      const chunk = new Uint8Array(Math.min(COPY_CHUNK, source.size));
      for (let at = 0, size; at < source.size && (size = await source.read(chunk, at)) > 0; at += size)
        writeAll(this.parts.get(DATA)!, chunk.subarray(0, size), at);
    } finally {
      await source.close();
    }
  }

  forEngine(): EngineFiles {
    const watched = (file: SyncFile): Omit<SyncFile, 'close'> => ({
      read: (into, options) => file.read(into, options),
      getSize: () => file.getSize(),
      flush: () => file.flush(),
      write: (bytes, { at }) => (this.markChanged(), writeAll(file, bytes, at), bytes.length),
      truncate: (size) => void (size !== file.getSize() && (this.markChanged(), file.truncate(size))),
    });
    return new Map([...this.parts].map(([name, file]) => [name, watched(file)]));
  }

  /** If it cannot, the copy stays for the next attempt. */
  async store(): Promise<void> {
    if (!this.isChanged) return this.discard();
    const { path } = this.slot;
    const isRivalled = this.stamp !== (await this.currentStamp()) || !!(await this.foreignJournal());
    const target = isRivalled ? await this.freePath() : path;
    try {
      await this.copyTo(target);
    } catch (error) {
      throw new DatabaseError(
        `${messageOf(error)} The changes are kept, and are stored when it is next opened.`,
      );
    }
    await this.discard();
    if (isRivalled)
      throw new DatabaseError(
        `${path} was changed from outside while it was open. Sluice's version is in ${target}.`,
      );
  }

  async discard(): Promise<void> {
    // First, so that half a copy never passes for a changed one.
    this.origin.truncate(0);
    for (const file of [this.origin, ...this.parts.values()]) file.close();
    await emptySlot(this.slot);
  }

  private markChanged(): void {
    if (this.isChanged) return;
    this.parts.get(DATA)!.flush();
    writeAll(this.origin, encodeUtf8(this.stamp), 0);
    this.origin.flush();
    this.isChanged = true;
  }

  private async copyTo(path: string): Promise<void> {
    await this.files.makeFolder(folderOf(path));
    const target = await this.files.openWrite(path);
    try {
      const chunk = new Uint8Array(COPY_CHUNK);
      for (let at = 0, size; (size = this.parts.get(DATA)!.read(chunk, { at })) > 0; at += size)
        await target.write(chunk.subarray(0, size));
      await target.commit();
    } finally {
      await target.discard();
    }
  }

  private async currentStamp(): Promise<string> {
    const info = await this.files.info(this.slot.path);
    return `${info?.size ?? 0} ${info?.size ? info.modified : 0}`;
  }

  private foreignJournal(): Promise<string | undefined> {
    return liveJournal(this.files, this.slot.product, this.slot.path);
  }

  private async freePath(): Promise<string> {
    for (let number = 2; ; number++) {
      const path = this.slot.path.replace(/(\.[^./]*)?$/, `-${number}$1`);
      if (!(await this.files.info(path))) return path;
    }
  }
}
