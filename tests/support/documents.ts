// Running the readers and writers of XML, JSON and YAML.
import { NodeFiles } from '../../src/node/files';
import { contentsOf } from './actions';
import { folderWith } from './engine';
import { batchOf, runTransform } from './flows';

/** A field is its path, or `[path, type, other settings]`. */
export function fieldsAt(paths) {
  return paths.map((field, index) => {
    const [path, type = 'String', more] = [field].flat();
    return { name: `f${index}`, path, type, ...more };
  });
}

export function readDocument(declaration, content, paths, settings = {}, options = {}) {
  const folder = folderWith({ 'in.txt': content });
  const given = { files: [{ path: 'in.txt' }], fields: fieldsAt(paths), ...settings };
  return runTransform(declaration, given, { folder, ...options });
}

/** The rows of a file that is dropped on the canvas, and the settings that were guessed. */
export async function readDropped(declaration, content) {
  const guessed = await declaration.fromFile.guess(new NodeFiles(folderWith({ a: content })), 'a');
  return { guessed, ...(await readDocument(declaration, content, [], guessed)) };
}

export const keyedRows = batchOf(
  ['k String', 'i Integer'],
  [
    ['a', 1n],
    ['a', 2n],
    ['b', 3n],
  ],
);

export async function writeDocument(declaration, settings, input = keyedRows, files = {}) {
  const folder = folderWith(files);
  const run = await runTransform(declaration, { path: 'o', ...settings }, { input, folder });
  return { ...run, written: contentsOf(folder) };
}
