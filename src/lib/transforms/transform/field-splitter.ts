import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { UserError } from '$lib/data/errors';
import { appendFields } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { SplitSquareHorizontal } from 'lucide';
import { requireText, textsOf } from '../field-changes';
import { pieceCaveats, pieceColumns, pieceField, readPieces } from '../text/pieces';
import { SEPARATORS } from '../text-settings';

const settings = {
  source: text('splitfield', {
    label: 'Field to split',
    help: 'The new fields take its place.',
    role: 'input-field',
    injectionKey: 'FIELD_TO_SPLIT',
  }),
  separator: text('delimiter', {
    label: 'Separator',
    help: '$[09] is a tab.',
    initial: ',',
    variables: true,
    suggestions: [' ', ...SEPARATORS],
    injectionKey: 'DELIMITER',
  }),
  enclosure: text('enclosure', {
    label: 'Enclosure',
    help: 'A separator between two of these does not split. They stay in the value.',
    variables: true,
    injectionKey: 'ENCLOSURE',
  }),
  escape: text('escape_string', {
    label: 'Escape',
    help: 'A separator after this text does not split.',
    variables: true,
    when: { enclosure: '' },
    injectionKey: 'ESCAPE_STRING',
  }),
  pieces: table('fields/field', {
    label: 'New fields',
    help: 'They take the pieces in order. If the first has a prefix, each takes the first piece that starts with its prefix.',
    columns: withInjectionKeys(
      {
        ...pieceColumns,
        prefix: text('id', { label: 'Prefix', advanced: true }),
        dropsPrefix: flag('idrem', { label: 'Remove prefix', advanced: true }),
      },
      {
        name: 'NAME',
        type: 'DATA_TYPE',
        mask: 'FORMAT',
        length: 'LENGTH',
        precision: 'PRECISION',
        currency: 'CURRENCY',
        decimal: 'DECIMAL',
        grouping: 'GROUPING',
        trim: 'TRIM_TYPE',
        nullText: 'NULL_IF',
        fallback: 'DEFAULT',
        prefix: 'ID',
        dropsPrefix: 'REMOVE_ID',
      },
    ),
  }),
};

export const fieldSplitter = defineTransform({
  type: 'FieldSplitter',
  name: 'Split fields',
  category: 'Transform',
  tags: ['text', 'text to columns', 'delimiter', 'separate', 'parse'],
  icon: SplitSquareHorizontal,
  help: 'Splits a text at a separator into several fields.',
  settings,
  caveats: ({ enclosure, pieces }) => [
    ...pieceCaveats(pieces),
    ...(enclosure ? ['Where an enclosure never closes, Hop drops the rest of the text.'] : []),
  ],
  fields({ settings, input }) {
    const index = requireText(input, settings.source);
    if (settings.pieces.length === 0) throw new UserError('List the new fields.');
    const others = input.toSpliced(index, 1);
    const added = appendFields(others, ...settings.pieces.map(pieceField)).slice(others.length);
    return input.toSpliced(index, 1, ...added);
  },
  run(context) {
    const { settings, outputFields } = context;
    const source = requireText(context.input.fields, settings.source);
    const byPrefix = settings.pieces[0].prefix !== '';
    return mapBatches(context, (batch, report) => {
      const texts = textsOf(batch, source);
      const lists = Array.from({ length: batch.length }, (_, row) => split(textAt(texts, row), settings));
      const columns = settings.pieces.map((piece, index) => {
        const { prefix, dropsPrefix } = piece;
        const pick = (row: number): string | undefined =>
          byPrefix
            ? lists[row].find((text) => text.startsWith(prefix))?.slice(dropsPrefix ? prefix.length : 0)
            : lists[row][index];
        return readPieces(
          piece,
          outputFields[source + index],
          batch.length,
          (row) => pick(row) || null,
          report,
        );
      });
      return new Batch(outputFields, batch.stored.toSpliced(source, 1, ...columns), batch.length);
    });
  },
});

function split(text: string | null, { separator, enclosure, escape }: SettingsOf<typeof settings>): string[] {
  if (text === null) return [];
  const parts = text === '' ? [''] : text.split(separator);
  // As Java's split does.
  while (text !== '' && parts.at(-1) === '') parts.pop();
  if (enclosure === '' && escape === '') return parts;
  const pieces: string[] = [];
  let isOpen = false;
  for (const part of parts) {
    const start = isOpen ? pieces.pop() + (enclosure ? separator : '') : '';
    isOpen = enclosure ? isOpen !== (part.split(enclosure).length % 2 === 0) : part.endsWith(escape);
    pieces.push(start + (isOpen && !enclosure ? part.slice(0, -escape.length) + separator : part));
  }
  return pieces;
}
