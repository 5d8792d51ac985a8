import type { FileWorker } from '$lib/engine/file-walk';
import { DocumentError } from '../text/text-pieces';
import { xmlPieces } from './encoding';
import { XmlParser } from './parser';

/** Why the file is not well formed, if it is not. As in Hop, prefixes need no declarations. */
export async function faultIn(worker: FileWorker, path: string): Promise<string | undefined> {
  const file = await worker.files.openRead(path);
  try {
    const parser = new XmlParser({}, { anyPrefix: true });
    for await (const piece of xmlPieces(file)) {
      parser.write(piece);
      await worker.checkpoint();
    }
    parser.end();
    return undefined;
  } catch (error) {
    if (error instanceof DocumentError) return error.within(path);
    throw error;
  } finally {
    await file.close();
  }
}
