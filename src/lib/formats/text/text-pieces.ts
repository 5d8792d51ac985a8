// The text of a document as strings, a piece at a time, for the parsers of JSON, XML and YAML.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';
import type { ReadableFile } from '$lib/engine/host';
import { encodingNamed, type Encoding } from './encodings';
import { TextSource } from './text-source';
import { characterBytes, isContinuation, isValidUtf8 } from './utf8-bytes';

const PIECE_BYTES = 1 << 16;
const LF = 0x0a;

/** Elements, objects or lists within each other. */
export const MAX_NESTING = 1000;

export type TextPieces = AsyncIterable<string> | Iterable<string>;

/** A fault in a document. Whoever opened it adds its name. */
export class DocumentError extends UserError {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }

  within(document: string): string {
    return `${this.line ? `Line ${this.line} of ${document}` : `In ${document}`}: ${this.message}`;
  }
}

export function nestingError(line?: number): DocumentError {
  return new DocumentError(`It is nested more than ${MAX_NESTING} levels deep.`, line);
}

export async function headOf(file: ReadableFile, size: number): Promise<Uint8Array> {
  const head = new Uint8Array(size);
  return head.subarray(0, await file.read(head, 0));
}

/** These documents start with ASCII, so its zero bytes show UTF-16 that has no byte-order mark. */
export function unmarkedUtf16([first, second]: Uint8Array): Encoding | undefined {
  if (second === undefined || (first === 0) === (second === 0)) return undefined;
  return encodingNamed(first === 0 ? 'UTF-16BE' : 'UTF-16LE');
}

/** A byte-order mark overrules `encoding`. Invalid bytes are an error. */
export async function* textPieces(file: ReadableFile, encoding: Encoding): AsyncGenerator<string> {
  const source = await TextSource.open(file, encoding);
  const stream = source.stream();
  const buffer = new ByteBuffer();
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let line = 1;
  for (let more = true; more;) {
    more = await stream.fill(buffer, PIECE_BYTES);
    const bytes = buffer.view();
    const end = more ? wholeCharacters(bytes) : bytes.length;
    let text: string;
    try {
      text = decoder.decode(bytes.subarray(0, end));
    } catch {
      const message = `It has bytes that are not valid ${source.encoding.name}. Save it as UTF-8, or name its encoding.`;
      throw new DocumentError(message, line + lineBreaksIn(decodeUtf8(bytes, 0, validLines(bytes))));
    }
    line += lineBreaksIn(text);
    buffer.size = bytes.copyWithin(0, end).length - end;
    if (text !== '') yield text;
  }
}

export async function wholeText(pieces: TextPieces): Promise<string> {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text;
}

export function lineBreaksIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Where the last character starts, if it is cut short. */
function wholeCharacters(bytes: Uint8Array): number {
  let start = bytes.length - 1;
  while (start > 0 && start > bytes.length - 4 && isContinuation(bytes[start])) start--;
  const isCut = bytes[start] >= 0xc0 && start + characterBytes(bytes[start]) > bytes.length;
  return isCut ? start : bytes.length;
}

/** The bytes before the first line that is not UTF-8. */
function validLines(bytes: Uint8Array): number {
  let start = 0;
  for (let end; (end = bytes.indexOf(LF, start)) >= 0 && isValidUtf8(bytes, start, end);) start = end + 1;
  return start;
}
