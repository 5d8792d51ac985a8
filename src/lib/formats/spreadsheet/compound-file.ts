// The container of xls files and of protected xlsx files, read so that a loop in a damaged one ends.
import { UserError } from '$lib/data/errors';
import { viewOf } from './passwords';

const LAST_SECTOR = 0xffff_fffa;
const ENTRY_BYTES = 128;
const STREAM = 2;
const SMALL_SECTOR = 64;
const SMALL_STREAM = 4096;

function damaged(): never {
  throw new UserError('it is damaged or cut short');
}

function wordsOf(bytes: Uint8Array): Uint32Array {
  return new Uint32Array(bytes.slice().buffer, 0, bytes.length >> 2);
}

function joined(area: Uint8Array, size: number, sectors: readonly number[]): Uint8Array {
  if (sectors.length * size > area.length + size) damaged();
  const bytes = new Uint8Array(sectors.length * size);
  sectors.forEach((sector, index) => {
    if (sector * size >= area.length) damaged();
    bytes.set(area.subarray(sector * size, (sector + 1) * size), index * size);
  });
  return bytes;
}

function chain(table: Uint32Array, first: number): number[] {
  const sectors: number[] = [];
  for (let sector = first; sector <= LAST_SECTOR; sector = table[sector] ?? damaged())
    if (sectors.push(sector) > table.length) damaged();
  return sectors;
}

/** Gives the streams at the top of the file, by their name in lower case. */
export function compoundFile(file: Uint8Array): (name: string) => Uint8Array | undefined {
  const header = wordsOf(file.subarray(0, 512));
  if (header.length < 128 || (file[30] !== 9 && file[30] !== 12)) damaged();
  const size = 1 << file[30];
  const area = file.subarray(size);
  const tableSectors = [...header.subarray(19)];
  for (let next = header[17]; next <= LAST_SECTOR && tableSectors.length < header[11];) {
    if (tableSectors.length * size > file.length) damaged();
    tableSectors.push(...wordsOf(joined(area, size, [next])));
    next = tableSectors.pop()!;
  }
  const table = wordsOf(joined(area, size, tableSectors.slice(0, header[11])));
  const read = (first: number): Uint8Array => joined(area, size, chain(table, first));
  const directory = read(header[12]);
  const view = viewOf(directory);
  const field = (entry: number, at: number): number => view.getUint32(entry * ENTRY_BYTES + at, true);
  // Siblings hang off each other. Children are not followed: an embedded workbook has the same names.
  const entries = new Set([field(0, 76)]);
  const byName = new Map<string, number>();
  for (const entry of entries) {
    if (entry > LAST_SECTOR) continue;
    entries.add(field(entry, 68)).add(field(entry, 72));
    const start = entry * ENTRY_BYTES;
    const [name] = new TextDecoder('utf-16le').decode(directory.subarray(start, start + 64)).split('\0');
    if (directory[start + 66] === STREAM) byName.set(name.toLowerCase(), entry);
  }
  return (name) => {
    const entry = byName.get(name);
    if (entry === undefined) return undefined;
    const [first, length] = [field(entry, 116), field(entry, 120)];
    const bytes =
      length >= SMALL_STREAM
        ? read(first)
        : joined(read(field(0, 116)), SMALL_SECTOR, chain(wordsOf(read(header[15])), first));
    return bytes.length < length ? damaged() : bytes.subarray(0, length);
  };
}
