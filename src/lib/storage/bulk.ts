// Large files and spilled rows, in the origin private file system. Each is written once, under a name of its own.
import { UserError } from '$lib/data/errors';

const FOLDER = 'bulk';
/** Held, shared, while a bulk file exists that no index entry names yet. */
const WRITING_LOCK = 'sluice-bulk-writing';

/** Only workers have it. */
interface SyncAccess {
  read(into: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  flush(): void;
  close(): void;
}

export interface BulkDraft {
  readonly name: string;
  write(bytes: Uint8Array, position: number): Promise<void>;
  /** Only in a worker. */
  read(into: Uint8Array, position: number): number;
  /** Puts the bytes on disk. */
  close(): Promise<void>;
  /** Once an index entry names the file, or with `remove` when none will. */
  release(remove: boolean): Promise<void>;
}

async function bulkFolder(): Promise<FileSystemDirectoryHandle> {
  try {
    return await (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
  } catch {
    throw new UserError('This browser window has no storage for large files. Private windows often lack it.');
  }
}

export async function readBulk(name: string): Promise<Blob> {
  return (await (await bulkFolder()).getFileHandle(name)).getFile();
}

/** What cannot be removed now is swept later. */
export async function removeBulk(name: string): Promise<void> {
  await (await bulkFolder()).removeEntry(name).catch(() => {});
}

export async function startBulk(): Promise<BulkDraft> {
  const folder = await bulkFolder();
  const unlock = await new Promise<() => void>((granted) => {
    void navigator.locks.request(WRITING_LOCK, { mode: 'shared' }, () => new Promise<void>(granted));
  });
  const name = crypto.randomUUID();
  const handle: FileSystemFileHandle & { createSyncAccessHandle?(): Promise<SyncAccess> } =
    await folder.getFileHandle(name, { create: true });
  const access = await handle.createSyncAccessHandle?.();
  const stream = access ? undefined : await handle.createWritable();
  return {
    name,
    async write(bytes, position) {
      if (stream) return stream.write({ type: 'write', data: bytes as Uint8Array<ArrayBuffer>, position });
      if (access!.write(bytes, { at: position }) < bytes.length)
        throw new DOMException('Full', 'QuotaExceededError');
    },
    read: (into, position) => access!.read(into, { at: position }),
    async close() {
      access?.flush();
      access?.close();
      await stream?.close();
    },
    async release(remove) {
      access?.close();
      if (remove) await stream?.abort().catch(() => {});
      if (remove) await removeBulk(name);
      unlock();
    },
  };
}

/** Removes what a killed tab or worker left behind. It does nothing while anyone is writing. */
export async function sweepBulk(namesInUse: () => Promise<ReadonlySet<string>>): Promise<void> {
  await navigator.locks.request(WRITING_LOCK, { ifAvailable: true }, async (lock) => {
    if (!lock) return;
    const inUse = await namesInUse();
    for await (const name of (await bulkFolder()).keys()) if (!inUse.has(name)) await removeBulk(name);
  });
}
