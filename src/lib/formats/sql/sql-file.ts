import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import { loadFile } from '$lib/engine/whole-files';

/** A byte-order mark outranks `encoding`. */
export function readSqlFile(files: FileSystem, path: string, encoding = ''): Promise<string> {
  return loadFile(files, path, (bytes) => {
    const mark = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' }[
      ((bytes[0] << 8) | bytes[1]).toString(16)
    ];
    const name = mark ?? (encoding || 'utf-8');
    try {
      return new TextDecoder(name, { fatal: true }).decode(bytes);
    } catch (error) {
      throw new UserError(
        error instanceof RangeError ? `There is no encoding '${name}'.` : `It is not valid ${name}.`,
      );
    }
  });
}
