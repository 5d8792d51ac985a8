// File names that start with zip:, gz: or http:, on top of any host's files. The code for each loads on first use.
import { UserError } from '$lib/data/errors';
import type {
  FileInfo,
  FileSystem,
  ReadableFile,
  RunAccess,
  ScratchFile,
  WritableFile,
} from '$lib/engine/host';
import { fileNameOf, fileUrl, fullPath, isWebAddress, packedPath, type PackedPath } from '$lib/engine/paths';
import { shownUrl } from '$lib/engine/web';

/** Paths are resolved. A source that lacks a method cannot do that. */
export type Source = Pick<FileSystem, 'info' | 'openRead'> &
  Partial<Pick<FileSystem, 'list' | 'openWrite' | 'makeFolder'>>;

const DEEPEST_NESTING = 4;

export class SchemeFiles implements FileSystem {
  private readonly sources = new Map<string, Promise<Source>>();
  /** By origin. They are taken out of addresses, which show in rows and messages. */
  private readonly logins = new Map<string, URL>();

  /** Without `run` nothing goes to the network, and nothing is kept open. */
  constructor(
    private readonly files: FileSystem,
    private readonly run?: RunAccess,
  ) {}

  forRun(owned: FileSystem, run: RunAccess): FileSystem {
    return new SchemeFiles(owned, run);
  }

  resolve(path: string): string {
    if (isWebAddress(path)) return this.resolveAddress(path);
    const packed = packedPath(path);
    return packed ? this.resolvePacked(packed) : this.files.resolve(path);
  }

  async info(path: string): Promise<FileInfo | undefined> {
    return this.at(path, (source, full) => source.info(full));
  }

  async list(path: string): Promise<FileInfo[]> {
    return this.at(path, (source, full) => source.list?.(full) ?? refuse('list', full, 'it is no folder'));
  }

  async openRead(path: string): Promise<ReadableFile> {
    return this.at(path, (source, full) => source.openRead(full));
  }

  async openWrite(path: string, options?: { readonly append?: boolean }): Promise<WritableFile> {
    return this.at(path, (source, full) => source.openWrite?.(full, options) ?? refuse('write', full));
  }

  async makeFolder(path: string): Promise<void> {
    return this.at(path, (source, full) => source.makeFolder?.(full) ?? refuse('make the folder', full));
  }

  async remove(path: string): Promise<void> {
    return this.files.remove(this.plain('delete', path));
  }

  async move(from: string, to: string): Promise<void> {
    return this.files.move(this.plain('move', from), this.plain('move a file to', to));
  }

  async setModified(path: string, time: number): Promise<void> {
    return this.files.setModified(this.plain('set the time of', path), time);
  }

  openScratch(folder?: string): Promise<ScratchFile> {
    return this.files.openScratch(folder);
  }

  private resolveAddress(address: string): string {
    if (!URL.canParse(address)) throw new UserError(`${shownUrl(address)} is not a valid web address.`);
    const url = new URL(address);
    if (url.username) this.logins.set(url.origin, url);
    return url.origin + url.pathname + url.search;
  }

  private resolvePacked({ scheme, container, entry, depth }: PackedPath): string {
    if (depth > DEEPEST_NESTING)
      throw new UserError(`A file name may go through ${DEEPEST_NESTING} archives, and one has ${depth}.`);
    const outer = this.resolve(container);
    const only = scheme === 'gz' ? fileNameOf(outer).replace(/\.gz$/i, '') : '';
    return `${scheme}:${fileUrl(outer)}!${fullPath(`/${entry ?? only}`, '')}`;
  }

  private plain(verb: string, path: string): string {
    return schemeOf(path) ? refuse(verb, this.resolve(path), 'that takes a plain file name') : path;
  }

  private async at<T>(path: string, call: (source: Source, full: string) => Promise<T>): Promise<T> {
    const scheme = schemeOf(path);
    if (!scheme) return call(this.files, path);
    // An archive within another is read through that one, so each depth has a source of its own.
    const key = scheme + packedPath(path)?.depth;
    if (!this.sources.has(key)) this.sources.set(key, this.load(scheme));
    return call(await this.sources.get(key)!, this.resolve(path));
  }

  private async load(scheme: string): Promise<Source> {
    const { run } = this;
    const worker = { files: this, checkpoint: async () => run?.checkpoint() };
    if (scheme === 'gz') return (await import('./gzip-source')).gzipSource(worker);
    if (scheme !== 'http') return new (await import('./zip-source')).ZipSource(worker, !!run);
    if (run) return (await import('./web-source')).webSource(worker, run, this.logins);
    return {
      info: async () => undefined,
      openRead: async (url) => refuse('read', url, 'only a run calls the network'),
    };
  }
}

function schemeOf(path: string): string | undefined {
  return isWebAddress(path) ? 'http' : packedPath(path)?.scheme;
}

function refuse(verb: string, path: string, reason = 'it can only be read'): never {
  throw new UserError(`Cannot ${verb} ${shownUrl(path)}: ${reason}.`);
}
