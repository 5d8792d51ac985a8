// Compressed text files, read from start to end.
import { messageOf, UserError } from '$lib/data/errors';
import { piecesOf } from '$lib/engine/file-streams';
import type { FileWorker } from '$lib/engine/file-walk';
import type { ReadableFile } from '$lib/engine/host';
import CRC32 from 'crc-32';
import { Gunzip } from 'fflate';
import type { SnappyFraming } from './snappy';

export type Compression = 'GZip' | 'Zip' | SnappyFraming;

// Unpacking gives up to a thousand times as much.
const PUSHED_BYTES = 1 << 14;

/** Like a pipe, it has no size, and gives each byte once. Of a zip archive it gives the first file. */
export function openUncompressed(
  worker: FileWorker,
  path: string,
  compression: Compression,
  warn?: (message: string) => void,
): ReadableFile {
  const pieces = compression === 'Zip' ? firstEntry(worker, path, warn) : unpacked(worker, path, compression);
  let left: Uint8Array = new Uint8Array();
  return {
    size: 0,
    async read(into) {
      let filled = 0;
      while (filled < into.length) {
        if (left.length === 0) {
          const { value, done } = await pieces.next();
          if (done) break;
          left = value;
        }
        const part = left.subarray(0, into.length - filled);
        into.set(part, filled);
        filled += part.length;
        left = left.subarray(part.length);
      }
      return filled;
    },
    close: async () => void (await pieces.return()),
  };
}

async function* unpacked(
  worker: FileWorker,
  path: string,
  compression: 'GZip' | SnappyFraming,
): AsyncGenerator<Uint8Array, void> {
  const ready: Uint8Array[] = [];
  const emit = (bytes: Uint8Array): void => void ready.push(bytes);
  const unpacker =
    compression === 'GZip'
      ? checkedGunzip(emit)
      : (await import('./snappy')).snappyUnpacker(compression, emit);
  const push = (bytes: Uint8Array, isLast: boolean): Uint8Array[] => {
    try {
      unpacker.push(bytes, isLast);
    } catch (error) {
      throw new UserError(`${path} is not a whole ${compression} file: ${messageOf(error)}.`);
    }
    return ready.splice(0);
  };
  for await (const piece of piecesOf(worker, path))
    for (let at = 0; at < piece.length; at += PUSHED_BYTES)
      yield* push(piece.subarray(at, at + PUSHED_BYTES), false);
  yield* push(new Uint8Array(), true);
}

const TRAILER_BYTES = 8;

/** fflate passes over the checksum, and so may take a file that is cut short for a whole one. */
function checkedGunzip(emit: (bytes: Uint8Array) => void): {
  push(bytes: Uint8Array, isLast: boolean): void;
} {
  let sum = 0;
  let trailer = new Uint8Array();
  const gunzip = new Gunzip((bytes) => {
    sum = CRC32.buf(bytes, sum);
    emit(bytes);
  });
  gunzip.onmember = () => (sum = 0);
  return {
    push(bytes, isLast) {
      gunzip.push(bytes, isLast);
      trailer = Uint8Array.of(...trailer, ...bytes.subarray(-TRAILER_BYTES)).slice(-TRAILER_BYTES);
      if (
        isLast &&
        (trailer.length < TRAILER_BYTES || new DataView(trailer.buffer).getInt32(0, true) !== sum)
      )
        throw new Error('its checksum is wrong');
    },
  };
}

async function* firstEntry(
  worker: FileWorker,
  path: string,
  warn?: (message: string) => void,
): AsyncGenerator<Uint8Array, void> {
  const { readArchive } = await import('../zip/archive');
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const unpacking = readArchive(worker, path, async (entries) => {
    const [first, ...others] = entries.filter(
      ({ isFolder, name }) => !isFolder && !name.startsWith('__MACOSX/'),
    );
    if (others.length > 0)
      warn?.(`Only ${first.name} is read, of the ${others.length + 1} files in ${path}.`);
    await first?.unpackTo((bytes) => writer.write(bytes));
    await writer.close();
  }).catch((error) => writer.abort(error));
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
    await unpacking;
  }
}
