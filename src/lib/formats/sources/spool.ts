// Gives what arrives as a stream a size and positions, so that every reader can take it.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import type { FileSystem, ReadableFile, ScratchFile } from '$lib/engine/host';
import { bytesReader } from '$lib/engine/whole-files';

const GB = 2 ** 30;
const MEMORY_BYTES = 4 << 20;
const MOST_BYTES = 64 * GB;
/** Past 1 GB. Real data packs to a tenth or so, and a decompression bomb to a thousandth. */
const MOST_GROWTH = 500;

export function checkUnpackedSize(name: string, size: number, packedSize = Infinity): void {
  if (size > MOST_BYTES)
    throw new UserError(`${name} has more than ${MOST_BYTES / GB} GB, which is the limit.`);
  if (size > GB && size > packedSize * MOST_GROWTH)
    throw new UserError(
      `${name} unpacks to over 1 GB and over ${MOST_GROWTH} times its packed size, which is the limit.`,
    );
}

export async function spool(
  files: FileSystem,
  fill: (write: (bytes: Uint8Array) => Promise<void>) => Promise<void>,
  check: (size: number) => void,
): Promise<ReadableFile> {
  const held = new ByteBuffer(1 << 16);
  let scratch: ScratchFile | undefined;
  let size = 0;
  const flush = async (): Promise<void> => {
    scratch ??= await files.openScratch();
    await scratch.write(held.view(), size - held.size);
    held.size = 0;
  };
  try {
    await fill(async (bytes) => {
      check((size += bytes.length));
      held.appendBytes(bytes);
      if (held.size >= MEMORY_BYTES) await flush();
    });
    if (!scratch) return bytesReader(held.view());
    await flush();
  } catch (error) {
    await scratch?.remove();
    throw error;
  }
  const file = scratch;
  return {
    size,
    async read(into, position) {
      const count = Math.max(0, Math.min(into.length, size - position));
      if (count > 0) await file.read(into.subarray(0, count), position);
      return count;
    },
    close: () => file.remove(),
  };
}
