// From UTF-8 to the encoding of a file that is being written.
import { charsetOf } from '$lib/data/binary-text';
import { ByteBuffer } from '$lib/data/byte-buffer';
import { BytesBuilder } from '$lib/data/bytes-builder';
import type { BytesColumn } from '$lib/data/column';
import { encodeUtf8 } from '$lib/data/utf8';
import { UNASSIGNED, type Encoding } from './encodings';
import { characterBytes, codePointAt, skipAscii } from './utf8-bytes';

const QUESTION_MARK = 0x3f;

/** Appends a character. Returns false, and appends nothing, if the encoding lacks it. */
type PutCharacter = (code: number, out: ByteBuffer) => boolean;

export class Encoder {
  private readonly put: PutCharacter | undefined;

  constructor(readonly encoding: Encoding) {
    this.put = putterFor(encoding);
  }

  /** What a new file starts with. */
  get mark(): Uint8Array {
    return this.text(this.encoding.kind === 'wide' && this.encoding.marked ? '\ufeff' : '');
  }

  text(text: string): Uint8Array {
    const bytes = encodeUtf8(text);
    if (!this.put) return bytes;
    const out = new ByteBuffer(bytes.length);
    this.append(bytes, 0, bytes.length, out);
    return out.view();
  }

  /** A character that the encoding lacks becomes `?`, and `onLacking` hears of its row. */
  column(column: BytesColumn, onLacking: (row: number) => void): BytesColumn {
    const { values, offsets, length } = column;
    if (!this.put) return column;
    const end = offsets[length];
    if (this.encoding.kind !== 'wide' && skipAscii(values, offsets[0], end) === end) return column;
    const out = new BytesBuilder(length, end - offsets[0]);
    for (let row = 0; row < length; row++) {
      if (!this.append(values, offsets[row], offsets[row + 1], out)) onLacking(row);
      out.endRow();
    }
    return { ...out.finish(), validity: column.validity };
  }

  private append(bytes: Uint8Array, start: number, end: number, out: ByteBuffer): boolean {
    const put = this.put!;
    const keepsAscii = this.encoding.kind !== 'wide';
    let complete = true;
    for (let at = start; at < end; at += characterBytes(bytes[at])) {
      if (keepsAscii) {
        const to = out.reserve(end - at);
        let { size } = out;
        while (at < end && bytes[at] < 0x80) to[size++] = bytes[at++];
        out.size = size;
        if (at === end) break;
      }
      if (put(codePointAt(bytes, at), out)) continue;
      put(QUESTION_MARK, out);
      complete = false;
    }
    return complete;
  }
}

function putterFor(encoding: Encoding): PutCharacter | undefined {
  switch (encoding.kind) {
    case 'utf-8':
      return undefined;
    case 'wide':
      return widePutter(encoding.unitBytes, encoding.littleEndian);
    case 'single-byte':
      return lookUpPutter((character) => {
        const byte = character === UNASSIGNED ? -1 : encoding.characters.indexOf(character);
        return Uint8Array.of(byte < 0 ? QUESTION_MARK : byte);
      });
    case 'multi-byte':
      return lookUpPutter(charsetOf(encoding.label).encode);
  }
}

function lookUpPutter(encode: (character: string) => Uint8Array): PutCharacter {
  const known = new Map<number, Uint8Array>();
  return (code, out) => {
    if (code < 0x80) {
      out.appendByte(code);
      return true;
    }
    let bytes = known.get(code);
    if (!bytes) known.set(code, (bytes = encode(String.fromCodePoint(code))));
    if (bytes[0] === QUESTION_MARK) return false;
    out.appendBytes(bytes);
    return true;
  };
}

function widePutter(unitBytes: number, littleEndian: boolean): PutCharacter {
  const putUnit = (unit: number, out: ByteBuffer): void => {
    const to = out.reserve(unitBytes);
    for (let byte = 0; byte < unitBytes; byte++) {
      to[out.size++] = unit >> (8 * (littleEndian ? byte : unitBytes - 1 - byte));
    }
  };
  return (code, out) => {
    if (unitBytes === 2 && code > 0xffff) {
      putUnit(0xd800 + ((code - 0x10000) >> 10), out);
      putUnit(0xdc00 + (code & 0x3ff), out);
    } else {
      putUnit(code, out);
    }
    return true;
  };
}
