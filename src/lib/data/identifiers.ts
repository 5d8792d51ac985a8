// UUIDs and internet addresses, which are held as their canonical text.
import { excerpt, ValueError } from './errors';

const UUID_GROUP_WIDTHS = [8, 4, 4, 4, 12];

export function canonicalUuid(text: string): string {
  const groups = text.toLowerCase().split('-');
  const fits = (group: string, index: number): boolean =>
    /^[0-9a-f]+$/.test(group) && group.length <= UUID_GROUP_WIDTHS[index];
  if (groups.length !== 5 || !groups.every(fits)) throw new ValueError(`'${excerpt(text)}' is not a UUID`);
  return groups.map((group, index) => group.padStart(UUID_GROUP_WIDTHS[index], '0')).join('-');
}

function joinGroups(groups: readonly number[], bits: bigint): bigint {
  return groups.reduce((number, group) => (number << bits) | BigInt(group), 0n);
}

function readIpv4(text: string): bigint | null {
  const bytes = /^\d{1,3}(\.\d{1,3}){3}$/.test(text) ? text.split('.').map(Number) : null;
  return bytes?.every((byte) => byte < 256) ? joinGroups(bytes, 8n) : null;
}

function readIpv6(text: string): bigint | null {
  const url = `http://[${text.replace(/^\[(.*)\]$/, '$1')}]`;
  if (!/^\[?[0-9a-f:.]+\]?$/i.test(text) || !URL.canParse(url)) return null;
  const [head, tail = []] = new URL(url).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => (half === '' ? [] : half.split(':').map((group) => parseInt(group, 16))));
  return joinGroups([...head, ...Array<number>(8 - head.length - tail.length).fill(0), ...tail], 16n);
}

export function addressNumber(text: string): bigint {
  const number = readIpv4(text) ?? readIpv6(text);
  if (number === null) {
    throw new ValueError(`'${excerpt(text)}' is not an IPv4 or IPv6 address. Host names are not looked up.`);
  }
  return number;
}

export function addressText(number: bigint, version: 4 | 6): string {
  const groups = (count: number, bits: number): bigint[] =>
    Array.from({ length: count }, (_, index) =>
      BigInt.asUintN(bits, number >> BigInt(bits * (count - 1 - index))),
    );
  if (version === 4) return groups(4, 8).join('.');
  return groups(8, 16)
    .map((group) => group.toString(16))
    .join(':');
}

export function canonicalAddress(text: string): string {
  const number = addressNumber(text);
  const wrapsIpv4 = number >> 32n === 0xffffn;
  return addressText(number, text.includes(':') && !wrapsIpv4 ? 6 : 4);
}
