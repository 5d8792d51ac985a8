// The files of SQLite and DuckDB, seen from outside.
import type { Product } from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';

const DAMAGED = 'The database is damaged, or its file is cut short.';

/** After a database's name, those of its journals. */
export const JOURNALS: Partial<Record<Product, readonly string[]>> = {
  sqlite: ['-journal', '-wal'],
  duckdb: ['.wal'],
};

/** DuckDB's three headers lie before this, and its blocks after. */
export const DUCKDB_HEADERS = 12_288;

/** The journal of a program that has the database open, or did not close it. */
export async function liveJournal(
  files: FileSystem,
  product: Product,
  path: string,
): Promise<string | undefined> {
  for (const ending of JOURNALS[product] ?? []) {
    if (!(await files.info(path + ending))) continue;
    // Some modes leave a finished journal behind, empty or with its start wiped.
    const [journal, start] = [await files.openRead(path + ending), new Uint8Array(8)];
    await journal.read(start, 0).finally(() => journal.close());
    if (ending === '-wal' || start.some((byte) => byte !== 0)) return path + ending;
  }
  return undefined;
}

/**
 * What the engines would pass over. SQLite reads the missing end of a page as nulls, and DuckDB opens a CSV or Parquet
 * file as a database in memory, where all that is written is lost.
 */
export async function flawOf(files: FileSystem, product: Product, path: string): Promise<string | undefined> {
  const info = await files.info(path);
  if (!info) return undefined;
  if (product === 'pglite') return info.kind === 'file' ? 'It is a file, and not a folder.' : undefined;
  if (info.kind !== 'file') return 'It is a folder, and not a file.';
  if (info.size === 0) return undefined;
  const [file, head] = [await files.openRead(path), new Uint8Array(DUCKDB_HEADERS)];
  await file.read(head, 0).finally(() => file.close());
  const has = (mark: string, at: number): boolean =>
    [...mark].every((letter, index) => head[at + index] === letter.charCodeAt(0));
  const view = new DataView(head.buffer);
  if (product === 'duckdb') {
    if (!has('DUCK', 8)) return 'It is not a DuckDB database.';
    return isDuckdbCut(view, file.size) ? DAMAGED : undefined;
  }
  // A journal may hold what the file lacks.
  for (const ending of JOURNALS.sqlite!) if ((await files.info(path + ending))?.size) return undefined;
  if (!has('SQLite format 3', 0)) return 'It is not a SQLite database.';
  // SQLite itself notices when whole pages are missing.
  const pageSize = view.getUint16(16) === 1 ? 65_536 : view.getUint16(16);
  const isCut = file.size % pageSize !== 0 && !(file.size > pageSize * (view.getUint32(28) || Infinity));
  return isCut ? DAMAGED : undefined;
}

function isDuckdbCut(head: DataView, size: number): boolean {
  const word = (at: number): number => Number(head.getBigUint64(at, true));
  // Of the two headers that take turns, the later one tells how many blocks there are, and of what size.
  const header = word(4096 + 8) > word(8192 + 8) ? 4096 : 8192;
  const [count, blockSize] = [word(header + 32), word(header + 40) || 262_144];
  return size < DUCKDB_HEADERS + count * blockSize && (size - DUCKDB_HEADERS) % blockSize !== 0;
}

/** Puts the engines' own words for a damaged file after plainer ones. */
export function explainDamage(message: string): string {
  const isDamage = /disk image is malformed|Could not read enough bytes|Corrupt database file/.test(message);
  return isDamage && !message.includes(DAMAGED) ? `${DAMAGED} (${message})` : message;
}
