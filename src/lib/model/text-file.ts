// Documents as bytes: a file is saved in the encoding that it came in.
import { UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';

export interface TextFile {
  /** A byte-order mark stays, as its first character. */
  readonly text: string;
  readonly encoding: string;
}

export function decodeTextFile(bytes: Uint8Array): TextFile {
  const label = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? 'utf-8';
  const decoder = decoderFor(label);
  try {
    return { text: decodeWhole(decoder, bytes), encoding: decoder.encoding };
  } catch {
    const text = new TextDecoder(label).decode(bytes);
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new UserError(`Line ${line} is not valid ${label.toUpperCase()} text. Save the file as UTF-8.`);
  }
}

// Streaming avoids a shortcut in Node 20 that reads windows-1252 as ISO 8859-1.
function decodeWhole(decoder: TextDecoder, bytes: Uint8Array): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true, ignoreBOM: true });
  } catch {
    throw new UserError(`The encoding '${label}' is not known. Save the file as UTF-8.`);
  }
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']/.exec(head)?.[1];
  // What can be read a byte at a time is not UTF-16, whatever it says.
  return declared && !/^utf-?16/i.test(declared) ? declared : undefined;
}

export function encodeTextFile({ text, encoding }: TextFile): Uint8Array {
  if (encoding === 'utf-8') return encodeUtf8(text);
  return encoding.startsWith('utf-16')
    ? encodeUtf16(text, encoding === 'utf-16le')
    : encodeLegacy(text, encoding);
}

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++)
    view.setUint16(index * 2, text.charCodeAt(index), littleEndian);
  return new Uint8Array(view.buffer);
}

// Only XML declares a legacy encoding, so a character with no single byte can become a reference.
function encodeLegacy(text: string, encoding: string): Uint8Array {
  const byteOf = new Map<string, number>();
  for (let byte = 0x80; byte <= 0xff; byte++)
    byteOf.set(decodeWhole(new TextDecoder(encoding), Uint8Array.of(byte)), byte);
  byteOf.delete('\ufffd');
  const encodable = text.replace(/\P{ASCII}/gu, (character) =>
    byteOf.has(character) ? character : `&#${character.codePointAt(0)};`,
  );
  return Uint8Array.from(encodable, (character) => byteOf.get(character) ?? character.charCodeAt(0));
}
