import type { ReadableFile } from '$lib/engine/host';
import { encodingNamed, UTF_8, type Encoding } from '../text/encodings';
import { DocumentError, headOf, textPieces, unmarkedUtf16 } from '../text/text-pieces';

const DECLARED = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/;
const HEAD_BYTES = 256;

/** As in Hop, the chosen encoding overrules the declared one. Where UTF-8 cannot be right, the declared one holds. */
export async function* xmlPieces(file: ReadableFile, chosen = ''): AsyncGenerator<string> {
  yield* textPieces(file, await encodingOf(file, chosen));
}

async function encodingOf(file: ReadableFile, chosen: string): Promise<Encoding> {
  const head = await headOf(file, HEAD_BYTES);
  const given = unmarkedUtf16(head) ?? encodingNamed(chosen);
  const [, declared] = DECLARED.exec(String.fromCharCode(...head)) ?? [];
  // A declaration that reads as ASCII is wrong if it says UTF-16.
  if (given !== UTF_8 || !declared || /^(utf|ucs|unicode)/i.test(declared)) return given;
  return (await isUtf8(file)) ? UTF_8 : encodingNamed(declared);
}

async function isUtf8(file: ReadableFile): Promise<boolean> {
  const pieces = textPieces(file, UTF_8);
  try {
    while (!(await pieces.next()).done);
    return true;
  } catch (error) {
    if (error instanceof DocumentError) return false;
    throw error;
  }
}
