// From sampled values to the rows of a table of fields.
import { appendFields, makeField } from '$lib/data/field';
import { guessFormats, type GuessedFormat } from '$lib/formats/text/guess-types';
import type { TextPieces } from '$lib/formats/text/text-pieces';
import { initialSettings } from '$lib/model/settings/values';
import { valueColumns, type ValueRow } from './document-settings';

export const SAMPLED_CHARACTERS = 1 << 21;
const MAX_FIELDS = 500;

export interface SampledField {
  readonly name: string;
  readonly path: string;
  readonly texts: readonly string[];
  /** Where the document itself tells. */
  readonly format?: GuessedFormat;
}

export function guessFields(sampled: readonly SampledField[]): (ValueRow & { repeat: boolean })[] {
  const some = sampled.slice(0, MAX_FIELDS);
  const formats = guessFormats(
    some.map(({ texts, format }) => (format ? [] : texts)),
    '.',
  );
  const names = appendFields([], ...some.map(({ name }) => makeField(name || 'value', 'String')));
  return some.map(({ path, format }, index) => ({
    ...initialSettings(valueColumns),
    ...(format ?? formats[index]),
    name: names[index].name,
    path,
    repeat: false,
  }));
}

/** Gives `use` the start of a text. Returns whether that was all of it. */
export async function sampleStart(pieces: TextPieces, use: (piece: string) => void): Promise<boolean> {
  let characters = 0;
  for await (const piece of pieces) {
    if (characters > SAMPLED_CHARACTERS) return false;
    use(piece);
    characters += piece.length;
  }
  return true;
}
