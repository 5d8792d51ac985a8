// For documents and other small files. Data is streamed instead.
import { UserError } from '$lib/data/errors';
import type { FileSystem, ReadableFile } from './host';

/** To begin with, for a pipe, which has no size. */
const PIPE_BYTES = 4096;

export async function readWholeFile(files: FileSystem, path: string): Promise<Uint8Array> {
  const file = await files.openRead(path);
  try {
    let bytes = new Uint8Array(file.size || PIPE_BYTES);
    let filled = 0;
    while (filled < bytes.length) {
      const count = await file.read(bytes.subarray(filled), filled);
      if (count === 0) break;
      filled += count;
      if (filled < bytes.length || file.size > 0) continue;
      const full = bytes;
      (bytes = new Uint8Array(2 * filled)).set(full);
    }
    return bytes.subarray(0, filled);
  } finally {
    await file.close();
  }
}

export async function writeWholeFile(
  files: FileSystem,
  path: string,
  bytes: Uint8Array,
  append = false,
): Promise<void> {
  const file = await files.openWrite(path, { append });
  try {
    await file.write(bytes);
    await file.commit();
  } finally {
    await file.discard();
  }
}

/** Reads and parses a file, so that a fault in it is reported with its path. */
export async function loadFile<T>(
  files: FileSystem,
  path: string,
  parse: (bytes: Uint8Array) => T,
): Promise<T> {
  const bytes = await readWholeFile(files, path);
  try {
    return parse(bytes);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(`Cannot open ${files.resolve(path)}. ${error.message}`)
      : error;
  }
}

export function bytesReader(bytes: Uint8Array): ReadableFile {
  const read = async (into: Uint8Array, position: number): Promise<number> => {
    const piece = bytes.subarray(position, position + into.length);
    into.set(piece);
    return piece.length;
  };
  return { size: bytes.length, read, close: async () => {} };
}
