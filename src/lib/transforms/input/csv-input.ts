import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { fieldColumns, trimType, withInjectionKeys } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileSpreadsheet } from 'lucide';
import { withSchemaFields } from '../schema-definition';
import { encodingSetting, readField, schemaSettings, SEPARATORS } from '../text-settings';

const columns = withInjectionKeys(
  {
    ...fieldColumns,
    length: { ...fieldColumns.length, absent: -1 },
    precision: { ...fieldColumns.precision, absent: -1 },
    trim: trimType('trim_type'),
  },
  {
    name: 'INPUT_NAME',
    type: 'FIELD_TYPE',
    mask: 'INPUT_FORMAT',
    length: 'INPUT_LENGTH',
    precision: 'INPUT_PRECISION',
    currency: 'INPUT_CURRENCY',
    decimal: 'INPUT_DECIMAL',
    grouping: 'INPUT_GROUP',
    trim: 'FIELD_TRIM_TYPE',
  },
);

const settings = {
  path: text('filename', {
    label: 'File',
    help: 'Not used when a hop brings the file names.',
    role: 'file',
    variables: true,
    injectionKey: 'FILENAME',
  }),
  separator: text('separator', {
    label: 'Separator',
    help: 'One or more characters. $[09] is a tab.',
    absent: ',',
    variables: true,
    required: true,
    suggestions: SEPARATORS,
    injectionKey: 'DELIMITER',
  }),
  enclosure: text('enclosure', {
    label: 'Enclosure',
    help: 'Stands around a value that holds separators or line breaks.',
    absent: '"',
    variables: true,
    injectionKey: 'ENCLOSURE',
  }),
  header: flag('header', {
    label: 'The first line is a header',
    help: 'It is skipped. Fields are read by their position, not by its names.',
    initial: true,
    injectionKey: 'HEADER_PRESENT',
  }),
  encoding: encodingSetting('FILE_ENCODING'),
  fields: table('fields/field', { label: 'Fields', columns, when: { useSchema: false } }),
  pathField: text('filename_field', {
    label: 'File name field',
    help: 'The incoming field that names the files to read. With no incoming hop, the name for the added field.',
    role: 'input-field',
    variables: true,
    advanced: true,
    injectionKey: 'FILENAME_FIELD',
  }),
  includePath: flag('include_filename', {
    label: 'Add the file name to each row',
    advanced: true,
    injectionKey: 'INCLUDE_FILENAME',
  }),
  rowNumberField: text('rownum_field', {
    label: 'Row number field',
    help: 'Counts from 1 in each file.',
    role: 'new-field',
    advanced: true,
    injectionKey: 'ROW_NUMBER_FIELDNAME',
  }),
  lazy: flag('lazy_conversion', {
    label: 'Lazy conversion',
    help: 'Values stay text until a transform needs them, so a bad one is found there and not here.',
    advanced: true,
    injectionKey: 'LAZY_CONVERSION',
  }),
  breaksInCells: flag('newline_possible', {
    label: 'Line breaks in values with no enclosure',
    help: 'A row then goes on until it has all its fields. Enclosed line breaks need no option.',
    advanced: true,
    injectionKey: 'NEWLINES_IN_FIELDS',
  }),
  parallel: flag('parallel', {
    label: 'Share the file among copies',
    help: 'Each copy of this transform reads a part. Only for files with no line breaks in their values.',
    advanced: true,
    injectionKey: 'RUNNING_IN_PARALLEL',
  }),
  addToResult: flag('add_filename_result', {
    label: 'Add the file to the result',
    advanced: true,
    injectionKey: 'ADD_RESULT',
  }),
  bufferSize: text('buffer_size', {
    label: 'Buffer size',
    initial: '50000',
    hidden: true,
    injectionKey: 'BUFFER_SIZE',
  }),
  ...schemaSettings('schemaDefinition', 'ignoreFields'),
};
export type CsvInputSettings = SettingsOf<typeof settings>;

export const csvInput = defineTransform({
  type: 'CSVInput',
  name: 'CSV file input',
  category: 'Input',
  tags: ['delimited', 'text', 'tsv', 'read', 'comma'],
  icon: FileSpreadsheet,
  help: 'Reads rows from a text file whose values are separated by commas, or by anything else.',
  settings,
  input: 'optional',
  caveats: ({ encoding }) =>
    /^utf-?16/i.test(encoding) ? ['Hop leaves a stray byte at the end of each line of UTF-16.'] : [],
  errorHop: true,
  fields: outputFields,
  discoverFields: async (context) =>
    context.settings.useSchema ? outputFields(await withSchemaFields(context)) : undefined,
  errorFields: ({ output }) => output,
  fromFile: {
    extensions: ['.csv', '.tsv', '.tab', '.psv', '.txt'],
    pathSetting: 'path',
    guess: async (...question) => (await import('./csv-input-guess')).guessSettings(...question),
  },
  run: async (context) => (await import('./csv-input-run')).readCsv(await withSchemaFields(context)),
});

function outputFields({ settings }: FieldsContext<CsvInputSettings>): Field[] {
  if (settings.fields.length === 0) throw new UserError('It has no fields. Use Get fields, or list them.');
  const read = settings.fields.map((row) => ({ ...readField(row), encoding: settings.encoding }));
  const { includePath, pathField, rowNumberField } = settings;
  return appendFields(
    [],
    ...read,
    ...(includePath && pathField ? [makeField(pathField, 'String')] : []),
    ...(rowNumberField ? [makeField(rowNumberField, 'Integer', { length: 10 })] : []),
  );
}
