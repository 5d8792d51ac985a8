import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { appendFields, requireField } from '$lib/data/field';
import { encodeUtf8 } from '$lib/data/utf8';
import { piecesOf } from '$lib/engine/file-streams';
import type { FoundFile } from '$lib/engine/file-walk';
import { defineTransform, type TransformContext } from '$lib/engine/plugin/transform';
import { choice, flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { Tally5 } from 'lucide';
import { addToResultSetting, fileTable, nameFieldSetting, namesFromFieldSetting } from './file-table';
import { countField } from './found-rows';
import { addToResult, filesNamedBy, listFiles } from './input-files';

const SEPARATORS = { CARRIAGERETURN: '\r', LINEFEED: '\n', CRLF: '\r\n', TAB: '\t' };

const settings = {
  fromField: namesFromFieldSetting('filefield', { help: 'There is then a row for each file.' }),
  files: fileTable('file', { when: { fromField: false } }),
  pathField: nameFieldSetting('filename_Field', { when: { fromField: true } }),
  separator: choice('rowseparator_format', {
    label: 'Rows end with',
    options: {
      CARRIAGERETURN: 'Carriage return',
      LINEFEED: 'Line feed',
      CRLF: 'Both',
      TAB: 'Tab',
      CUSTOM: 'Another character',
    },
    // In the files that have these two, their meanings were crossed.
    aliases: { cr: 'LINEFEED', lf: 'CARRIAGERETURN' },
    initial: 'LINEFEED',
  }),
  custom: text('row_separator', {
    label: 'Character',
    help: 'Only the first one counts.',
    variables: true,
    required: true,
    when: { separator: 'CUSTOM' },
  }),
  countsLast: flag('smartCount', { label: 'Count a last row that has no separator' }),
  rowsField: text('rows_count_fieldname', {
    label: 'New field for the rows',
    role: 'new-field',
    variables: true,
    initial: 'rowsCount',
  }),
  countsFiles: flag('files_count', { label: 'Count the files too' }),
  filesField: text('files_count_fieldname', {
    label: 'New field for the files',
    role: 'new-field',
    variables: true,
    when: { countsFiles: true },
  }),
  addsToResult: addToResultSetting('isaddresult', { initial: true }),
};

type Context = TransformContext<SettingsOf<typeof settings>>;

export const getFilesRowsCount = defineTransform({
  type: 'GetFilesRowsCount',
  name: 'Get files rows count',
  category: 'Input',
  tags: ['lines', 'count', 'wc'],
  icon: Tally5,
  help: 'Counts the rows of text files by their separators, without reading their fields.',
  settings,
  input: 'optional',
  caveats: ({ countsLast, separator }) =>
    countsLast && separator !== 'LINEFEED' && separator !== 'CRLF'
      ? ['Hop counts one row in an empty file. Sluice counts none.']
      : [],
  fields({ settings: { fromField, pathField, rowsField, countsFiles, filesField }, input }) {
    if (fromField) requireField(input, pathField);
    return appendFields(
      fromField ? input : [],
      ...[rowsField, ...(countsFiles ? [filesField] : [])].map(countField),
    );
  },
  run: (context) => (context.settings.fromField ? countEach(context) : countAll(context)),
});

async function countEach(context: Context): Promise<void> {
  const { outputFields, settings, log } = context;
  for await (const { name, file, batch, row, number } of filesNamedBy(context, settings.pathField)) {
    if (!file) log.warn(`There is no file '${name}', so it counts as empty.`);
    const counts = [file ? await rowsIn(context, file) : 0, number].map(BigInt);
    const { stored } = Batch.fromRows(outputFields.slice(batch.fields.length), [counts]);
    await context.output.write(batch.slice(row, row + 1).append(outputFields, ...stored));
  }
}

async function countAll(context: Context): Promise<void> {
  const { found, missing } = await listFiles(context, context.settings.files);
  if (found.length === 0) throw new UserError('No file is found.');
  // As in Hop, where the others are still counted.
  for (const path of missing) context.log.warn(`The required file ${path} is missing.`);
  let rows = 0;
  for (const file of found) rows += await rowsIn(context, file);
  await context.output.write(Batch.fromRows(context.outputFields, [[BigInt(rows), BigInt(found.length)]]));
}

async function rowsIn(context: Context, { path }: FoundFile): Promise<number> {
  const { separator, custom, countsLast, addsToResult } = context.settings;
  const mark = encodeUtf8(separator === 'CUSTOM' ? [...custom][0] : SEPARATORS[separator]);
  let [rows, matched, isInRow] = [0, 0, false];
  for await (const piece of piecesOf(context, path)) {
    for (let at = 0; at < piece.length; at++) {
      matched = piece[at] === mark[matched] ? matched + 1 : Number(piece[at] === mark[0]);
      isInRow = matched < mark.length;
      if (isInRow) continue;
      rows++;
      matched = 0;
    }
  }
  if (addsToResult) await addToResult(context, path);
  return rows + Number(countsLast && isInRow);
}
