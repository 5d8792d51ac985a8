// Import this file on first use: the zip library is large.
import { messageOf, UserError } from '$lib/data/errors';
import { stemOf } from '$lib/engine/paths';
import {
  BlobReader,
  BlobWriter,
  configure,
  ZipReader,
  ZipWriter,
  type Entry,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import type { Project } from './database';
import { pgliteEntries } from './databases/pglite-folders';
import { importFiles, type IncomingFile } from './importing';
import type { ProjectFiles } from './project-files';

// Its workers start from blob: addresses, which the content security policy forbids. Small chunks keep the page lively.
configure({ useWebWorkers: false, chunkSize: 256 * 1024 });

export async function exportZip(files: ProjectFiles): Promise<Blob> {
  const zip = new ZipWriter(new BlobWriter('application/zip'));
  for (const { path, kind, modified } of await files.list()) {
    const options = { directory: kind === 'folder', lastModDate: new Date(modified || Date.now()) };
    await zip.add(path, kind === 'file' ? new BlobReader(await files.blob(path)) : undefined, options);
  }
  for await (const { path, content } of pgliteEntries(files))
    await zip.add(path, content && new BlobReader(content), { directory: !content });
  return zip.close();
}

export async function importZip(file: File): Promise<Project> {
  try {
    const entries = await new ZipReader(new BlobReader(file), { checkSignature: true }).getEntries();
    return await importFiles(stemOf(file.name), entries.map(incomingFile));
  } catch (error) {
    throw new UserError(
      `Cannot import ${file.name}. ${error instanceof UserError ? '' : 'It is not a whole zip file: '}${messageOf(error)}`,
    );
  }
}

function incomingFile(entry: Entry): IncomingFile {
  const path = entry.filename.replaceAll('\\', '/').replace(/^\.\/|\/$/g, '');
  if (entry.directory || entry.filename.endsWith('\\')) return { path, size: 0 };
  if (entry.encrypted) throw new UserError(`${path} is protected by a password.`);
  const copyTo = async (files: ProjectFiles, target: string): Promise<void> => {
    const file = await files.create(target);
    let left = entry.uncompressedSize;
    const write = (bytes: Uint8Array): Promise<void> => {
      if ((left -= bytes.length) < 0) throw new UserError(`${path} is larger than the zip says.`);
      return file.write(bytes);
    };
    try {
      await entry.getData(new WritableStream({ write }));
      await file.commit();
    } finally {
      await file.discard();
    }
  };
  return { path, size: entry.uncompressedSize, copyTo };
}
