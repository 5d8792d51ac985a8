import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import { END, JsonScanner, NEEDS_MORE } from '$lib/formats/json/scanner';
import { jsonPieces } from '$lib/formats/json/stream';
import type { Json } from '$lib/formats/json/value';
import { SAMPLED_CHARACTERS, sampleStart } from '../documents/guess-fields';
import { withDocument } from '../documents/read-documents';
import { flatRecords } from './flatten';
import type { JsonInputSettings } from './json-input';
import type { JsonNormalizeSettings } from './json-normalize-input';
import { guessTreeFields, guessValueFields, likeliestList, pathOfKeys } from './tree-guess';

export async function guessJsonInput(files: FileSystem, path: string): Promise<Partial<JsonInputSettings>> {
  const documents = await sampleDocuments(files, path);
  const { keys, items } = likeliestList(documents);
  const list = keys ? `${pathOfKeys('$', keys)}${keys.length > 0 ? '' : '.'}[*]` : '$';
  return { fields: guessTreeFields(items, (inner) => pathOfKeys(list, inner)) };
}

export async function guessJsonNormalize(
  files: FileSystem,
  path: string,
  chosen?: JsonNormalizeSettings,
): Promise<Partial<JsonNormalizeSettings>> {
  if (!chosen) throw new UserError('Choose the path of the records first.');
  return withDocument(files, path, async (file) => {
    const values = new Map<string, Json[]>();
    let cells = 0;
    for await (const records of flatRecords(chosen)(jsonPieces(file))) {
      for (const [key, value] of records.flatMap((record) => [...record.values])) {
        if (!values.get(key)?.push(value)) values.set(key, [value]);
        cells++;
      }
      if (cells > SAMPLED_CHARACTERS / 16) break;
    }
    if (values.size === 0) throw new UserError(`The path ${chosen.recordPath} finds no records in ${path}.`);
    const name = (key: string): string => key.replaceAll(chosen.separator || '.', '_');
    return {
      fields: guessValueFields(
        Array.from(values, ([key, found]) => ({ name: name(key), path: key, values: found })),
      ),
    };
  });
}

/** The documents at the start of a file. One that goes on past the sample is cut after its last whole item. */
function sampleDocuments(files: FileSystem, path: string): Promise<Json[]> {
  return withDocument(files, path, async (file) => {
    let text = '';
    const isWhole = await sampleStart(jsonPieces(file), (piece) => (text += piece));
    const scanner = new JsonScanner(text, isWhole);
    const documents: Json[] = [];
    try {
      while (scanner.peek() !== END) documents.push(scanner.value());
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
      if (documents.length === 0) documents.push(new JsonScanner(closedOff(text), true).value());
    }
    if (documents.length === 0) throw new UserError(`${path} is empty.`);
    return documents;
  });
}

function closedOff(text: string): string {
  let open = '';
  let cut = { at: 0, open: 'null' };
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{},]/g)) {
    if (token === '[' || token === '{') open = (token === '[' ? ']' : '}') + open;
    else if (token === ']' || token === '}') open = open.slice(1);
    else if (token === ',') cut = { at: index, open };
  }
  return text.slice(0, cut.at) + cut.open;
}
