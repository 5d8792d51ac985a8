import { messageOf, UserError } from '$lib/data/errors';
import type { WritableFile } from '$lib/engine/host';
import { onChange, type FileChange } from './changes';
import type { ProjectEntry } from './database';

const COPY_CHUNK = 4 << 20;

/** The files of one project, wherever they are kept. Paths are those of `ProjectEntry`; the root is ''. */
export abstract class ProjectFiles {
  /** Awaited before `write` replaces anything. */
  beforeWrite?: (path: string) => Promise<void>;

  constructor(readonly projectId: string) {}

  /** Every file and folder below `folder`, at any depth. */
  abstract list(folder?: string): Promise<ProjectEntry[]>;
  abstract info(path: string): Promise<ProjectEntry | undefined>;
  /** Backed by the disk, so it can be streamed or downloaded at any size. */
  abstract blob(path: string): Promise<Blob>;
  /** Makes the folders above it too. Nothing changes until `commit`. */
  abstract create(path: string, options?: { readonly append?: boolean }): Promise<WritableFile>;
  abstract makeFolder(path: string): Promise<void>;
  /** A file, or a folder with all in it. */
  abstract remove(path: string): Promise<void>;
  /** Refuses to replace what is at `to`. */
  abstract move(from: string, to: string): Promise<void>;

  abstract setModified(path: string, time: number): Promise<void>;

  /** What lies right in the folder. */
  async children(folder: string): Promise<ProjectEntry[]> {
    return (await this.list(folder)).filter(({ path }) => parentOf(path) === folder);
  }

  /** Returns the function that stops watching. */
  watch(listener: (change: FileChange) => void): () => void {
    return onChange(this.projectId, listener);
  }

  async read(path: string): Promise<Uint8Array> {
    return new Uint8Array(await (await this.blob(path)).arrayBuffer());
  }

  async write(
    path: string,
    content: Uint8Array | Blob,
    onProgress?: (bytesDone: number) => void,
  ): Promise<void> {
    await this.beforeWrite?.(path);
    const file = await this.create(path);
    try {
      if (content instanceof Uint8Array) await file.write(content);
      for (let done = 0; content instanceof Blob && done < content.size; done += COPY_CHUNK) {
        await file.write(new Uint8Array(await content.slice(done, done + COPY_CHUNK).arrayBuffer()));
        onProgress?.(Math.min(done + COPY_CHUNK, content.size));
      }
      await file.commit();
    } catch (error) {
      throw storageError('write', path, error);
    } finally {
      await file.discard();
    }
  }

  /** `path`, or with the first number before its extension that makes it free. */
  async freePath(path: string): Promise<string> {
    let free = path;
    for (let number = 2; await this.info(free); number++) free = path.replace(/(\.[^./]*)?$/, `-${number}$1`);
    return free;
  }

  protected async checkMove(from: string, to: string): Promise<void> {
    checkPath(to);
    if (!(await this.info(from))) throw missingFile('move', from);
    if (await this.info(to)) throw new UserError(`Cannot move ${from}: ${to} exists already.`);
    if (isWithin(to, from)) throw new UserError(`Cannot move ${from} into itself.`);
  }
}

export function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

export function checkPath(path: string): void {
  if (/[\\\p{Cc}]/u.test(path) || path.split('/').some((name) => ['', '.', '..'].includes(name))) {
    throw new UserError(`'${path}' cannot be the name of a file in the project.`);
  }
}

export function missingFile(verb: string, path: string): UserError {
  return new UserError(`Cannot ${verb} ${path}: there is no such file or folder.`);
}

const REASONS: Readonly<Record<string, string>> = {
  QuotaExceededError: "the browser's storage is full",
  NotFoundError: 'there is no such file or folder',
  NotAllowedError: 'the browser has not been allowed to use the folder',
  TypeMismatchError: 'a file or folder of that name is in the way',
};

export function storageError(verb: string, path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  return new UserError(`Cannot ${verb} ${path}: ${REASONS[(error as Error).name] ?? messageOf(error)}.`);
}
