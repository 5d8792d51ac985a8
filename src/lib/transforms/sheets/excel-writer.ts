import { UserError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { choice, flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileChartColumn } from 'lucide';
import { withSchemaFields } from '../schema-definition';
import { sheetSchemaSettings } from './schema-settings';

const advanced = true;
const naming = { when: { pathInField: false }, advanced };
const fromField = (key: string, label: string, injectionKey: string, help?: string) =>
  text(key, { label, help, role: 'input-field', advanced, injectionKey });
const styleCell = (key: string, label: string, injectionKey: string) =>
  text(key, {
    label,
    help: 'A cell whose style is copied, such as B3 or Styles!B3.',
    variables: true,
    advanced,
    injectionKey,
  });

const columns = {
  name: text('name', { label: 'Field', role: 'input-field', required: true, injectionKey: 'NAME' }),
  title: text('title', {
    label: 'Title',
    help: "The field's name if left empty.",
    injectionKey: 'FIELDTITLE',
  }),
  // Hop writes each value by the type that it arrives with.
  type: valueType('type', { hidden: true, injectionKey: 'TYPE' }),
  format: text('format', {
    label: 'Format',
    help: 'As Excel spells it.',
    suggestions: [
      '0',
      '0.00',
      '#,##0',
      '#,##0.00',
      '0%',
      '0.00%',
      'yyyy-mm-dd',
      'yyyy-mm-dd hh:mm:ss',
      'hh:mm',
      '@',
    ],
    injectionKey: 'FORMAT',
  }),
  isFormula: flag('formula', {
    label: 'Formula',
    help: 'The field holds a formula. Text in any other field stays text, even if it begins with =.',
    injectionKey: 'FORMULA',
  }),
  styleCell: styleCell('styleCell', 'Style from cell', 'STYLECELL'),
  titleStyleCell: styleCell('titleStyleCell', "Title's style from cell", 'TITLESTYLE'),
  linkField: fromField(
    'hyperlinkField',
    'Link field',
    'HYPERLINKFIELD',
    'It holds an address, or a place such as Sheet2!A1.',
  ),
  commentField: fromField('commentField', 'Comment field', 'CELLCOMMENT'),
  authorField: fromField('commentAuthorField', "Comment's author field", 'COMMENTAUTHOR'),
};

const settings = {
  path: text('file/name', {
    label: 'File',
    role: 'output-file',
    variables: true,
    required: true,
    when: { pathInField: false },
  }),
  extension: text('file/extension', {
    label: 'Extension',
    help: 'Added after a dot. It sets the kind of file: xlsx, ods, or xls with values and formats only.',
    initial: 'xlsx',
    suggestions: ['xlsx', 'ods', 'xls'],
    variables: true,
    formerly: ['file/extention'],
  }),
  sheet: text('file/sheetname', { label: 'Sheet', initial: 'Sheet1', variables: true }),
  ifFileExists: choice('file/if_file_exists', {
    label: 'If the file exists',
    options: { new: 'Replace it', reuse: 'Write into it' },
  }),
  ifSheetExists: choice('file/if_sheet_exists', {
    label: 'If the sheet exists',
    help: "A template's sheet is always written into, from the first cell.",
    options: { new: 'Replace it', reuse: 'Write into it' },
  }),
  header: flag('header', { label: 'Write the titles first', initial: true }),
  fitsColumns: flag('file/autosizecolums', {
    label: 'Fit the columns to their content',
    formerly: ['autosizecolums'],
  }),
  appends: flag('appendLines', { label: 'Start after the last row of an existing sheet' }),
  omitsHeader: flag('appendOmitHeader', { label: 'Write no titles into an existing sheet' }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'With none listed, every field is written.',
    columns,
    when: { useSchema: false },
    rowForField: ({ name, type }) => ({ name, type, format: type === 'Date' ? 'yyyy-mm-dd hh:mm:ss' : '' }),
  }),
  start: text('startingCell', { label: 'First cell', initial: 'A1', variables: true, advanced }),
  method: choice('rowWritingMethod', {
    label: 'Cells that are in the way',
    options: { overwrite: 'Overwrite them', push: 'Push their rows down' },
    advanced,
  }),
  offset: integer('appendOffset', {
    label: 'Rows to move the start by',
    help: 'In an existing sheet. Below 0 it moves up, as to write above a footer.',
    advanced,
  }),
  emptyRows: integer('appendEmpty', {
    label: 'Empty rows to begin with',
    help: 'In an existing sheet.',
    advanced,
  }),
  footer: flag('footer', { label: 'Write the titles last', advanced }),
  usesTemplate: flag('template/enabled', { label: 'Start a new file from a template', advanced }),
  template: text('template/filename', {
    label: 'Template file',
    role: 'file',
    variables: true,
    required: true,
    when: { usesTemplate: true },
    advanced,
  }),
  usesTemplateSheet: flag('template/sheet_enabled', {
    label: 'Copy a template sheet',
    help: 'A new sheet starts as a copy of another in the file.',
    advanced,
  }),
  templateSheet: text('template/sheetname', {
    label: 'Template sheet',
    variables: true,
    required: true,
    when: { usesTemplateSheet: true },
    advanced,
  }),
  hidesTemplate: flag('template/hidden', {
    label: 'Hide the template sheet',
    when: { usesTemplateSheet: true },
    advanced,
  }),
  keepsStyles: flag('leaveExistingStylesUnchanged', {
    label: 'Keep the styles of overwritten cells',
    advanced,
  }),
  recalculates: flag('forceFormulaRecalculation', {
    label: 'Recalculate formulas',
    help: 'An xlsx file gets their results, for which it is held in memory. An ods file gets them when it is opened.',
    advanced,
  }),
  activates: flag('makeSheetActive', { label: 'Open the file at this sheet', initial: true, advanced }),
  protects: flag('file/protect_sheet', {
    label: 'Protect the sheet',
    help: 'It guards against changes, and hides nothing.',
    advanced,
  }),
  password: text('file/password', {
    label: 'Password',
    role: 'secret',
    variables: true,
    when: { protects: true },
    advanced,
  }),
  // Only an xls file has a place for it, and that cannot be protected here.
  protectedBy: text('file/protected_by', { label: 'Protected by', hidden: true }),
  splitEvery: integer('file/splitevery', {
    label: 'Rows in each file',
    help: 'Starts a new, numbered file after so many rows. 0 writes one file.',
    ...naming,
  }),
  pathInField: flag('file/filename_in_field', { label: 'Take the file name from a field', advanced }),
  pathField: text('file/filename_field', {
    label: 'File name field',
    role: 'input-field',
    required: true,
    when: { pathInField: true },
    advanced,
  }),
  addDate: flag('file/add_date', { label: 'Add the date to the name', ...naming }),
  addTime: flag('file/add_time', { label: 'Add the time to the name', ...naming }),
  ownDateMask: flag('file/SpecifyFormat', { label: 'Add the date in a format of your own', ...naming }),
  dateMask: text('file/date_time_format', {
    label: 'Date format',
    role: 'date-or-number-mask',
    variables: true,
    when: { ownDateMask: true, pathInField: false },
    advanced,
  }),
  addCopy: flag('file/split', { label: 'Add the copy number to the name', ...naming }),
  makeFolder: flag('file/createParentFolder', {
    label: 'Create the folder',
    initial: true,
    formerly: ['file/create_parent'],
    advanced,
  }),
  skipIfNoRows: flag('file/do_not_open_newfile_init', {
    label: 'Write no file if there are no rows',
    initial: true,
    advanced,
  }),
  addToResult: flag('add_to_result_filenames', {
    label: 'Add the file to the result',
    initial: true,
    advanced,
  }),
  // New rows are always streamed.
  streams: flag('file/stream_data', { label: 'Stream', hidden: true }),
  ...sheetSchemaSettings('schemaDefinition'),
};
export type ExcelWriterSettings = SettingsOf<typeof settings>;

