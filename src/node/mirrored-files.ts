import { UserError } from '$lib/data/errors';
import type { FileInfo, FileSystem, ReadableFile, ScratchFile, WritableFile } from '$lib/engine/host';
import { fullPath, isBelow } from '$lib/engine/paths';

export interface MirrorSetup {
  /** Holds the copies, each under its whole path on the client. */
  readonly folder: string;
  readonly roots: readonly string[];
  readonly currentFolder: string;
}

/** Where a client's path lies below the mirror's folder. A Windows drive becomes a folder. */
export function mirrorPath(path: string): string {
  return fullPath(path.replace(/^([A-Za-z]):/, '/$1'), '');
}

/** Shows a run the client's files under the client's paths, so that settings, variables and messages need no rewriting. */
export class MirroredFiles implements FileSystem {
  constructor(
    private readonly files: FileSystem,
    private readonly mirror: MirrorSetup,
  ) {}

  resolve(path: string): string {
    return fullPath(path, this.mirror.currentFolder);
  }

  info(path: string): Promise<FileInfo | undefined> {
    return this.at(path, (real) => this.files.info(real));
  }

  list(folder: string): Promise<FileInfo[]> {
    return this.at(folder, (real) => this.files.list(real));
  }

  openRead(path: string): Promise<ReadableFile> {
    return this.at(path, (real) => this.files.openRead(real));
  }

  openWrite(path: string, options?: { readonly append?: boolean }): Promise<WritableFile> {
    return this.at(path, (real) => this.files.openWrite(real, options));
  }

  makeFolder(path: string): Promise<void> {
    return this.at(path, (real) => this.files.makeFolder(real));
  }

  remove(path: string): Promise<void> {
    return this.at(path, (real) => this.files.remove(real));
  }

  async move(from: string, to: string): Promise<void> {
    await this.at(from, (source) => this.at(to, (target) => this.files.move(source, target)));
    // The server tells by their times which files to offer the client.
    if (this.isMirrored(this.resolve(to))) await this.setModified(to, Date.now());
  }

  setModified(path: string, time: number): Promise<void> {
    return this.at(path, (real) => this.files.setModified(real, time));
  }

  /** Where a program, which knows nothing of the mirror, finds the file. */
  realPath(path: string): string {
    const full = this.resolve(path);
    return this.isMirrored(full) ? this.mirror.folder + mirrorPath(full) : full;
  }

  /** The same for each of the client's paths that a text holds. */
  withRealPaths(text: string): string {
    const roots = this.mirror.roots.map((root) => root.replace(/[^\w/]/g, '\\$&')).join('|');
    const root = new RegExp(`(?<=^|[^\\w./-]|file://)(${roots})(?![\\w.-])`, 'g');
    return roots ? text.replace(root, (path) => this.realPath(path)) : text;
  }

  openScratch(folder?: string): Promise<ScratchFile> {
    return folder ? this.at(folder, (real) => this.files.openScratch(real)) : this.files.openScratch();
  }

  private isMirrored(full: string): boolean {
    return this.mirror.roots.some((root) => isBelow(full, root));
  }

  private async at<T>(path: string, call: (real: string) => Promise<T>): Promise<T> {
    const [full, real] = [this.resolve(path), this.realPath(path)];
    if (real === full) return call(full);
    try {
      return await call(real);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const hint = /no such file/.test(error.message)
        ? ' The server has only the files that were sent with the run. The variable SLUICE_SEND_FILES can name more.'
        : '';
      throw new UserError(error.message.replace(real, () => full) + hint);
    }
  }
}
