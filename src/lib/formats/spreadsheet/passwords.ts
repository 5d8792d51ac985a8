// What the ciphers of xlsx and xls files share. Microsoft's [MS-OFFCRYPTO] describes them.
import { UserError } from '$lib/data/errors';

/** Excel encrypts with this a workbook that is only protected from changes. */
const DEFAULT_PASSWORD = 'VelvetSweatshop';

/** `attempt` takes a password as UTF-16, and gives nothing if it is the wrong one. */
export function unlock<T>(password: string, attempt: (secret: Uint8Array) => T | undefined): T {
  for (const text of password ? [password, DEFAULT_PASSWORD] : [DEFAULT_PASSWORD]) {
    const units = Uint16Array.from(text.split(''), (unit) => unit.charCodeAt(0));
    const opened = attempt(new Uint8Array(units.buffer));
    if (opened) return opened;
  }
  throw new UserError(
    password ? 'the password is wrong' : 'it is protected by a password, and none is given',
  );
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function word(number: number): Uint8Array {
  return new Uint8Array(Uint32Array.of(number).buffer);
}

export function startsWith(bytes: Uint8Array, start: ArrayLike<number>): boolean {
  return Array.from(start).every((byte, at) => bytes[at] === byte);
}

/** The binary header of the ciphers that Windows' CryptoAPI gave. It starts at the version. */
export function cryptoApiHeader(
  info: Uint8Array,
): Record<'salt' | 'verifier' | 'verifierHash', Uint8Array> & { keyBytes: number } {
  const view = viewOf(info);
  const salt = 16 + view.getUint32(8, true);
  return {
    keyBytes: (view.getUint32(28, true) || 40) / 8,
    salt: info.subarray(salt, salt + 16),
    verifier: info.subarray(salt + 16, salt + 32),
    verifierHash: info.subarray(salt + 36),
  };
}
