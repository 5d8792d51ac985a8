// Large files and spilled rows, in the origin private file system. Each is written once, under a name of its own.
import { UserError } from '$lib/data/errors';
import type { ReadableFile } from '$lib/engine/host';

const FOLDER = 'bulk';
/** Held, shared, while a bulk file exists that no index entry names yet. */
const WRITING_LOCK = 'sluice-bulk-writing';
/** Tells the pages which bulk files are being written. Each such file has a lock of its own name, too. */
const WRITING_CHANNEL = 'sluice-bulk';
/** After its lock is free, for a writer's last word to arrive and a dead one's file to close. */
const SETTLE_MS = 1000;

let channel: BroadcastChannel | undefined;

type FileHandle = FileSystemFileHandle & {
  createSyncAccessHandle?(options?: { mode: 'read-only' }): Promise<SyncAccess>;
};

/** Only workers have it. */
interface SyncAccess {
  read(into: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  getSize(): number;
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

/** Reads with no trip to another process. Undefined on a page, and where one reader would lock out the others. */
export async function openBulk(name: string): Promise<ReadableFile | undefined> {
  const { FileSystemSyncAccessHandle } = globalThis as { FileSystemSyncAccessHandle?: { prototype: object } };
  if (!FileSystemSyncAccessHandle || !('mode' in FileSystemSyncAccessHandle.prototype)) return undefined;
  const handle: FileHandle = await (await bulkFolder()).getFileHandle(name);
  const access = await handle.createSyncAccessHandle!({ mode: 'read-only' });
  return {
    size: access.getSize(),
    read: async (into, position) => access.read(into, { at: position }),
    close: async () => access.close(),
  };
}

/** What cannot be removed now, because it is being read, is swept later. */
export async function removeBulk(name: string): Promise<void> {
  await (await bulkFolder()).removeEntry(name).catch(() => {});
}

export async function startBulk(): Promise<BulkDraft> {
  const folder = await bulkFolder();
  const name = crypto.randomUUID();
  const unlock = await claim(name);
  const { access, stream } = await createFile(folder, name).catch(async (error) => {
    await removeBulk(name);
    unlock();
    throw error;
  });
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

async function createFile(
  folder: FileSystemDirectoryHandle,
  name: string,
): Promise<{ access?: SyncAccess; stream?: FileSystemWritableFileStream }> {
  const handle: FileHandle = await folder.getFileHandle(name, { create: true });
  const access = await handle.createSyncAccessHandle?.();
  return access ? { access } : { stream: await handle.createWritable() };
}

/** Keeps a file from being swept, until the function that it returns is called or this thread dies. */
async function claim(name: string): Promise<() => void> {
  const unlocks = await Promise.all([hold(WRITING_LOCK), hold(name)]);
  const announce = (isWriting: boolean): void =>
    (channel ??= new BroadcastChannel(WRITING_CHANNEL)).postMessage({ name, isWriting });
  announce(true);
  return () => {
    announce(false);
    for (const unlock of unlocks) unlock();
  };
}

function hold(lock: string): Promise<() => void> {
  return new Promise((granted) => {
    void navigator.locks.request(lock, { mode: 'shared' }, () => new Promise<void>(granted));
  });
}

/** From now on, removes a file as soon as its writer dies, as a worker does that is stopped by force. */
export function watchBulk(namesInUse: () => Promise<ReadonlySet<string>>): void {
  const beingWritten = new Set<string>();
  channel ??= new BroadcastChannel(WRITING_CHANNEL);
  channel.onmessage = async ({ data: { name, isWriting } }) => {
    if (!isWriting) return beingWritten.delete(name);
    beingWritten.add(name);
    await navigator.locks.request(name, () => new Promise((resolve) => setTimeout(resolve, SETTLE_MS)));
    if (beingWritten.delete(name) && !(await namesInUse()).has(name)) await removeBulk(name);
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
