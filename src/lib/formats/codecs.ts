// The compression within Parquet and Avro files.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import { Gunzip, Inflate } from 'fflate';
import { Decompress } from 'fzstd';
import { snappyUncompress } from 'hyparquet/src/snappy.js';

/** A page or a block is a megabyte or so. */
export const MAX_BLOCK_BYTES = 2 ** 29;
const STEP = 2 ** 14;

interface Unpacker {
  push(bytes: Uint8Array, isLast: boolean): void;
}

export function checkBlockSize(size: number): number {
  if (size >= 0 && size <= MAX_BLOCK_BYTES) return size;
  throw new UserError('a block of it unpacks to more than the limit of 512 MB');
}

function inSteps(start: (take: (bytes: Uint8Array) => void) => Unpacker): (input: Uint8Array) => Uint8Array {
  return (input) => {
    const output = new ByteBuffer(input.length * 4);
    const unpacker = start((bytes) => {
      checkBlockSize(output.size + bytes.length);
      output.appendBytes(bytes);
    });
    for (let at = 0; at < input.length; at += STEP)
      unpacker.push(input.subarray(at, at + STEP), at + STEP >= input.length);
    return output.view();
  };
}

export const gunzip = inSteps((take) => new Gunzip(take));
export const inflate = inSteps((take) => new Inflate(take));
export const unzstd = inSteps((take) => new Decompress(take));

export function unsnappy(input: Uint8Array): Uint8Array {
  let size = 0;
  for (let at = 0; at < 5; at++) {
    size += (input[at] & 127) * 128 ** at;
    if (input[at] < 128) break;
  }
  const output = new Uint8Array(checkBlockSize(size));
  snappyUncompress(input, output);
  return output;
}

const MIN_MATCH = 4;
/** LZ4 wants a block to end in plain bytes. */
const PLAIN_END = 12;

/** One block of LZ4. */
export function lz4(input: Uint8Array): Uint8Array {
  const output = new ByteBuffer(input.length + 16);
  const view = new DataView(input.buffer, input.byteOffset, input.length);
  const lastSeen = new Int32Array(4096).fill(-1);
  const appendLength = (length: number): void => {
    for (let rest = length - 15; rest >= 0; rest -= 255) output.appendByte(Math.min(rest, 255));
  };
  let plain = 0;
  const appendPlain = (end: number, matched: number): void => {
    output.appendByte((Math.min(end - plain, 15) << 4) | Math.min(matched, 15));
    appendLength(end - plain);
    output.appendBytes(input, plain, end);
  };
  for (let at = 0; at < input.length - PLAIN_END; at++) {
    const slot = Math.imul(view.getInt32(at), 0x9e3779b1) >>> 20;
    const from = lastSeen[slot];
    lastSeen[slot] = at;
    if (from < 0 || at - from > 0xffff || view.getInt32(from) !== view.getInt32(at)) continue;
    let length = MIN_MATCH;
    while (at + length < input.length - PLAIN_END && input[from + length] === input[at + length]) length++;
    appendPlain(at, length - MIN_MATCH);
    output.appendByte((at - from) & 255);
    output.appendByte((at - from) >> 8);
    appendLength(length - MIN_MATCH);
    plain = at + length;
    at = plain - 1;
  }
  appendPlain(input.length, 0);
  return output.view();
}
