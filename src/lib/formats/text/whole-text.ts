// The text of a whole file, which must be valid in its encoding.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { ValueError } from '$lib/data/errors';
import type { FileWorker } from '$lib/engine/file-walk';
import type { Encoding } from './encodings';
import { TextSource } from './text-source';
import { characterBytes, isContinuation, isValidUtf8 } from './utf8-bytes';

const LF = 0x0a;
const READ_BYTES = 1 << 20;

/** UTF-8, in pieces of whole characters. Each is of use only until the next is asked for. */
export async function* textPieces(
  worker: FileWorker,
  path: string,
  encoding: Encoding,
): AsyncGenerator<Uint8Array> {
  const file = await worker.files.openRead(path);
  try {
    const source = await TextSource.open(file, encoding);
    const [stream, buffer] = [source.stream(), new ByteBuffer()];
    for (let line = 1, goesOn = true; goesOn;) {
      await worker.checkpoint();
      goesOn = await stream.fill(buffer, READ_BYTES);
      const piece = buffer.bytes.subarray(0, goesOn ? wholeCharacters(buffer.view()) : buffer.size);
      const isValid = isValidUtf8(piece, 0, piece.length);
      for (let start = 0; start <= piece.length; line++) {
        const end = piece.indexOf(LF, start);
        if (!isValid && !isValidUtf8(piece, start, end < 0 ? piece.length : end))
          throw new ValueError(
            `Line ${line} of ${path} has bytes that are not valid ${source.encoding.name}. Choose the encoding that the file was saved in.`,
          );
        if (end < 0) break;
        start = end + 1;
      }
      yield piece;
      buffer.bytes.copyWithin(0, piece.length, buffer.size);
      buffer.size -= piece.length;
    }
  } finally {
    await file.close();
  }
}

function wholeCharacters(bytes: Uint8Array): number {
  let last = bytes.length - 1;
  while (last > 0 && last > bytes.length - 4 && isContinuation(bytes[last])) last--;
  return last >= 0 && last + characterBytes(bytes[last]) > bytes.length ? last : bytes.length;
}

const MEBIBYTE = 1 << 20;
// An engine's strings end not far above this.
const MAX_WHOLE_BYTES = 500 * MEBIBYTE;

export function refuseIfTooLarge(path: string, size: number): void {
  if (size > MAX_WHOLE_BYTES)
    throw new ValueError(
      `${path} is larger than ${MAX_WHOLE_BYTES / MEBIBYTE} MB, the limit for a file that is read whole.`,
    );
}

export async function readWholeText(worker: FileWorker, path: string, encoding: Encoding): Promise<string> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  for await (const piece of textPieces(worker, path, encoding)) {
    refuseIfTooLarge(path, text.length + piece.length);
    text += decoder.decode(piece);
  }
  return text;
}
