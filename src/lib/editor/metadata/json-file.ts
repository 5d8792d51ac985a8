import { messageOf, UserError } from '$lib/data/errors';
import {
  editJson,
  newJson,
  openJson,
  saveJson,
  type JsonDocument,
  type JsonObject,
} from '$lib/model/json-document';
import type { ProjectFiles } from '$lib/storage/project-files';

export async function readJsonFile(files: ProjectFiles, path: string): Promise<JsonDocument | undefined> {
  if (!(await files.info(path))) return undefined;
  try {
    return openJson(await files.read(path));
  } catch (error) {
    throw new UserError(`Cannot open ${path}. ${messageOf(error)}`);
  }
}

/** Writes nothing where nothing changed. */
export async function writeJsonFile(
  files: ProjectFiles,
  path: string,
  before: JsonDocument | undefined,
  value: JsonObject,
): Promise<void> {
  const after = before ? editJson(before, value) : newJson(value);
  if (after.text !== before?.text) await files.write(path, saveJson(after));
}
