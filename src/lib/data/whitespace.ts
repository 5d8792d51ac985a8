import type { Trim } from './field';

/** Java's white space, which leaves out the no-break spaces. */
export function isWhitespace(code: number): boolean {
  if (code <= 0x20) return code >= 0x1c || (code >= 0x09 && code <= 0x0d);
  if (code < 0x1680) return false;
  if (code >= 0x2000 && code <= 0x200a) return code !== 0x2007;
  return code === 0x1680 || code === 0x2028 || code === 0x2029 || code === 0x205f || code === 0x3000;
}

export function trimsLeft(trim: Trim | undefined): boolean {
  return trim === 'left' || trim === 'both';
}

export function trimsRight(trim: Trim | undefined): boolean {
  return trim === 'right' || trim === 'both';
}

export function trimText(text: string, trim: Trim | undefined): string {
  let start = 0;
  let end = text.length;
  if (trimsLeft(trim)) while (start < end && isWhitespace(text.charCodeAt(start))) start++;
  if (trimsRight(trim)) while (end > start && isWhitespace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

// White space beyond ASCII always takes three bytes.
function isWideSpace(bytes: Uint8Array, at: number): boolean {
  const lead = bytes[at];
  if (lead < 0xe1 || lead > 0xe3) return false;
  return isWhitespace(((lead & 0x0f) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f));
}

/** Where a range of UTF-8 starts once its leading white space is gone. */
export function trimmedStart(bytes: Uint8Array, start: number, end: number): number {
  while (start < end) {
    const byte = bytes[start];
    if (byte <= 0x20 && isWhitespace(byte)) start++;
    else if (byte > 0x7f && start + 3 <= end && isWideSpace(bytes, start)) start += 3;
    else break;
  }
  return start;
}

export function trimmedEnd(bytes: Uint8Array, start: number, end: number): number {
  while (end > start) {
    const byte = bytes[end - 1];
    if (byte <= 0x20 && isWhitespace(byte)) end--;
    else if (byte > 0x7f && end - 3 >= start && isWideSpace(bytes, end - 3)) end -= 3;
    else break;
  }
  return end;
}
