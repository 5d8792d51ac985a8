import { isNumeric, isTemporal, requireField, type Field } from '$lib/data/field';
import { printPattern } from '$lib/data/field-masks';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { fieldColumns, trimType, valueType, withInjectionKeys } from '$lib/model/settings/common';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileOutput } from 'lucide';
import { withSchemaFields } from '../schema-definition';
import { COMPRESSIONS, encodingSetting, roundingColumn, schemaSettings, SEPARATORS } from '../text-settings';

const columns = withInjectionKeys(
  {
    ...fieldColumns,
    name: text('name', { label: 'Field', role: 'input-field', required: true }),
    // Hop writes each value by the type that it arrives with.
    type: valueType('type', { hidden: true }),
    length: { ...fieldColumns.length, absent: -1, help: 'Text is cut or padded to it.' },
    precision: { ...fieldColumns.precision, absent: -1 },
    nullText: text('nullif', { label: 'For null', help: 'Written in place of a null.', advanced: true }),
    trim: trimType('trim_type', { advanced: true }),
    rounding: roundingColumn,
  },
  {
    name: 'OUTPUT_FIELDNAME',
    type: 'OUTPUT_TYPE',
    mask: 'OUTPUT_FORMAT',
    length: 'OUTPUT_LENGTH',
    precision: 'OUTPUT_PRECISION',
    currency: 'OUTPUT_CURRENCY',
    decimal: 'OUTPUT_DECIMAL',
    grouping: 'OUTPUT_GROUP',
    nullText: 'OUTPUT_NULL',
    trim: 'OUTPUT_TRIM',
    rounding: 'OUTPUT_ROUNDING',
  },
);

const advanced = true;

const plainSettings = {
  path: text('file/name', {
    label: 'File',
    role: 'output-file',
    variables: true,
    required: true,
    when: { pathInField: false },
  }),
  extension: text('file/extension', {
    label: 'Extension',
    help: 'Added after a dot. Leave it empty if the file name has one.',
    variables: true,
    formerly: ['file/extention'],
  }),
  separator: text('separator', {
    label: 'Separator',
    help: '$[09] is a tab. Leave it empty for fixed widths.',
    absent: ';',
    initial: ',',
    variables: true,
    suggestions: SEPARATORS,
  }),
  enclosure: text('enclosure', {
    label: 'Enclosure',
    help: 'Stands around text that holds a separator, an enclosure or a line break.',
    absent: '"',
    variables: true,
  }),
  header: flag('header', { label: 'Write the field names first', initial: true }),
  encoding: { ...encodingSetting('ENCODING'), initial: 'UTF-8' },
  lineEnd: choice('format', {
    label: 'Line ends',
    options: { DOS: 'CR LF (Windows)', UNIX: 'LF (Linux, macOS)', CR: 'CR', None: 'None' },
    aliases: { '': 'UNIX' },
  }),
  append: flag('file/append', {
    label: 'Append',
    help: 'The header is written only to a new or empty file.',
  }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'With none listed, every field is written in the format that it arrives with.',
    when: { useSchema: false },
    columns,
    rowForField: (field) => ({
      name: field.name,
      type: field.type,
      mask: isNumeric(field.type) || isTemporal(field.type) ? printPattern({ ...field, length: -1 }) : '',
      currency: field.currency ?? '',
      decimal: field.decimal ?? '',
      grouping: field.grouping ?? '',
    }),
  }),
  alwaysEnclose: flag('enclosure_forced', { label: 'Enclose all text', advanced }),
  neverEnclose: flag('enclosure_fix_disabled', {
    label: 'Do not enclose text that needs it',
    absent: true,
    initial: false,
    advanced,
  }),
  pad: flag('file/pad', {
    label: 'Pad text to its length',
    help: "With no fields listed, text is cut or padded to its field's own length.",
    advanced,
  }),
  fastDump: flag('file/fast_dump', {
    label: 'Write values without formats',
    help: "Masks and lengths are not used. Dates look like 'Thu Jan 02 00:00:00 UTC 2020'.",
    advanced,
  }),
  footer: flag('footer', { label: 'Write the field names last', advanced }),
  lastLine: text('endedLine', { label: 'Last line', variables: true, advanced }),
  compression: choice('compression', {
    label: 'Compression',
    options: COMPRESSIONS,
    advanced,
  }),
  splitEvery: text('file/splitevery', {
    label: 'Lines in each file',
    help: 'Starts a new, numbered file after so many lines, the header and footer included.',
    variables: true,
    advanced,
  }),
  pathInField: flag('fileNameInField', { label: 'Take the file name from a field', advanced }),
  pathField: text('fileNameField', {
    label: 'File name field',
    role: 'input-field',
    required: true,
    when: { pathInField: true },
    advanced,
  }),
  addDate: flag('file/add_date', { label: 'Add the date to the name', advanced }),
  addTime: flag('file/add_time', { label: 'Add the time to the name', advanced }),
  ownDateMask: flag('file/SpecifyFormat', { label: 'Add the date in a format of your own', advanced }),
  dateMask: text('file/date_time_format', {
    label: 'Date format',
    role: 'date-or-number-mask',
    variables: true,
    when: { ownDateMask: true },
    advanced,
  }),
  addCopy: flag('file/split', { label: 'Add the copy number to the name', advanced }),
  addPartition: flag('file/haspartno', { label: 'Add the partition to the name', advanced }),
  makeFolder: flag('create_parent_folder', { label: 'Create the folder', absent: true, advanced }),
  skipIfNoRows: flag('file/do_not_open_new_file_init', {
    label: 'Write no file if there are no rows',
    help: 'The file of an earlier run then stays as it is.',
    advanced,
  }),
  addToResult: flag('file/add_to_result_filenames', {
    label: 'Add the file to the result',
    absent: true,
    advanced,
  }),
  toServlet: flag('file/servlet_output', {
    label: 'Send to the web response',
    unsupported: 'it writes files only',
    when: { toServlet: true },
    advanced,
  }),
};

