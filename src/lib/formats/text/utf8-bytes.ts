import type { ByteView } from '$lib/data/cell-copy';

/** The position of the first byte from `start` that is not ASCII, or `end`. */
export function skipAscii(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at + 8 <= end) {
    const low = bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3];
    if ((low | bytes[at + 4] | bytes[at + 5] | bytes[at + 6] | bytes[at + 7]) > 0x7f) break;
    at += 8;
  }
  while (at < end && bytes[at] < 0x80) at++;
  return at;
}

/** Copies bytes up to the first that is not ASCII, and returns their number. */
export function copyAscii(from: ByteView, start: number, end: number, to: ByteView, at: number): number {
  const source = from.words;
  const target = to.words;
  let count = 0;
  for (const last = end - start - 8; count <= last; count += 8) {
    const low = source.getInt32(start + count, true);
    const high = source.getInt32(start + count + 4, true);
    if ((low | high) & 0x80808080) break;
    target.setInt32(at + count, low, true);
    target.setInt32(at + count + 4, high, true);
  }
  for (; start + count < end && from.bytes[start + count] < 0x80; count++)
    to.bytes[at + count] = from.bytes[start + count];
  return count;
}

/** The bytes of the character that starts with `lead`. */
export function characterBytes(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function isValidUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = skipAscii(bytes, start, end); at < end;) {
    const lead = bytes[at];
    const length = characterBytes(lead);
    if (lead < 0xc2 || lead > 0xf4 || at + length > end) return false;
    // These bounds rule out overlong forms, surrogates and what lies past U+10FFFF.
    const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return false;
    for (let next = 2; next < length; next++) if (!isContinuation(bytes[at + next])) return false;
    at += length;
    if (at < end && bytes[at] < 0x80) at = skipAscii(bytes, at, end);
  }
  return true;
}

/** Writes a character, and returns the position after it. */
export function putCodePoint(code: number, to: Uint8Array, at: number): number {
  if (code < 0x80) {
    to[at] = code;
    return at + 1;
  }
  const trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  to[at++] = (0xff80 >> trailing) | (code >> (6 * trailing));
  for (let shift = 6 * trailing - 6; shift >= 0; shift -= 6) to[at++] = 0x80 | ((code >> shift) & 0x3f);
  return at;
}

/** The character at `at`, in UTF-8 that is valid. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const length = characterBytes(bytes[at]);
  let code = length === 1 ? bytes[at] : bytes[at] & (0x7f >> length);
  for (let next = 1; next < length; next++) code = (code << 6) | (bytes[at + next] & 0x3f);
  return code;
}
