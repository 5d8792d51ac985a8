import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import type { ReadableFile, WritableFile } from '$lib/engine/host';
import { bytesReader } from '$lib/engine/whole-files';
import { openBulk, readBulk, removeBulk, startBulk, sweepBulk, watchBulk, type BulkDraft } from './bulk';
import { announceChange } from './changes';
import { database, type FileKey, type Part, type ProjectEntry } from './database';
import { checkPath, missingFile, parentOf, ProjectFiles } from './project-files';

/** A file up to this size is kept in IndexedDB, where its bytes and its entry change in one transaction. */
const LARGEST_INLINE = 2 << 20;

const { entries, contents } = database;

/** A project in the browser's own storage. */
export class StoredFiles extends ProjectFiles {
  list(folder = ''): Promise<ProjectEntry[]> {
    const prefix = folder && `${folder}/`;
    // An array sorts after every string, and '0' is the character after the slash.
    return entries
      .where(':id')
      .between([this.projectId, prefix], [this.projectId, folder ? `${folder}0` : []])
      .toArray();
  }

  async info(path: string): Promise<ProjectEntry | undefined> {
    return path === '' ? { path, kind: 'folder', size: 0, modified: 0 } : entries.get(this.key(path));
  }

  async blob(path: string): Promise<Blob> {
    const content = await contents.get(this.key(path));
    if (!content) throw missingFile('read', path);
    return new Blob(
      await Promise.all(
        content.parts.map((part) => (typeof part === 'string' ? readBulk(part) : (part as BlobPart))),
      ),
    );
  }

  /** Faster than `blob`, whose every use is a trip to another process. Undefined where it cannot be done. */
  async openDirect(path: string): Promise<ReadableFile | undefined> {
    const { parts = [] } = (await contents.get(this.key(path))) ?? {};
    if (parts.length !== 1) return undefined;
    return typeof parts[0] === 'string' ? openBulk(parts[0]) : bytesReader(parts[0]);
  }

  async create(path: string, { append = false } = {}): Promise<WritableFile> {
    checkPath(path);
    const head = new ByteBuffer();
    let bulk: BulkDraft | undefined;
    let size = 0;
    const release = async (remove: boolean): Promise<void> => {
      await bulk?.release(remove);
      bulk = undefined;
    };
    return {
      write: async (bytes) => {
        if (!bulk && size + bytes.length > LARGEST_INLINE) {
          bulk = await startBulk();
          await bulk.write(head.view(), 0);
        }
        if (bulk) await bulk.write(bytes, size);
        else head.appendBytes(bytes);
        size += bytes.length;
      },
      commit: async () => {
        await bulk?.close();
        const replaced = await this.store(path, bulk?.name ?? head.view().slice(), size, append);
        await release(false);
        await this.finishChange(replaced, path);
      },
      discard: () => release(true),
    };
  }

  async makeFolder(path: string): Promise<void> {
    if (path !== '') checkPath(path);
    await this.transact(() => this.addFolders(path));
    announceChange(this.projectId, path);
  }

  async remove(path: string): Promise<void> {
    const removed = await this.transact(async () => {
      const keys = (await this.subtree(path)).map((entry) => this.key(entry.path));
      const parts = (await contents.bulkGet(keys)).flatMap((content) => content?.parts ?? []);
      await Promise.all([entries.bulkDelete(keys), contents.bulkDelete(keys)]);
      return parts;
    });
    await this.finishChange(removed, path);
  }

  async move(from: string, to: string): Promise<void> {
    await this.transact(async () => {
      await this.checkMove(from, to);
      await this.addFolders(parentOf(to));
      for (const entry of await this.subtree(from)) {
        const [key, path] = [this.key(entry.path), to + entry.path.slice(from.length)];
        const content = await contents.get(key);
        await Promise.all([
          entries.delete(key),
          contents.delete(key),
          entries.put({ ...entry, project: this.projectId, path }),
        ]);
        if (content) await contents.put({ ...content, path });
      }
    });
    announceChange(this.projectId, from, to);
  }

  async setModified(path: string, modified: number): Promise<void> {
    if (!(await entries.update(this.key(path), { modified }))) throw missingFile('set the time of', path);
    announceChange(this.projectId, path);
  }

  /** Returns the parts that it replaced. */
  private store(path: string, part: Part, size: number, append: boolean): Promise<Part[]> {
    const project = this.projectId;
    return this.transact(async () => {
      const before = await entries.get(this.key(path));
      if (before?.kind === 'folder') throw new UserError(`Cannot write ${path}: it is a folder.`);
      const earlier = (await contents.get(this.key(path)))?.parts ?? [];
      await this.addFolders(parentOf(path));
      await contents.put({ project, path, parts: append ? [...earlier, part] : [part] });
      await entries.put({
        project,
        path,
        kind: 'file',
        size: size + (append ? (before?.size ?? 0) : 0),
        modified: Date.now(),
      });
      return append ? [] : earlier;
    });
  }

  private async addFolders(path: string): Promise<void> {
    const existing = await this.info(path);
    if (existing?.kind === 'file')
      throw new UserError(`Cannot make the folder ${path}: a file is in the way.`);
    if (existing) return;
    await this.addFolders(parentOf(path));
    await entries.put({ project: this.projectId, path, kind: 'folder', size: 0, modified: Date.now() });
  }

  private async subtree(path: string): Promise<ProjectEntry[]> {
    const entry = await this.info(path);
    if (!entry) throw missingFile('find', path);
    return [entry, ...(await this.list(path))];
  }

  private async finishChange(unused: readonly Part[], path: string): Promise<void> {
    announceChange(this.projectId, path);
    for (const part of unused) if (typeof part === 'string') await removeBulk(part);
  }

  private transact<T>(work: () => Promise<T>): Promise<T> {
    // Dexie follows a transaction across `await` only when it is handed an async function.
    return database.transaction('rw', entries, contents, async () => await work());
  }

  private key(path: string): FileKey {
    return [this.projectId, path];
  }
}

/** Frees the space of bulk files that no project names, now and whenever a writer dies. Call it when the app starts. */
export function sweepStorage(): Promise<void> {
  watchBulk(bulkNamesInUse);
  return sweepBulk(bulkNamesInUse);
}

async function bulkNamesInUse(): Promise<ReadonlySet<string>> {
  const names = new Set<string>();
  await contents.each(({ parts }) => parts.forEach((part) => typeof part === 'string' && names.add(part)));
  return names;
}
