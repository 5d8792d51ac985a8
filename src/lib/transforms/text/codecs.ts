// Hexadecimal, Base64 and URL encoding, as Hop writes and reads them.
import { excerpt, ValueError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';

/** The last `width` hexadecimal digits of each UTF-16 unit. */
export function toHex(text: string, width: number): string {
  return text
    .replace(/[^]/g, (unit) => unit.charCodeAt(0).toString(16).padStart(4, '0').slice(-width))
    .toUpperCase();
}

/** Digits that are missing are zeros at the start. */
export function fromHex(hex: string, width: number): string | null {
  if (hex === '') return null;
  if (/[^\da-f]/i.test(hex)) throw new ValueError(`'${excerpt(hex)}' is not hexadecimal`);
  const padded = hex.padStart(Math.ceil(hex.length / width) * width, '0');
  let text = '';
  for (let at = 0; at < padded.length; at += width)
    text += String.fromCharCode(parseInt(padded.slice(at, at + width), 16));
  return text;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function fromBase64(text: string): Uint8Array {
  const refuse = (): never => {
    throw new ValueError(`'${excerpt(text)}' is not Base64`);
  };
  if (/\s/.test(text)) refuse();
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return refuse();
  }
}

/** As for an HTML form: a space is +. */
export function encodeUrl(text: string): string {
  return new URLSearchParams([['', text]]).toString().slice(1);
}

/** Null if a % is not followed by two hexadecimal digits. */
export function decodeUrl(text: string): string | null {
  if (/%(?![\da-f]{2})/i.test(text)) return null;
  return text
    .replaceAll('+', ' ')
    .replace(/(?:%..)+/g, (run) =>
      decodeUtf8(Uint8Array.from(run.split('%').slice(1), (hex) => parseInt(hex, 16))),
    );
}