export const excelWriter = defineTransform({
  type: 'TypeExitExcelWriterTransform',
  formerTypes: ['TypeExitExcelWriterStep'],
  name: 'Microsoft Excel writer',
  category: 'Output',
  tags: ['xlsx', 'xls', 'ods', 'spreadsheet', 'workbook', 'libreoffice', 'output', 'export', 'template'],
  icon: FileChartColumn,
  help: 'Writes rows to a sheet of a new or existing workbook, and passes them on.',
  settings,
  writes: true,
  caveats: ({ protects, extension }) =>
    protects && extension === 'xlsx' ? ['Hop leaves a sheet of an xlsx file unprotected.'] : [],
  fields: checkedFields,
  run: async (context) => (await import('./excel-writer-run')).writeSheets(await withSchemaFields(context)),
});

export function kindOfFile({ extension, path }: ExcelWriterSettings): 'xlsx' | 'ods' | 'xls' {
  const kind = (extension || /\.(\w+)$/.exec(path)?.[1] || '').toLowerCase();
  if (kind === 'ods' || kind === 'xls') return kind;
  if (kind === 'xlsx' || kind === 'xlsm') return 'xlsx';
  throw new UserError(`'Extension' must be xlsx, ods or xls, not '${extension}'.`);
}

function checkedFields({ settings, input }: FieldsContext<ExcelWriterSettings>): readonly Field[] {
  kindOfFile(settings);
  if (settings.pathInField) requireField(input, settings.pathField);
  for (const { name, linkField, commentField, authorField } of settings.useSchema ? [] : settings.fields)
    for (const named of [name, linkField, commentField, authorField]) if (named) requireField(input, named);
  return input;
}
