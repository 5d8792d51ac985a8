import type { ReadableFile } from '$lib/engine/host';

const AHEAD_BYTES = 2 << 20;

interface Block {
  readonly start: number;
  readonly end: number;
  readonly bytes: Promise<ArrayBuffer>;
}

/** Each read of a blob is a trip to the browser's own process. So once reads come in order, it reads ahead. */
export function blobReader(blob: Blob): ReadableFile {
  let current: Block | undefined;
  let ahead: Block | undefined;

  const request = (start: number, size: number): Block => {
    const end = Math.min(start + size, blob.size);
    const bytes = blob.slice(start, end).arrayBuffer();
    // A failure is for whoever wants these bytes, and maybe nobody will.
    bytes.catch(() => {});
    return { start, end, bytes };
  };
  const blockAt = (position: number, wanted: number): Block => {
    if (current && position >= current.start && position < current.end) return current;
    const isInOrder = position === current?.end;
    current = (isInOrder && ahead) || request(position, wanted);
    ahead = isInOrder ? request(current.end, AHEAD_BYTES) : undefined;
    return current;
  };

  return {
    size: blob.size,
    async read(into, position) {
      const end = Math.min(position + into.length, blob.size);
      for (let at = position; at < end;) {
        const block = blockAt(at, end - at);
        const count = Math.min(end, block.end) - at;
        into.set(new Uint8Array(await block.bytes, at - block.start, count), at - position);
        at += count;
      }
      return Math.max(end - position, 0);
    },
    close: async () => void (current = ahead = undefined),
  };
}
