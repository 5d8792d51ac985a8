// Pieces of a text file from its start to its end, for guessing how to read it.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import type { FileSystem, ReadableFile } from '$lib/engine/host';
import { encodingNamed, findMark, UNASSIGNED, UTF_8, type Encoding } from './encodings';
import { TextSource } from './text-source';

const HEAD_BYTES = 1 << 19;
const PIECE_BYTES = 1 << 15;
const PIECES = 16;
const SNIFFED_BYTES = 4096;

export interface Sample {
  readonly encoding: Encoding;
  /** UTF-8, each from the start of a line. The first is the start of the file. */
  readonly pieces: readonly SamplePiece[];
}

export interface SamplePiece {
  readonly bytes: Uint8Array;
  readonly endsFile: boolean;
}

/** Guesses the encoding too, unless one is given. */
export async function sampleText(
  files: Pick<FileSystem, 'openRead'>,
  path: string,
  given?: Encoding,
): Promise<Sample> {
  const file = await files.openRead(path);
  return sampleOpenFile(file, path, given).finally(() => file.close());
}

async function sampleOpenFile(file: ReadableFile, path: string, given?: Encoding): Promise<Sample> {
  const encoding = given ?? (await unicodeForm(file, path));
  const sample = await readPieces(file, encoding);
  if (given || encoding !== UTF_8 || isMostlyUtf8(sample.pieces)) return sample;
  // Bytes cannot tell one legacy encoding from another, and this one is the most common.
  return readPieces(file, encodingNamed('windows-1252'));
}

/** A stray byte among good characters is damage, which a run should report, and no sign of another encoding. */
function isMostlyUtf8(pieces: readonly SamplePiece[]): boolean {
  let balance = 0;
  for (const { bytes, endsFile } of pieces) {
    // Streaming passes over a character that the piece stops inside.
    const text = new TextDecoder().decode(bytes, { stream: !endsFile });
    for (const [character] of text.matchAll(/\P{ASCII}/gu)) balance += character === UNASSIGNED ? -1 : 1;
  }
  return balance >= 0;
}

async function unicodeForm(file: ReadableFile, path: string): Promise<Encoding> {
  const buffer = new Uint8Array(SNIFFED_BYTES);
  const head = buffer.subarray(0, await file.read(buffer, 0));
  const mark = findMark(head);
  if (mark) return mark.encoding;
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  // Digits, separators and Latin letters in UTF-16 all have their zero byte on the same side.
  if (Math.max(even, odd) > head.length / 20 + 8 * Math.min(even, odd)) {
    return encodingNamed(odd > even ? 'UTF-16LE' : 'UTF-16BE');
  }
  const controls = head.filter((byte) => byte === 0 || (byte > 1 && byte < 9)).length;
  if (controls > 1 + head.length / 100)
    throw new UserError(`${path} is not a text file. It may be compressed, or a workbook.`);
  return UTF_8;
}

async function readPieces(file: ReadableFile, encoding: Encoding): Promise<Sample> {
  const source = await TextSource.open(file, encoding);
  const read = async (start: number, end: number): Promise<SamplePiece> => {
    const buffer = new ByteBuffer();
    const stream = source.stream(start, end);
    while (await stream.fill(buffer, HEAD_BYTES));
    return { bytes: buffer.view(), endsFile: end >= file.size };
  };
  const isSmall = file.size <= HEAD_BYTES + PIECES * PIECE_BYTES;
  const pieces = [await read(0, isSmall ? file.size : HEAD_BYTES)];
  for (let piece = 1; piece <= PIECES && !isSmall; piece++) {
    const end = HEAD_BYTES + Math.ceil(((file.size - HEAD_BYTES) * piece) / PIECES);
    const start = await source.lineStart(end - PIECE_BYTES);
    if (start < end) pieces.push(await read(start, end));
  }
  return { encoding: source.encoding, pieces };
}
