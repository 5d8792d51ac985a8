// The zip in which Hop exports a flow with those that it calls.
import { messageOf, UserError } from '$lib/data/errors';
import { PACKAGE_FOLDER } from '$lib/remote/messages/submission';
import { Uint8ArrayReader, ZipReader, type Entry } from '@zip.js/zip.js/lib/zip-core-native.js';
import { MB } from '../config';
import { TooLarge } from '../http/route';
import type { RunFolder } from './run-folder';

const MOST_ENTRIES = 10_000;

export async function unpackPackage(zip: Uint8Array, folder: RunFolder, limit: number): Promise<void> {
  try {
    const entries = await new ZipReader(new Uint8ArrayReader(zip), {
      checkSignature: true,
      useWebWorkers: false,
    }).getEntries({ filenameValidation: 'tolerant' });
    if (entries.length > MOST_ENTRIES) throw new TooLarge(`The package has more than ${MOST_ENTRIES} files.`);
    const stray = entries.find(({ filename }) => !isPlainPath(filename));
    if (stray) throw new UserError(`The package's entry '${stray.filename}' would lie outside its folder.`);
    await unpackEntries(entries, folder, limit);
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(`The package is not a whole zip file: ${messageOf(error)}`);
  }
}

export function isPlainPath(name: string): boolean {
  return !/^[/\\]|[:\0]/.test(name) && !name.split(/[/\\]/).includes('..');
}

// The sizes that a zip declares may be lies, so the bytes are counted as they come.
async function unpackEntries(entries: readonly Entry[], folder: RunFolder, limit: number): Promise<void> {
  const tooLarge = new TooLarge(
    `The package unpacks to more than the ${limit / MB} MB that --max-unpacked allows.`,
  );
  if (entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0) > limit) throw tooLarge;
  let total = 0;
  for (const entry of entries) {
    if (entry.directory) continue;
    const path = `${PACKAGE_FOLDER}/${entry.filename}`;
    let offset = 0;
    const write = async (bytes: Uint8Array): Promise<void> => {
      if ((total += bytes.length) > limit) throw tooLarge;
      await folder.write(path, offset, bytes);
      offset += bytes.length;
    };
    await write(new Uint8Array());
    await entry.getData(new WritableStream({ write }));
  }
}
