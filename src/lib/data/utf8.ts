const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

// Below this length a loop beats the call into TextDecoder or TextEncoder.
const SHORT_TEXT = 13;

export const MAX_BYTES_PER_CHAR = 3;

export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start < SHORT_TEXT) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Returns the position after the text. `target` needs room for `MAX_BYTES_PER_CHAR` bytes a character. */
export function encodeUtf8Into(text: string, target: Uint8Array, start: number): number {
  if (text.length < 4 * SHORT_TEXT) {
    let index = 0;
    for (let code; index < text.length && (code = text.charCodeAt(index)) < 0x80; index++) {
      target[start + index] = code;
    }
    if (index === text.length) return start + index;
  }
  return start + encoder.encodeInto(text, target.subarray(start)).written;
}

/** Copies a range and returns the position after it. */
export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): number {
  if (end - start > 48) {
    to.set(from.subarray(start, end), at);
    return at + end - start;
  }
  while (start < end) to[at++] = from[start++];
  return at;
}
