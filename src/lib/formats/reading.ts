// Gives the failures of a reader of binary files, and of the libraries under it, the name of the file.
import { messageOf, UserError } from '$lib/data/errors';
import { Stopped } from '$lib/engine/gate';
import type { ReadableFile } from '$lib/engine/host';

function unreadable(path: string, error: unknown): unknown {
  if (error instanceof Stopped) return error;
  const cause = messageOf(error).replace(/\.$/, '');
  return new UserError(
    `Cannot read ${path}: ${error instanceof UserError ? cause : `it is damaged (${cause})`}.`,
  );
}

export async function reading<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** What the caller throws while it has an item is left as it is. */
export async function* readingEach<T>(
  path: string,
  items: () => AsyncIterable<T> | Iterable<T>,
): AsyncGenerator<T> {
  try {
    yield* items();
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Fewer bytes where the file ends first. */
export async function bytesAt(
  file: ReadableFile,
  position: number,
  length: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, file.size - position)));
  let filled = 0;
  for (let count = 1; count > 0 && filled < bytes.length; filled += count)
    count = await file.read(bytes.subarray(filled), position + filled);
  return bytes.subarray(0, filled);
}
