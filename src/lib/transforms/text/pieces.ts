// Typed fields from pieces of a text, as Split fields and Regex evaluation make them.
import { buildColumn } from '$lib/data/cells';
import type { BytesColumn, Column } from '$lib/data/column';
import { parseColumn } from '$lib/data/column-text';
import type { ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { trimText } from '$lib/data/whitespace';
import { fieldColumns, fieldFromColumns, trimType } from '$lib/model/settings/common';
import { text, type SettingsOf } from '$lib/model/settings/setting';

export const pieceColumns = {
  ...fieldColumns,
  trim: trimType('trimtype'),
  nullText: text('nullif', {
    label: 'Null if',
    help: 'A piece that is this text, in any case, counts as null.',
    advanced: true,
  }),
  fallback: text('ifnull', {
    label: 'Default',
    help: 'For a piece that is null, empty or missing.',
    advanced: true,
  }),
};

type Piece = SettingsOf<typeof pieceColumns>;

export function pieceField(piece: Piece): Field {
  return { ...fieldFromColumns(piece), ...(piece.type === 'None' && { type: 'String' }), trim: piece.trim };
}

export function pieceCaveats(pieces: readonly Piece[]): string[] {
  return pieces
    .filter(({ nullText }) => nullText.length > 1)
    .map(
      ({ name, nullText }) =>
        `In '${name}', Hop also takes any start of '${nullText}', such as '${nullText[0]}', as null.`,
    );
}

/** Reads the pieces for one field. Where `textOf` gives undefined, the value is null and takes no default. */
export function readPieces(
  piece: Piece,
  field: Field,
  length: number,
  textOf: (row: number) => string | null | undefined,
  report: ReportProblem,
): Column {
  const nullText = piece.nullText.toLowerCase().trimEnd();
  const fallback = piece.fallback || null;
  const texts = buildColumn('String', length, (row) => {
    const text = textOf(row);
    if (text === undefined) return null;
    if (text === null || (text === '' && fallback !== null)) return fallback;
    if (piece.nullText === '') return trimText(text, 'both') && trimText(text, field.trim);
    const isNull = text === '' || text.toLowerCase().trimEnd() === nullText;
    return isNull ? fallback : trimText(text, field.trim);
  });
  return field.type === 'String' ? texts : parseColumn(texts as BytesColumn, field, report);
}
