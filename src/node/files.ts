// The calls are synchronous because each transform has a thread to itself, and a trip through libuv's pool costs more.
import { UserError } from '$lib/data/errors';
import type { FileInfo, FileSystem, ReadableFile, ScratchFile, WritableFile } from '$lib/engine/host';
import { fileNameOf, folderOf, localPath } from '$lib/engine/paths';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EMFILE: 'too many files are open',
};

function attempt<T>(verb: string, path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UserError(`Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`);
  }
}

function statOf(path: string): fs.Stats | undefined {
  return fs.existsSync(path) ? attempt('read', path, () => fs.statSync(path)) : undefined;
}

function isDenied(path: string, mode: number): boolean {
  try {
    fs.accessSync(path, mode);
    return false;
  } catch {
    return true;
  }
}

function uniqueName(prefix: string): string {
  return `${prefix}sluice-${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`;
}

function writeAll(descriptor: number, bytes: Uint8Array, position: number | null): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(
      descriptor,
      bytes,
      done,
      bytes.length - done,
      position === null ? null : position + done,
    );
  }
}

function moveAcrossDisks(source: string, target: string): void {
  const draft = `${folderOf(target)}/${uniqueName('.')}`;
  try {
    fs.cpSync(source, draft, { preserveTimestamps: true });
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  fs.rmSync(source);
}

export class NodeFiles implements FileSystem {
  constructor(private readonly currentFolder: string) {}

  resolve(path: string): string {
    return resolve(this.currentFolder, localPath(path)).replaceAll('\\', '/');
  }

  async info(path: string): Promise<FileInfo | undefined> {
    const absolute = this.resolve(path);
    const stats = statOf(absolute);
    if (!stats) return undefined;
    const isLink = attempt('read', absolute, () => fs.lstatSync(absolute)).isSymbolicLink();
    return {
      name: fileNameOf(absolute),
      kind: stats.isDirectory() ? 'folder' : 'file',
      size: stats.size,
      modified: Math.floor(stats.mtimeMs),
      ...(isLink && { isLink }),
      ...(isDenied(absolute, fs.constants.W_OK) && { isReadOnly: true }),
      ...(isDenied(absolute, fs.constants.R_OK) && { isUnreadable: true }),
    };
  }

  async list(path: string): Promise<FileInfo[]> {
    const folder = this.resolve(path);
    const names = attempt('list', folder, () => fs.readdirSync(folder)).sort();
    const entries = await Promise.all(names.map((name) => this.info(`${folder}/${name}`)));
    return entries.filter((entry) => entry !== undefined);
  }

  async openRead(path: string): Promise<ReadableFile> {
    const absolute = this.resolve(path);
    const descriptor = attempt('read', absolute, () => fs.openSync(absolute, 'r'));
    const stats = fs.fstatSync(descriptor);
    return {
      size: stats.size,
      // A pipe has no positions.
      read: async (into, position) =>
        attempt('read', absolute, () =>
          fs.readSync(descriptor, into, 0, into.length, stats.isFile() ? position : null),
        ),
      close: async () => fs.closeSync(descriptor),
    };
  }

  async openWrite(path: string, { append = false } = {}): Promise<WritableFile> {
    const absolute = this.resolve(path);
    const existing = statOf(absolute);
    // A device or a pipe cannot be replaced by renaming.
    const inPlace = append || (existing !== undefined && !existing.isFile());
    const target = existing && !inPlace ? fs.realpathSync(absolute).replaceAll('\\', '/') : absolute;
    const draft = inPlace ? target : `${folderOf(target)}/${uniqueName('.')}`;
    const descriptor = attempt('write', absolute, () => {
      if (existing) fs.accessSync(target, fs.constants.W_OK);
      return fs.openSync(draft, append ? 'a' : 'w', existing?.mode);
    });
    let state: 'open' | 'closed' | 'committed' = 'open';
    const close = (): void => {
      if (state !== 'open') return;
      state = 'closed';
      fs.closeSync(descriptor);
    };
    return {
      write: async (bytes) => attempt('write', absolute, () => writeAll(descriptor, bytes, null)),
      commit: async () =>
        attempt('write', absolute, () => {
          close();
          if (!inPlace) fs.renameSync(draft, target);
          state = 'committed';
        }),
      discard: async () => {
        close();
        if (!inPlace && state !== 'committed') fs.rmSync(draft, { force: true });
      },
    };
  }

  async makeFolder(path: string): Promise<void> {
    const folder = this.resolve(path);
    attempt('make the folder', folder, () => fs.mkdirSync(folder, { recursive: true }));
  }

  async remove(path: string): Promise<void> {
    const absolute = this.resolve(path);
    attempt('delete', absolute, () => fs.rmSync(absolute, { recursive: true }));
  }

  async move(from: string, to: string): Promise<void> {
    const [source, target] = [this.resolve(from), this.resolve(to)];
    attempt(`move ${source} to`, target, () => {
      try {
        fs.renameSync(source, target);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
        moveAcrossDisks(source, target);
      }
    });
  }

  async setModified(path: string, time: number): Promise<void> {
    const absolute = this.resolve(path);
    attempt('set the time of', absolute, () => fs.utimesSync(absolute, new Date(), new Date(time)));
  }

  async openScratch(wanted?: string): Promise<ScratchFile> {
    const folder = wanted && statOf(this.resolve(wanted))?.isDirectory() ? this.resolve(wanted) : tmpdir();
    const path = `${folder}/${uniqueName('')}`;
    const descriptor = attempt('spill rows to', folder, () => fs.openSync(path, 'wx+', 0o600));
    // Unlinked while open, it goes however the process ends.
    fs.rmSync(path);
    return {
      write: async (bytes, position) =>
        attempt('spill rows to', folder, () => writeAll(descriptor, bytes, position)),
      read: async (into, position) => {
        const count = attempt('read spilled rows in', folder, () =>
          fs.readSync(descriptor, into, 0, into.length, position),
        );
        if (count < into.length) throw new UserError(`Rows that were spilled to ${folder} are missing.`);
      },
      remove: async () => fs.closeSync(descriptor),
    };
  }
}
