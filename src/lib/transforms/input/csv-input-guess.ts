import { UserError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { FileSystem } from '$lib/engine/host';
import { NeedsOtherReader, type Ask } from '$lib/engine/plugin/file-guesser';
import { visible } from '$lib/engine/resolve-settings';
import { Variables } from '$lib/engine/variables';
import { guessCsv, type CsvLayout } from '$lib/formats/csv/guess';
import { encodingNamed } from '$lib/formats/text/encodings';
import { sampleText } from '$lib/formats/text/sample';
import type { CsvInputSettings } from './csv-input';

const TEXT_FILE_INPUT = 'TextFileInput2';

export async function guessSettings(
  files: FileSystem,
  path: string,
  chosen?: CsvInputSettings,
  ask?: Ask,
): Promise<Partial<CsvInputSettings>> {
  const sample = await sampleText(files, path, chosen && encodingNamed(chosen.encoding));
  const { fields, linesAbove, firstLine, hasEmptyLines, ...layout } = await guessCsv(
    sample,
    path,
    chosen && layoutOf(chosen),
    ask,
  );
  if (chosen) return { fields: fields.map(rowOf) };
  if (linesAbove > 0 || (layout.header && firstLine > 1))
    throw new NeedsOtherReader(
      `The header of ${path} seems to be on line ${firstLine}, and CSV file input can skip only one line. Use Text file input.`,
      TEXT_FILE_INPUT,
    );
  const settings = {
    ...layout,
    encoding: sample.encoding.name,
    separator: visible(layout.separator),
    fields: fields.map(rowOf),
  };
  if (!hasEmptyLines) return settings;
  const message = `${path} has empty lines, which CSV file input may read as rows of nulls. Text file input skips them.`;
  throw new NeedsOtherReader(message, TEXT_FILE_INPUT, settings);
}

export function rowOf(field: Field): CsvInputSettings['fields'][number] {
  const { name, type, length, precision, mask = '', decimal = '', grouping = '', trim = 'none' } = field;
  return { name, type, mask, length, precision, currency: '', decimal, grouping, trim };
}

export function layoutOf({ separator, enclosure, header }: CsvLayout): CsvLayout {
  if (separator === '') throw new UserError('Choose a separator first.');
  const variables = new Variables();
  return { separator: variables.resolve(separator), enclosure: variables.resolve(enclosure), header };
}
