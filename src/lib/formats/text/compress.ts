import { UserError } from '$lib/data/errors';
import type { WritableFile } from '$lib/engine/host';
import { Gzip, Zip, ZipDeflate } from 'fflate';
import type { SnappyFraming } from './snappy';

// The sizes in a plain zip have 32 bits, and fflate writes no other kind.
const MAX_ZIP_BYTES = 2 ** 32 - 1;
const DIRECTORY_FLAGS_AT = 8;
const SIZES_FOLLOW_DATA = 0x08;

interface Compressor {
  push(bytes: Uint8Array, isLast: boolean): void;
}

function compressing(
  file: WritableFile,
  start: (emit: (bytes: Uint8Array) => void) => Compressor,
): WritableFile {
  const ready: Uint8Array[] = [];
  const compressor = start((bytes) => ready.push(bytes));
  const push = async (bytes: Uint8Array, isLast: boolean): Promise<void> => {
    compressor.push(bytes, isLast);
    for (const piece of ready.splice(0)) await file.write(piece);
  };
  return {
    write: (bytes) => push(bytes, false),
    async commit() {
      await push(new Uint8Array(), true);
      await file.commit();
    },
    discard: () => file.discard(),
  };
}

export function gzipped(file: WritableFile): WritableFile {
  // With no time in the header, the same rows give the same bytes.
  return compressing(file, (emit) => new Gzip({ mtime: 0 }, emit));
}

export async function snappied(file: WritableFile, framing: SnappyFraming): Promise<WritableFile> {
  const { snappyPacker } = await import('./snappy');
  return compressing(file, (emit) => snappyPacker(framing, emit));
}

/** Makes `file` a zip archive with one entry. */
export function zipped(file: WritableFile, entryName: string): WritableFile {
  return compressing(file, (emit) => {
    const archive = new Zip((error, bytes, isDirectory) => {
      if (error) throw error;
      // fflate's directory omits a flag that its entry has, and strict readers refuse the mismatch.
      if (isDirectory) bytes[DIRECTORY_FLAGS_AT] |= SIZES_FOLLOW_DATA;
      emit(bytes);
    });
    const entry = new ZipDeflate(entryName);
    archive.add(entry);
    let size = 0;
    return {
      push(bytes, isLast) {
        size += bytes.length;
        if (size > MAX_ZIP_BYTES)
          throw new UserError(`${entryName} passes 4 GB, the limit for Zip. Use GZip.`);
        entry.push(bytes, isLast);
        if (isLast) archive.end();
      },
    };
  });
}
