// Hop's "Encrypted " passwords. This only hides one from a glance: anyone with the file can read it.
import { UserError } from '$lib/data/errors';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';

const PREFIX = 'Encrypted ';
const SEED = 933910847463829827159347601486730416058n;

/** One that holds a variable stays as it is, so that the variable can be replaced. */
export function obscurePassword(password: string): string {
  if (/\$\{.*\}|%%.*%%|#\{.*\}/.test(password)) return password;
  if (password === '') return PREFIX;
  const bytes = encodeUtf8(password);
  const unsigned = bytes.reduce((number, byte) => (number << 8n) | BigInt(byte), 0n);
  return PREFIX + (BigInt.asIntN(bytes.length * 8, unsigned) ^ SEED).toString(16);
}

export function revealPassword(stored: string): string {
  if (!stored.startsWith(PREFIX)) return stored;
  const [, sign, digits] = /^(-?)([\da-f]+)$/i.exec(stored.slice(PREFIX.length)) ?? [];
  if (!digits) return '';
  const number = (sign ? -BigInt(`0x${digits}`) : BigInt(`0x${digits}`)) ^ SEED;
  let length = 1;
  while (BigInt.asIntN(length * 8, number) !== number) length++;
  return decodeUtf8(
    Uint8Array.from({ length }, (_, index) =>
      Number(BigInt.asUintN(8, number >> BigInt(8 * (length - 1 - index)))),
    ),
  );
}

/** For a run, which must not send a password that it cannot read as if that were the password. */
export function usablePassword(stored: string): string {
  const cipher = /^(AES2?) [\w+/]{16,}={0,2}$/.exec(stored)?.[1];
  if (cipher) throw new UserError(`${cipher} passwords are not supported. Give the password in a variable.`);
  return revealPassword(stored);
}
