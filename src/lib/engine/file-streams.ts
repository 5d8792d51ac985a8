// Whole files, a piece at a time.
import type { FileWorker } from './file-walk';
import type { FileSystem, WritableFile } from './host';

const PIECE_BYTES = 1 << 20;

/** Every piece but the last has the same size, and the caller may keep them. */
export async function* piecesOf(worker: FileWorker, path: string): AsyncGenerator<Uint8Array> {
  const file = await worker.files.openRead(path);
  try {
    // One byte more than a small file has, so that a short piece is sure to be the last.
    const size = Math.min(PIECE_BYTES, Math.max(file.size + 1, 4096));
    for (let position = 0, filled = size; filled === size; position += filled) {
      await worker.checkpoint();
      const piece = new Uint8Array(size);
      filled = 0;
      for (let count = 1; count > 0 && filled < size; filled += count)
        count = await file.read(piece.subarray(filled), position + filled);
      if (filled > 0) yield piece.subarray(0, filled);
    }
  } finally {
    await file.close();
  }
}

/** What was at the path stays as it was unless `fill` succeeds. */
export async function replaceFile(
  files: FileSystem,
  path: string,
  fill: (file: WritableFile) => Promise<void>,
): Promise<void> {
  const file = await files.openWrite(path);
  try {
    await fill(file);
    await file.commit();
  } finally {
    await file.discard();
  }
}

export function copyFile(worker: FileWorker, from: string, to: string): Promise<void> {
  return replaceFile(worker.files, to, async (file) => {
    for await (const piece of piecesOf(worker, from)) await file.write(piece);
  });
}

export async function haveSameContent(worker: FileWorker, first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([worker.files.info(first), worker.files.info(second)]);
  if (a?.kind === 'file' && b?.kind === 'file' && a.size !== b.size && Math.min(a.size, b.size) > 0)
    return false;
  const others = piecesOf(worker, second);
  try {
    for await (const piece of piecesOf(worker, first)) {
      const { value: other } = await others.next();
      if (other?.length !== piece.length) return false;
      for (let at = 0; at < piece.length; at++) if (piece[at] !== other[at]) return false;
    }
    return (await others.next()).done === true;
  } finally {
    await others.return(undefined);
  }
}
