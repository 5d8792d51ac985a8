// From any encoding to UTF-8, a piece at a time.
import type { ByteBuffer } from '$lib/data/byte-buffer';
import { ByteView } from '$lib/data/cell-copy';
import { MAX_BYTES_PER_CHAR } from '$lib/data/utf8';
import { UNASSIGNED, type Encoding } from './encodings';
import { copyAscii, putCodePoint } from './utf8-bytes';

/** Stands for what the source encoding forbids. No UTF-8 has it, so one later check finds faults of all kinds. */
const INVALID = 0xff;

/** Appends a piece to `out`. A character may be split between pieces, and an empty piece is the end. */
export type Decoder = (piece: Uint8Array, out: ByteBuffer) => void;

export function decoderFor(encoding: Encoding): Decoder {
  switch (encoding.kind) {
    case 'utf-8':
      return (piece, out) => out.appendBytes(piece);
    case 'single-byte':
      return tableDecoder(encoding.characters);
    case 'wide':
      return wideDecoder(encoding.unitBytes, encoding.littleEndian);
    case 'multi-byte':
      return platformDecoder(encoding.label);
  }
}

function tableDecoder(characters: string): Decoder {
  const codes = Int32Array.from(characters, (one) => (one === UNASSIGNED ? -1 : one.charCodeAt(0)));
  return (piece, out) => {
    const to = out.reserve(piece.length * MAX_BYTES_PER_CHAR);
    const [source, target] = [new ByteView(piece), new ByteView(to)];
    let at = out.size;
    for (let index = 0; index < piece.length; index++) {
      const copied = copyAscii(source, index, piece.length, target, at);
      at += copied;
      index += copied;
      if (index === piece.length) break;
      const code = codes[piece[index]];
      if (code < 0) to[at++] = INVALID;
      else at = putCodePoint(code, to, at);
    }
    out.size = at;
  };
}

function wideDecoder(unitBytes: number, littleEndian: boolean): Decoder {
  let leftOver = new Uint8Array();
  let highSurrogate = 0;
  return (piece, out) => {
    if (piece.length === 0) {
      if (leftOver.length > 0 || highSurrogate !== 0) out.appendByte(INVALID);
      return;
    }
    const whole = new Uint8Array(leftOver.length + piece.length);
    whole.set(leftOver);
    whole.set(piece, leftOver.length);
    const view = new DataView(whole.buffer);
    const end = whole.length - (whole.length % unitBytes);
    const to = out.reserve(2 * end + 4);
    let at = out.size;
    let high = highSurrogate;
    for (let index = 0; index < end; index += unitBytes) {
      const unit =
        unitBytes === 2 ? view.getUint16(index, littleEndian) : view.getUint32(index, littleEndian);
      const isLow = unit >= 0xdc00 && unit <= 0xdfff;
      if (high !== 0) {
        if (isLow) at = putCodePoint(0x10000 + ((high - 0xd800) << 10) + unit - 0xdc00, to, at);
        else to[at++] = INVALID;
        high = 0;
        if (isLow) continue;
      }
      if (isLow || unit > 0x10ffff) to[at++] = INVALID;
      else if (unit >= 0xd800 && unit < 0xdc00) high = unit;
      else at = putCodePoint(unit, to, at);
    }
    out.size = at;
    highSurrogate = high;
    leftOver = whole.slice(end);
  };
}

function platformDecoder(label: string): Decoder {
  const decoder = new TextDecoder(label);
  return (piece, out) => {
    const parts = decoder.decode(piece, { stream: piece.length > 0 }).split(UNASSIGNED);
    parts.forEach((part, index) => {
      if (index > 0) out.appendByte(INVALID);
      out.appendText(part);
    });
  };
}
