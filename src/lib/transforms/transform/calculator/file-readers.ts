// What Calculator can tell of a file. Loaded on first use.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError, ValueError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';
import type { Value } from '$lib/data/value';
import type { ReadableFile } from '$lib/engine/host';
import { decoderFor } from '$lib/formats/text/decode';
import { encodingNamed, findMark, UTF_8 } from '$lib/formats/text/encodings';
import { md5, sha1 } from '@noble/hashes/legacy';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import adler32 from 'adler-32';
import crc32 from 'crc-32';
import { WellFormedCheck } from '../../text/well-formed';

type FileReader = (file: ReadableFile) => Promise<Value>;

const PIECE_BYTES = 1 << 18;
const HEAD_BYTES = 4096;
const MAX_LOADED_BYTES = 1 << 30;

async function eachPiece(file: ReadableFile, use: (piece: Uint8Array) => void, start = 0): Promise<void> {
  const buffer = new Uint8Array(Math.min(file.size + 1, PIECE_BYTES));
  for (let count; (count = await file.read(buffer, start)) > 0; start += count)
    use(buffer.subarray(0, count));
}

async function readHead(file: ReadableFile): Promise<Uint8Array> {
  const head = new Uint8Array(HEAD_BYTES);
  return head.subarray(0, await file.read(head, 0));
}

function checksum(update: (piece: Uint8Array, sum: number) => number, start: number): FileReader {
  return async (file) => {
    let sum = start;
    await eachPiece(file, (piece) => (sum = update(piece, sum)));
    return BigInt(sum >>> 0);
  };
}

function digest(algorithm: {
  create(): { update(piece: Uint8Array): unknown; digest(): Uint8Array };
}): FileReader {
  return async (file) => {
    const hash = algorithm.create();
    await eachPiece(file, (piece) => hash.update(piece));
    return bytesToHex(hash.digest());
  };
}

async function content(file: ReadableFile): Promise<Uint8Array> {
  if (file.size > MAX_LOADED_BYTES) throw new ValueError('A file of more than 1 GiB does not fit in a field');
  const bytes = new ByteBuffer(file.size);
  await eachPiece(file, (piece) => bytes.appendBytes(piece));
  return bytes.view();
}

/** As in Hop, what has no byte-order mark and is not ASCII is taken for UTF-8. */
async function encoding(file: ReadableFile): Promise<string> {
  const head = await readHead(file);
  return findMark(head)?.encoding.name ?? (head.every((byte) => byte < 0x80) ? 'US-ASCII' : 'UTF-8');
}

async function isWellFormed(file: ReadableFile): Promise<boolean> {
  const head = await readHead(file);
  const mark = findMark(head);
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(decodeUtf8(head))?.[1];
  const check = new WellFormedCheck();
  const text = new TextDecoder();
  try {
    const decode = decoderFor(mark?.encoding ?? (declared ? encodingNamed(declared) : UTF_8));
    const addPiece = (piece: Uint8Array): void => {
      const utf8 = new ByteBuffer(piece.length);
      decode(piece, utf8);
      check.add(text.decode(utf8.view(), { stream: true }));
    };
    await eachPiece(file, addPiece, mark?.length);
  } catch (error) {
    // Its declared encoding does not exist.
    if (error instanceof UserError) return false;
    throw error;
  }
  return check.finish();
}

export const FILE_READERS = {
  crc32: checksum(crc32.buf, 0),
  adler32: checksum(adler32.buf, 1),
  md5: digest(md5),
  sha1: digest(sha1),
  sha256: digest(sha256),
  sha384: digest(sha384),
  sha512: digest(sha512),
  content,
  encoding,
  isWellFormed,
} satisfies Record<string, FileReader>;
