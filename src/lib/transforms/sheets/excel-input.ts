import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { fieldColumns, fieldFromColumns, trimType, withInjectionKeys } from '$lib/model/settings/common';
import { choice, flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Table2 } from 'lucide';
import { fileFields, fileFieldSettings } from '../files/file-fields';
import {
  addToResultSetting,
  FILE_TABLE_KEYS,
  fileTable,
  nameFieldSetting,
  namesFromFieldSetting,
} from '../files/file-table';
import { withSchemaFields } from '../schema-definition';
import { sheetSchemaSettings } from './schema-settings';

const advanced = true;
const lenient = { when: { ignoresErrors: true }, advanced };

const columns = withInjectionKeys(
  {
    ...fieldColumns,
    length: { ...fieldColumns.length, absent: -1 },
    precision: { ...fieldColumns.precision, absent: -1 },
    trim: trimType('trim_type'),
    repeats: flag('repeat', { label: 'Repeat', help: 'An empty cell takes the value of the row above.' }),
  },
  {
    name: 'NAME',
    type: 'TYPE',
    mask: 'FORMAT',
    length: 'LENGTH',
    precision: 'PRECISION',
    currency: 'CURRENCY',
    decimal: 'DECIMAL',
    grouping: 'GROUP',
    trim: 'TRIM_TYPE',
    repeats: 'REPEAT',
  },
);

const sheetName = text('name', { label: 'Sheet', variables: true, injectionKey: 'SHEET_NAME' });
const newField = (key: string, label: string, help?: string) =>
  text(key, { label, help, role: 'new-field', advanced });

const settings = {
  files: fileTable('file', { keys: FILE_TABLE_KEYS, when: { namesFromField: false } }),
  sheets: table('sheets/sheet', {
    label: 'Sheets',
    help: 'With none named, every sheet is read. Rows and columns count from 0.',
    columns: {
      name: sheetName,
      firstRow: integer('startrow', { label: 'First row', injectionKey: 'SHEET_START_ROW' }),
      firstColumn: integer('startcol', { label: 'First column', injectionKey: 'SHEET_START_COL' }),
      isPattern: flag('is_regex', {
        label: 'Pattern',
        help: 'The name is a regular expression for whole names.',
        injectionKey: 'SHEET_IS_REGEX',
      }),
    },
  }),
  header: flag('header', {
    label: 'The first row is a header',
    help: 'It is skipped in each sheet. Fields are read by their position, not by its names.',
    initial: true,
  }),
  skipsEmpty: flag('noempty', { label: 'Skip empty rows', initial: true }),
  fields: table('fields/field', { label: 'Fields', columns, when: { useSchema: false } }),
  password: text('password', {
    label: 'Password',
    help: 'For a protected xlsx or xls file. A file that has none is read all the same.',
    role: 'secret',
    variables: true,
    advanced,
    injectionKey: 'PASSWORD',
  }),
  stopsAtEmpty: flag('stoponempty', { label: 'End a sheet at its first empty row', advanced }),
  limit: integer('limit', { label: 'Most rows', help: 'Of all files together. 0 reads them all.', advanced }),
  namesFromField: namesFromFieldSetting('accept_filenames', { advanced }),
  nameSource: text('accept_transform_name', {
    label: 'File names from',
    role: 'info',
    port: 'file names',
    formerly: ['accept_stepname'],
    when: { namesFromField: true },
    advanced,
  }),
  nameField: nameFieldSetting('accept_field', { of: 'nameSource', when: { namesFromField: true }, advanced }),
  isStrict: flag('strict_types', {
    label: 'A cell must be of the type of its field',
    help: 'Otherwise it is converted. A String takes any cell.',
    advanced,
  }),
  ignoresErrors: flag('error_ignored', {
    label: 'Go on after a bad cell or a missing file',
    help: 'A bad cell is read as null.',
    advanced,
  }),
  skipsBadRows: flag('error_line_skipped', { label: 'Skip a row that has a bad cell', ...lenient }),
  badRowsFolder: text('line_number_files_destination_directory', {
    label: 'Folder for the numbers of bad rows',
    help: 'A file is written there for each sheet that has any.',
    role: 'folder',
    variables: true,
    ...lenient,
  }),
  badRowsExtension: text('line_number_files_extension', {
    label: 'Extension for bad rows',
    initial: 'line',
    variables: true,
    ...lenient,
  }),
  missingFolder: text('error_line_files_destination_directory', {
    label: 'Folder for notes of missing files',
    role: 'folder',
    variables: true,
    ...lenient,
  }),
  missingExtension: text('error_line_files_extension', {
    label: 'Extension for missing files',
    initial: 'error',
    variables: true,
    ...lenient,
  }),
  pathField: newField('filefield', 'Full file name field'),
  sheetField: newField('sheetfield', 'Sheet name field'),
  sheetRowField: newField(
    'sheetrownumfield',
    'Sheet row field',
    'The number that a spreadsheet shows for the row.',
  ),
  rowNumberField: newField('rownumfield', 'Row number field', 'Counts the rows given, from 1.'),
  ...fileFieldSettings(),
  addToResult: addToResultSetting('add_to_result_filenames', { initial: true }),
  engine: choice('spreadsheet_type', {
    label: "Apache Hop's reader",
    help: 'Only Hop goes by this. Here a file is known by what is in it.',
    options: { POI: 'xls or xlsx', SAX_POI: 'xlsx, as a stream', ODS: 'ods' },
    aliases: { jxl: 'POI' },
    initial: 'SAX_POI',
    advanced,
    injectionKey: 'SPREADSHEET_TYPE',
  }),
  // Hop uses none of these three in a run.
  encoding: text('encoding', { label: 'Encoding', hidden: true }),
  warningsFolder: text('bad_line_files_destination_directory', {
    label: 'Folder for warnings',
    hidden: true,
  }),
  warningsExtension: text('bad_line_files_extension', {
    label: 'Extension for warnings',
    initial: 'warning',
    hidden: true,
  }),
  ...sheetSchemaSettings('schema_definition'),
};
export type ExcelInputSettings = SettingsOf<typeof settings>;

