// A protected xlsx file is its zip archive, encrypted with AES.
import { UserError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';
import { cbc, ecb } from '@noble/ciphers/aes';
import { sha1 } from '@noble/hashes/legacy';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2';
import { concatBytes, hexToBytes } from '@noble/hashes/utils';
import { cryptoApiHeader, startsWith, unlock, viewOf, word } from './passwords';

type Hash = (bytes: Uint8Array) => Uint8Array;

const HASHES: Readonly<Record<string, Hash>> = { SHA1: sha1, SHA256: sha256, SHA384: sha384, SHA512: sha512 };
const MAX_SPINS = 1_000_000;
const SEGMENT = 4096;
const unpadded = { disablePadding: true };

export function decryptXlsx(info: Uint8Array, encrypted: Uint8Array, password: string): Uint8Array {
  const size = Number(viewOf(encrypted).getBigUint64(0, true));
  const blocks = encrypted.slice(8, 8 + Math.ceil(size / 16) * 16);
  const isAgile = info[0] === 4 && info[2] === 4;
  const plain = isAgile ? agile(decodeUtf8(info, 8), blocks, password) : standard(info, blocks, password);
  return plain.subarray(0, size);
}

function stretched(hash: Hash, salt: Uint8Array, secret: Uint8Array, spins: number): Uint8Array {
  let digest = hash(concatBytes(salt, secret));
  const input = new Uint8Array(4 + digest.length);
  const counter = viewOf(input);
  for (let spin = 0; spin < spins; spin++) {
    counter.setUint32(0, spin, true);
    input.set(digest, 4);
    digest = hash(input);
  }
  return digest;
}

function fitted(bytes: Uint8Array, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, at) => bytes[at] ?? 0x36);
}

/** Excel 2007's. */
function standard(info: Uint8Array, blocks: Uint8Array, password: string): Uint8Array {
  const { salt, keyBytes, verifier, verifierHash } = cryptoApiHeader(info);
  return unlock(password, (secret) => {
    const digest = sha1(concatBytes(stretched(sha1, salt, secret, 50_000), word(0)));
    const halves = [0x36, 0x5c].map((pad) =>
      sha1(new Uint8Array(64).map((_, at) => pad ^ (digest[at] ?? 0))),
    );
    const key = concatBytes(...halves).slice(0, keyBytes);
    const decrypt = (bytes: Uint8Array): Uint8Array => ecb(key, unpadded).decrypt(bytes.slice());
    return startsWith(decrypt(verifierHash.subarray(0, 32)), sha1(decrypt(verifier)))
      ? decrypt(blocks)
      : undefined;
  });
}

function describedBy(xml: string, element: string) {
  const [tag = ''] = new RegExp(`<(\\w+:)?${element}\\s[^>]*`).exec(xml) ?? [];
  const text = (name: string): string => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1] ?? '';
  const bytes = (name: string): Uint8Array => Uint8Array.from(atob(text(name)), (one) => one.charCodeAt(0));
  const hash = HASHES[text('hashAlgorithm').replace('-', '')];
  const [spins, keyBytes] = [Number(text('spinCount')), Math.min(Number(text('keyBits')) / 8, 64)];
  if (!hash || text('cipherAlgorithm') + text('cipherChaining') !== 'AESChainingModeCBC' || spins > MAX_SPINS)
    throw new UserError('it is encrypted in a way that Excel does not use by default');
  return { bytes, hash, spins, keyBytes, salt: bytes('saltValue') };
}

/** From Excel 2010. */
function agile(xml: string, blocks: Uint8Array, password: string): Uint8Array {
  const { bytes, hash, spins, keyBytes, salt } = describedBy(xml, 'encryptedKey');
  const data = describedBy(xml, 'keyData');
  const key = unlock(password, (secret) => {
    const digest = stretched(hash, salt, secret, spins);
    const decrypt = (name: string, block: string): Uint8Array => {
      const own = fitted(hash(concatBytes(digest, hexToBytes(block))), keyBytes);
      return cbc(own, fitted(salt, 16), unpadded).decrypt(bytes(name));
    };
    const verifier = decrypt('encryptedVerifierHashInput', 'fea7d2763b4b9e79').subarray(0, salt.length);
    if (!startsWith(decrypt('encryptedVerifierHashValue', 'd7aa0f6d3061344e'), hash(verifier))) return;
    return decrypt('encryptedKeyValue', '146e0be7abacd0d6').slice(0, data.keyBytes);
  });
  for (let start = 0; start < blocks.length; start += SEGMENT) {
    const vector = fitted(data.hash(concatBytes(data.salt, word(start / SEGMENT))), 16);
    blocks.set(cbc(key, vector, unpadded).decrypt(blocks.subarray(start, start + SEGMENT)), start);
  }
  return blocks;
}
