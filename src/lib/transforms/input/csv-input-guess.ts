import { UserError } from '$lib/data/errors';
import type { FileSystem } from '$lib/engine/host';
import { Variables } from '$lib/engine/variables';
import { guessCsv, type CsvLayout } from '$lib/formats/csv/guess';
import type { CsvInputSettings } from './csv-input';

export async function guessSettings(
  files: FileSystem,
  path: string,
  chosen?: CsvInputSettings,
): Promise<Partial<CsvInputSettings>> {
  const { fields: guessed, ...layout } = await guessCsv(files, path, chosen && layoutOf(chosen));
  const fields = guessed.map(({ mask = '', decimal = '', grouping = '', trim = 'none', ...field }) => {
    const { name, type, length, precision } = field;
    return { name, type, mask, length, precision, currency: '', decimal, grouping, trim };
  });
  return chosen ? { fields } : { ...layout, separator: visible(layout.separator), fields };
}

function layoutOf({ separator, enclosure, encoding, header }: CsvInputSettings): CsvLayout {
  if (separator === '') throw new UserError('Choose a separator first.');
  const variables = new Variables();
  return {
    separator: variables.resolve(separator),
    enclosure: variables.resolve(enclosure),
    encoding,
    header,
  };
}

/** A form cannot show a control character, and XML cannot hold most of them. */
function visible(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `$[${control.charCodeAt(0).toString(16).padStart(2, '0')}]`);
}