export const excelInput = defineTransform({
  type: 'ExcelInput',
  name: 'Microsoft Excel input',
  category: 'Input',
  tags: ['xlsx', 'xls', 'ods', 'spreadsheet', 'workbook', 'libreoffice', 'read'],
  icon: Table2,
  help: 'Reads rows from the sheets of xlsx, xls and ods files. A formula gives the result that is stored with it.',
  settings,
  input: 'optional',
  fields: outputFields,
  discoverFields: async (context) =>
    context.settings.useSchema ? outputFields(await withSchemaFields(context)) : undefined,
  aids: [
    {
      setting: sheetName,
      suggest: async ({ files, settings }) =>
        (await import('./excel-input-guess')).sheetNames(files, settings),
    },
  ],
  fromFile: {
    extensions: ['.xlsx', '.xlsm', '.xls', '.ods'],
    pathSetting: 'files',
    firstFile: async (files, settings) =>
      (await (await import('../files/input-files')).firstFile(files, settings.files)).path,
    guess: async (files, path, chosen) =>
      (await import('./excel-input-guess')).guessSettings(files, path, chosen),
  },
  run: async (context) => (await import('./excel-input-run')).readSheets(await withSchemaFields(context)),
});

function outputFields({ settings }: FieldsContext<ExcelInputSettings>): Field[] {
  if (settings.fields.length === 0) throw new UserError('It has no fields. Use Get fields, or list them.');
  const read = settings.fields.map((row): Field => {
    const type = row.type === 'None' ? 'String' : row.type;
    return {
      ...fieldFromColumns({ ...row, type, precision: type === 'String' ? -1 : row.precision }),
      trim: row.trim,
    };
  });
  const { pathField, sheetField, sheetRowField, rowNumberField } = settings;
  return appendFields(
    [],
    ...read,
    ...[pathField, sheetField].filter(Boolean).map((name) => makeField(name, 'String', { length: 250 })),
    ...[sheetRowField, rowNumberField]
      .filter(Boolean)
      .map((name) => makeField(name, 'Integer', { length: 10 })),
    ...fileFields(settings),
  );
}
