// A block store as PGlite's file system.
import { BaseFilesystem, ERRNO_CODES, type FsStats } from '@electric-sql/pglite/basefs';
import { parentOf } from '../project-files';
import type { BlockStore } from './block-store';
import type { Entry } from './block-tree';

const FOLDER_MODE = 0o40700;
const FILE_MODE = 0o100600;
const NO_SPACE = 51;

function failure(code: number): never {
  throw Object.assign(new Error(`File error ${code}`), { code });
}

export class PgliteFiles extends BaseFilesystem {
  private readonly opened = new Map<number, Entry>();
  private lastDescriptor = 0;

  constructor(private readonly store: BlockStore) {
    super();
  }

  open(path: string): number {
    this.opened.set(++this.lastDescriptor, this.entry(path));
    return this.lastDescriptor;
  }

  close(descriptor: number): void {
    this.opened.delete(descriptor);
  }

  lstat(path: string): FsStats {
    return statsOf(this.entry(path));
  }

  fstat(descriptor: number): FsStats {
    return statsOf(this.opened.get(descriptor)!);
  }

  readdir(folder: string): string[] {
    const paths = [...this.store.entries.keys()].filter((path) => path && parentOf(path) === folder);
    return paths.map((path) => path.slice(folder.length + 1));
  }

  read(descriptor: number, buffer: Uint8Array, offset: number, length: number, position: number): number {
    return this.store.read(this.opened.get(descriptor)!, view(buffer, offset, length), position);
  }

  write(descriptor: number, buffer: Uint8Array, offset: number, length: number, position: number): number {
    withRoom(() => this.store.write(this.opened.get(descriptor)!, view(buffer, offset, length), position));
    return length;
  }

  /** PGlite calls it only to make an empty file. */
  writeFile(path: string): void {
    withRoom(() => this.store.change(['file', path]));
  }

  mkdir(path: string): void {
    withRoom(() => this.store.change(['folder', path]));
  }

  rename(from: string, to: string): void {
    withRoom(() => this.store.change(['move', from, to]));
  }

  rmdir(path: string): void {
    if (this.readdir(path).length > 0) failure(ERRNO_CODES.ENOTEMPTY);
    this.unlink(path);
  }

  unlink(path: string): void {
    withRoom(() => this.store.change(['remove', path]));
  }

  truncate(path: string, size = 0): void {
    const entry = this.entry(path);
    withRoom(() => this.store.resize(entry, size));
  }

  // PostgreSQL has no use for modes and times.
  chmod(): void {}
  utimes(): void {}

  private entry(path: string): Entry {
    return this.store.entries.get(path) ?? failure(ERRNO_CODES.ENOENT);
  }
}

/** Despite its types, PGlite gives a view of signed bytes to read into, and a bare buffer to write from. */
function view(buffer: ArrayBufferView | ArrayBuffer, offset: number, length: number): Uint8Array {
  return ArrayBuffer.isView(buffer)
    ? new Uint8Array(buffer.buffer, buffer.byteOffset + offset, length)
    : new Uint8Array(buffer, offset, length);
}

function withRoom(write: () => void): void {
  try {
    write();
  } catch (error) {
    if ((error as Error).name !== 'QuotaExceededError') throw error;
    failure(NO_SPACE);
  }
}

function statsOf({ isFolder, size }: Entry): FsStats {
  const unused = { dev: 0, ino: 0, nlink: 1, uid: 0, gid: 0, rdev: 0, atime: 0, mtime: 0, ctime: 0 };
  return {
    ...unused,
    mode: isFolder ? FOLDER_MODE : FILE_MODE,
    size,
    blksize: 4096,
    blocks: Math.ceil(size / 4096),
  };
}
