// Files go to and from a server in pieces, so that progress shows and a broken connection costs one piece.
import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import { fileNameOf, folderOf, isBelow, stemOf } from '$lib/engine/paths';
import type { RemoteFile, RemoteState } from '$lib/engine/run-types';
import type { Link } from './link';
import type { NativeRun } from './native-client';
import type { Source } from './parcel/parcel';

const PIECE_BYTES = 4 * 2 ** 20;

function totalSize(files: readonly { readonly size: number }[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

export async function sendFiles(
  link: Link,
  run: NativeRun,
  sources: readonly Source[],
  maxBody: number,
): Promise<void> {
  const total = totalSize(sources);
  const piece = new Uint8Array(Math.min(PIECE_BYTES, maxBody, total));
  if (total > 0)
    link.job.log.basic(`Sending ${sources.length} file(s), ${total.toLocaleString('en-US')} bytes`);
  let done = 0;
  for (const { path, size, open } of sources) {
    link.job.log.detailed(`Sending ${path}`);
    const file = await open();
    try {
      for (let offset = 0; offset < size;) {
        link.checkStop();
        link.report({ phase: 'sending', bytes: { done, total } });
        const count = file.size === size ? await file.read(piece, offset) : 0;
        if (count === 0) throw new UserError(`${path} changed while it was being sent. Run again.`);
        await link.persist(() => run.upload(path, offset, piece.subarray(0, count)));
        offset += count;
        done += count;
      }
    } finally {
      await file.close();
    }
  }
}

export interface Fetching {
  readonly files: FileSystem;
  /** Nothing is written outside these folders, whatever the server names. */
  readonly roots: readonly string[];
  download(path: string, offset: number, length: number): Promise<Uint8Array>;
  onProgress(bytes: NonNullable<RemoteState['bytes']>): void;
}

/** Gives the path under which each was stored. A file takes its place only once it is whole. */
export async function fetchFiles(
  wanted: readonly RemoteFile[],
  { files, roots, download, onProgress }: Fetching,
): Promise<string[]> {
  const total = totalSize(wanted);
  const stored: string[] = [];
  let done = 0;
  for (const { path, size, isPartial } of wanted) {
    if (!roots.some((root) => isBelow(files.resolve(path), root)))
      throw new UserError(`The server offers ${path}, which lies outside the project.`);
    const target = isPartial ? await freePath(files, path) : path;
    await files.makeFolder(folderOf(target));
    const file = await files.openWrite(target);
    try {
      for (let offset = 0; offset < size;) {
        onProgress({ done, total });
        const piece = await download(path, offset, PIECE_BYTES);
        if (piece.length === 0) throw new UserError(`The server's ${path} is shorter than it was.`);
        await file.write(piece);
        offset += piece.length;
        done += piece.length;
      }
      await file.commit();
    } finally {
      await file.discard();
    }
    stored.push(target);
  }
  return stored;
}

async function freePath(files: FileSystem, path: string): Promise<string> {
  const stem = stemOf(path);
  const extension = fileNameOf(path).slice(stem.length);
  let free = path;
  for (let number = 2; await files.info(free); number++)
    free = `${folderOf(path)}/${stem} ${number}${extension}`;
  return free;
}
