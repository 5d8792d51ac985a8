import { UserError } from '$lib/data/errors';
import { gunzipSync, gzipSync } from 'fflate';

const ARGUMENTS_AT_ONCE = 8192;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += ARGUMENTS_AT_ONCE)
    text += String.fromCharCode(...bytes.subarray(at, at + ARGUMENTS_AT_ONCE));
  return btoa(text);
}

export function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Hop's form for logs, metadata and binary values: gzip, then base64. */
export interface Packer {
  pack(bytes: Uint8Array): string;
  unpack(packed: string): Uint8Array;
}

export const portablePacker: Packer = {
  pack: (bytes) => toBase64(gzipSync(bytes, { mtime: 0 })),
  unpack(packed) {
    try {
      return packed.trim() ? gunzipSync(fromBase64(packed)) : new Uint8Array();
    } catch {
      throw new UserError('It holds text that is not gzip in base64.');
    }
  },
};