const settings = {
  ...withInjectionKeys(plainSettings, {
    path: 'FILENAME',
    extension: 'EXTENSION',
    separator: 'SEPARATOR',
    enclosure: 'ENCLOSURE',
    header: 'HEADER',
    encoding: 'ENCODING',
    lineEnd: 'FORMAT',
    append: 'APPEND',
    alwaysEnclose: 'FORCE_ENCLOSURE',
    neverEnclose: 'DISABLE_ENCLOSURE_FIX',
    pad: 'RIGHT_PAD_FIELDS',
    fastDump: 'FAST_DATA_DUMP',
    footer: 'FOOTER',
    lastLine: 'ADD_ENDING_LINE',
    compression: 'COMPRESSION',
    splitEvery: 'SPLIT_EVERY',
    pathInField: 'FILENAME_IN_FIELD',
    pathField: 'FILENAME_FIELD',
    addDate: 'INC_DATE_IN_FILENAME',
    addTime: 'INC_TIME_IN_FILENAME',
    ownDateMask: 'SPECIFY_DATE_FORMAT',
    dateMask: 'DATE_FORMAT',
    addCopy: 'INC_TRANSFORMNR_IN_FILENAME',
    addPartition: 'INC_PARTNR_IN_FILENAME',
    makeFolder: 'CREATE_PARENT_FOLDER',
    skipIfNoRows: 'DO_NOT_CREATE_FILE_AT_STARTUP',
    addToResult: 'ADD_TO_RESULT',
  }),
  ...schemaSettings('schema_definition', 'ignore_fields'),
};
export type TextOutputSettings = SettingsOf<typeof settings>;

export const textFileOutput = defineTransform({
  type: 'TextFileOutput',
  name: 'Text file output',
  category: 'Output',
  tags: ['csv', 'write', 'save', 'export', 'delimited', 'fixed width'],
  icon: FileOutput,
  help: 'Writes rows to a CSV or fixed-width file, and passes them on.',
  settings,
  writes: true,
  caveats({ fields, useSchema, pad, fastDump }, input) {
    const sized = input.find(({ type, length }) => type === 'String' && length > 0);
    const isPaddedByHop = sized && fields.length === 0 && !useSchema && !pad && !fastDump;
    return isPaddedByHop
      ? [`'${sized.name}' is written as it is. Hop pads or cuts it to its length, ${sized.length}.`]
      : [];
  },
  fields: (context) => (context.settings.useSchema ? context.input : outputFields(context)),
  discoverFields: async (context) =>
    context.settings.useSchema ? outputFields(await withSchemaFields(context)) : undefined,
  run: async (context) => (await import('./text-file-output-run')).writeText(await withSchemaFields(context)),
});

function outputFields({ settings, input }: FieldsContext<TextOutputSettings>): Field[] {
  if (settings.pathInField) requireField(input, settings.pathField);
  // As in Hop, the formats stay with the fields, so the last one holds for a field that is listed twice.
  const fields: Field[] = [...input];
  for (const {
    name,
    mask,
    length,
    precision,
    currency,
    decimal,
    grouping,
    trim,
    rounding,
  } of settings.fields) {
    const index = requireField(input, name);
    const places = input[index].type === 'Integer' ? 0 : precision;
    fields[index] = {
      ...input[index],
      mask,
      length,
      precision: places,
      currency,
      decimal,
      grouping,
      trim,
      rounding,
    };
  }
  return fields;
}
