// Between a String value and a Binary one, in a field's encoding.
import { UserError } from './errors';
import { decodeUtf8, encodeUtf8 } from './utf8';

export interface Charset {
  decode(bytes: Uint8Array): string;
  /** A character that the encoding lacks becomes `?`. */
  encode(text: string): Uint8Array;
}

const QUESTION_MARK = 0x3f;
const UNKNOWN = '\ufffd';

function tableCharset(decode: Charset['decode'], maxBytes: 1 | 2): Charset {
  let table: Map<string, number[]> | undefined;
  // The platform only decodes, so encoding is by a table of all that decodes to one character.
  const buildTable = (): Map<string, number[]> => {
    const built = new Map<string, number[]>();
    for (let code = 256 ** maxBytes - 1; code >= 0; code--) {
      const bytes = code < 256 ? [code] : [code >> 8, code & 0xff];
      const character = decode(Uint8Array.from(bytes));
      if (character.length === 1 && character !== UNKNOWN) built.set(character, bytes);
    }
    return built;
  };
  return {
    decode,
    encode: (text) =>
      Uint8Array.from(
        [...text].flatMap((character) => (table ??= buildTable()).get(character) ?? QUESTION_MARK),
      ),
  };
}

function lowCodesCharset(limit: number): Charset {
  return tableCharset(
    (bytes) => Array.from(bytes, (byte) => (byte < limit ? String.fromCharCode(byte) : UNKNOWN)).join(''),
    1,
  );
}

function utf16Charset(order: string): Charset {
  return {
    decode(bytes) {
      const little = order === 'le' || (order === '' && bytes[0] === 0xff && bytes[1] === 0xfe);
      return new TextDecoder(little ? 'utf-16le' : 'utf-16be', { ignoreBOM: order !== '' }).decode(bytes);
    },
    encode(text) {
      const marked = order === '' && text !== '' ? `\ufeff${text}` : text;
      const view = new DataView(new ArrayBuffer(2 * marked.length));
      for (let at = 0; at < marked.length; at++)
        view.setUint16(2 * at, marked.charCodeAt(at), order === 'le');
      return new Uint8Array(view.buffer);
    },
  };
}

export function charsetOf(encoding = ''): Charset {
  const name = encoding.toLowerCase();
  if (/^(utf-?8)?$/.test(name)) return { decode: (bytes) => decodeUtf8(bytes), encode: encodeUtf8 };
  // The platform would take these two as windows-1252.
  if (/^(iso[-_]?8859[-_]1|latin1)$/.test(name)) return lowCodesCharset(256);
  if (/^(us-)?ascii$/.test(name)) return lowCodesCharset(128);
  if (/^utf-?16(le|be)?$/.test(name)) return utf16Charset(name.replace(/utf-?16/, ''));
  try {
    const decoder = new TextDecoder(name);
    const multiByte = /^(shift_jis|euc-|gb|big5)/.test(decoder.encoding);
    // Streaming avoids a shortcut in Node 20 that reads windows-1252 as ISO-8859-1.
    return tableCharset(
      (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode(),
      multiByte ? 2 : 1,
    );
  } catch {
    throw new UserError(`The encoding '${encoding}' is not supported for Binary values.`);
  }
}
