// Hop's hop-server-config.xml.
import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import type { Variables } from '$lib/engine/variables';
import { readWholeFile } from '$lib/engine/whole-files';
import { decodeTextFile } from '$lib/model/text-file';
import { reasonOf } from '$lib/remote/connection';
import { parseMessage, textIn } from '$lib/remote/messages/xml';

const FETCH_TIMEOUT_MS = 30_000;

/** Gives the text at a path such as `hop-server/port`, with variables replaced. */
export type ConfigFile = (path: string) => string;

export async function loadConfigFile(
  source: string,
  files: FileSystem,
  variables: Variables,
): Promise<ConfigFile> {
  const bytes = /^https?:\/\//i.test(source) ? await download(source) : await readWholeFile(files, source);
  try {
    const root = parseMessage(decodeTextFile(bytes).text, 'hop-server-config');
    return (path) => variables.resolve(textIn(root, path).trim());
  } catch (error) {
    throw error instanceof UserError ? new UserError(`Cannot open ${source}. ${error.message}`) : error;
  }
}

async function download(url: string): Promise<Uint8Array> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    if (response.ok) return new Uint8Array(await response.arrayBuffer());
    throw new Error('', { cause: new Error(`it answered with the status ${response.status}`) });
  } catch (error) {
    throw new UserError(`Cannot fetch ${url}: ${reasonOf(error)}.`);
  }
}
