// Where embedded databases are in the origin private file system, and who has each.
import { DatabaseError, type Product } from '$lib/engine/database/link';
import { PATIENCE_MS } from '$lib/formats/sql/embedded/remote-link';

const FOLDER = 'databases';
/** Carries the name of a lock that someone is waiting for. */
const CHANNEL = 'sluice-databases';
const ASK_EVERY_MS = 100;

/** `databases/<project>/<product> <path>`, with the path encoded as in a URL. */
export interface Slot {
  readonly project: string;
  readonly product: Product;
  /** In full, as a run names it. */
  readonly path: string;
}

/** Only workers have it. */
export interface SyncFile {
  read(into: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
  getSize(): number;
  flush(): void;
  close(): void;
}

function nameOf({ product, path }: Slot): string {
  return `${product} ${encodeURIComponent(path)}`;
}

export function lockOf(slot: Slot): string {
  return `${CHANNEL} ${slot.project} ${nameOf(slot)}`;
}

async function shelf(): Promise<FileSystemDirectoryHandle> {
  try {
    return await (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
  } catch {
    throw new DatabaseError(
      'This browser window has no storage for databases. Private windows often lack it.',
    );
  }
}

export async function listSlots(): Promise<Slot[]> {
  const slots: Slot[] = [];
  const root = await shelf().catch(() => undefined);
  for await (const [project, folder] of root?.entries() ?? []) {
    for await (const name of (folder as FileSystemDirectoryHandle).keys()) {
      const [product, path] = name.split(' ');
      slots.push({ project, product: product as Product, path: decodeURIComponent(path) });
    }
  }
  return slots;
}

/** Makes those that are missing. Only for the holder of the slot's lock, in a worker. */
export async function openFiles(slot: Slot, names: readonly string[]): Promise<SyncFile[]> {
  const folder = await folderOfSlot(slot);
  const open = async (name: string): Promise<SyncFile> => {
    const handle: unknown = await folder.getFileHandle(name, { create: true });
    return onceFree(() =>
      (handle as { createSyncAccessHandle(): Promise<SyncFile> }).createSyncAccessHandle(),
    );
  };
  return Promise.all(names.map(open));
}

/** As they are now, on any thread. Only for the holder of the slot's lock. */
export async function readFiles(slot: Slot, names: readonly string[]): Promise<Blob[]> {
  const folder = await folderOfSlot(slot);
  return Promise.all(
    names.map(async (name) => (await folder.getFileHandle(name, { create: true })).getFile()),
  );
}

async function folderOfSlot(slot: Slot): Promise<FileSystemDirectoryHandle> {
  const project = await (await shelf()).getDirectoryHandle(slot.project, { create: true });
  return project.getDirectoryHandle(nameOf(slot), { create: true });
}

/** Only for the holder of its lock. */
export async function emptySlot(slot: Slot): Promise<void> {
  try {
    const project = await (await shelf()).getDirectoryHandle(slot.project);
    await onceFree(() => project.removeEntry(nameOf(slot), { recursive: true }));
  } catch (error) {
    if ((error as Error).name !== 'NotFoundError') throw error;
  }
}

/** The files of a worker that was ended may close later than its lock does. */
async function onceFree<T>(attempt: () => Promise<T>): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    try {
      return await attempt();
    } catch (error) {
      if ((error as Error).name !== 'NoModificationAllowedError' || Date.now() > deadline) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, ASK_EVERY_MS));
  }
}

/** Has it until the function that it gives is called, or this thread ends. One who has it idle gives way. */
export async function claim(slot: Slot): Promise<() => void> {
  const name = lockOf(slot);
  const channel = new BroadcastChannel(CHANNEL);
  const asking = setInterval(() => channel.postMessage(name), ASK_EVERY_MS);
  try {
    return await new Promise((granted, refused) => {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      navigator.locks.request(name, { signal }, () => new Promise<void>(granted)).catch(refused);
    });
  } catch {
    throw new DatabaseError('Another tab or run is using the database.');
  } finally {
    clearInterval(asking);
    channel.close();
  }
}

export function onWanted(listener: (lock: string) => void): void {
  new BroadcastChannel(CHANNEL).onmessage = ({ data }) => listener(data);
}

export function writeAll(file: SyncFile, bytes: Uint8Array, at: number): void {
  if (file.write(bytes, { at }) < bytes.length)
    throw new DOMException("The browser's storage is full.", 'QuotaExceededError');
}

export function readText(file: SyncFile): string {
  const bytes = new Uint8Array(file.getSize());
  file.read(bytes, { at: 0 });
  return new TextDecoder().decode(bytes);
}
