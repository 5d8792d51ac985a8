// A protected xls file has the body of nearly every record encrypted with RC4.
import { UserError } from '$lib/data/errors';
import { md5, sha1 } from '@noble/hashes/legacy';
import { concatBytes } from '@noble/hashes/utils';
import { cryptoApiHeader, startsWith, unlock, viewOf, word } from './passwords';

const FILE_PASS = 0x2f;
const BOUND_SHEET = 0x85;
/** A record that readers pass over. */
const EXCEL_9_FILE = 0x1c0;
const NEVER_ENCRYPTED = new Set([0x809, FILE_PASS, 0x194, 0x195, 0xe1, 0x196, 0x138]);
const BLOCK = 1024;

type KeyOfBlock = (block: number) => Uint8Array;

function* recordsOf(stream: Uint8Array): Generator<{ id: number; start: number; end: number }> {
  const view = viewOf(stream);
  for (let start = 4, end; start <= stream.length; start = end + 4) {
    end = start + view.getUint16(start - 2, true);
    yield { id: view.getUint16(start - 4, true), start, end: Math.min(end, stream.length) };
  }
}

/** Changes `stream`, if it is encrypted. */
export function decryptXls(stream: Uint8Array, password: string): void {
  const [first, second, third] = recordsOf(stream);
  const header = [first, second, third].find((record) => record?.id === FILE_PASS);
  if (!header) return;
  if (stream[header.start] !== 1 || header.end - header.start < 54)
    throw new UserError("it has Excel 95's kind of password, which cannot be opened. Save it as xlsx");
  const keyOf = keysFor(stream.subarray(header.start + 2, header.end), password);
  const pad = new Uint8Array(stream.length + BLOCK);
  for (let start = 0; start < stream.length; start += BLOCK) pad.set(rc4(keyOf(start / BLOCK), BLOCK), start);
  for (const { id, start, end } of recordsOf(stream)) {
    if (NEVER_ENCRYPTED.has(id)) continue;
    for (let at = id === BOUND_SHEET ? start + 4 : start; at < end; at++) stream[at] ^= pad[at];
  }
  viewOf(stream).setUint16(header.start - 4, EXCEL_9_FILE, true);
}

function keysFor(info: Uint8Array, password: string): KeyOfBlock {
  const isCryptoApi = info[0] > 1;
  const { salt, keyBytes, verifier, verifierHash } = isCryptoApi
    ? cryptoApiHeader(info)
    : {
        salt: info.subarray(4, 20),
        keyBytes: 16,
        verifier: info.subarray(20, 36),
        verifierHash: info.subarray(36),
      };
  const hash = isCryptoApi ? sha1 : md5;
  return unlock(password, (secret) => {
    const base = isCryptoApi
      ? sha1(concatBytes(salt, secret))
      : md5(concatBytes(...Array(16).fill(concatBytes(md5(secret).subarray(0, 5), salt)))).subarray(0, 5);
    const keyOf: KeyOfBlock = (block) => {
      const key = hash(concatBytes(base, word(block))).subarray(0, keyBytes);
      return keyBytes === 5 ? concatBytes(key, new Uint8Array(11)) : key;
    };
    const pad = rc4(keyOf(0), 36);
    const plain = concatBytes(verifier, verifierHash).map((byte, at) => byte ^ pad[at]);
    return startsWith(plain.subarray(16), hash(plain.subarray(0, 16))) ? keyOf : undefined;
  });
}

/** The key stream. */
function rc4(key: Uint8Array, length: number): Uint8Array {
  const state = new Uint8Array(256).map((_, at) => at);
  let other = 0;
  const swap = (at: number, step: number): number => {
    const held = state[at];
    other = (other + held + step) & 255;
    state[at] = state[other];
    state[other] = held;
    return state[(state[at] + held) & 255];
  };
  for (let at = 0; at < 256; at++) swap(at, key[at % key.length]);
  other = 0;
  return new Uint8Array(length).map((_, at) => swap((at + 1) & 255, 0));
}
