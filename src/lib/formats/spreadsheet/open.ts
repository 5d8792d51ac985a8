// Opens a workbook by what is in the file, whatever its name says.
import { UserError } from '$lib/data/errors';
import type { FileWorker } from '$lib/engine/file-walk';
import type { ReadableFile } from '$lib/engine/host';
import { bytesReader } from '$lib/engine/whole-files';
import { bytesAt, reading, readingEach } from '../reading';
import type { Workbook } from './cells';
import { compoundFile } from './compound-file';
import { MAX_HELD_BYTES, Package } from './package';
import { startsWith } from './passwords';

const ZIP = [0x50, 0x4b];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

/** A zip archive of parts, or the records of an xls file. */
export async function unwrap(
  worker: FileWorker,
  file: ReadableFile,
  password: string,
): Promise<Package | Uint8Array> {
  const head = await bytesAt(file, 0, 512);
  if (startsWith(head, ZIP)) {
    const { archiveEntries } = await import('../zip/archive');
    return new Package(await archiveEntries(worker, file, 'the file'), file.size);
  }
  const isCompound = startsWith(head, COMPOUND_FILE);
  const isBareRecords = head[0] === 9 && [0, 2, 4, 8].includes(head[1]) && head[3] === 0;
  if (!isCompound && !isBareRecords) throw new UserError(whatItIs(head));
  if (file.size > MAX_HELD_BYTES) throw new UserError('an xls or protected file is limited to 500 MB');
  const bytes = await bytesAt(file, 0, file.size);
  if (!isCompound) return bytes;
  const stream = compoundFile(bytes);
  const [info, encrypted] = [stream('encryptioninfo'), stream('encryptedpackage')];
  if (info && encrypted) {
    const { decryptXlsx } = await import('./xlsx-password');
    return unwrap(worker, bytesReader(decryptXlsx(info, encrypted, password)), '');
  }
  const records = stream('workbook') ?? stream('book');
  if (!records) throw new UserError('it is an Office file, but not a workbook');
  (await import('./xls-password')).decryptXls(records, password);
  return records;
}

function whatItIs(head: Uint8Array): string {
  if (head.length === 0) return 'it is empty';
  if (/^\s*</.test(new TextDecoder().decode(head)))
    return 'it is HTML or XML, whatever its name says. Open it in a spreadsheet and save it as xlsx';
  return 'it is not an xlsx, xls or ods file. If it is text, use CSV file input';
}

/** The workbook is of use only within `use`. A password that the file does not need is passed over. */
export async function withWorkbook<T>(
  worker: FileWorker,
  path: string,
  password: string,
  use: (workbook: Workbook) => Promise<T>,
): Promise<T> {
  const file = await worker.files.openRead(path);
  try {
    const workbook = await reading(path, async () => {
      const content = await unwrap(worker, file, password);
      if (content instanceof Uint8Array) return (await import('./xls-reader')).openXls(content);
      if (content.has('content.xml')) return (await import('./ods-reader')).openOds(content);
      return (await import('./xlsx-reader')).openXlsx(content);
    });
    return await use({ ...workbook, rows: (sheet) => readingEach(path, () => workbook.rows(sheet)) });
  } finally {
    await file.close();
  }
}
