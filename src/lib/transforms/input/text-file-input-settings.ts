import { withInjectionKeys } from '$lib/model/settings/common';
import {
  choice,
  flag,
  integer,
  table,
  text,
  type SettingsOf,
  type TextSetting,
} from '$lib/model/settings/setting';
import { fileFieldSettings } from '../files/file-fields';
import {
  addToResultSetting,
  FILE_TABLE_KEYS,
  fileTable,
  nameFieldSetting,
  namesFromFieldSetting,
} from '../files/file-table';
import {
  COMPRESSIONS,
  encodingSetting,
  READ_COLUMN_KEYS,
  readColumnSettings,
  schemaSettings,
  SEPARATORS,
} from '../text-settings';

const advanced = true;
const variables = true;
const delimited = { fileType: 'CSV' };
const paged = { paged: true };
const ignoring = { ignoreErrors: true };
const skippingFiles = { ...ignoring, skipBadFiles: true };

const { name, type, mask, ...formatColumns } = readColumnSettings;

const columns = withInjectionKeys(
  {
    name,
    type,
    mask,
    position: integer('position', {
      label: 'Position',
      help: 'For fixed widths: where it starts, from 0. Length says how far it goes.',
      absent: -1,
      advanced,
    }),
    ...formatColumns,
    nullText: text('null_string', {
      label: 'Null if',
      help: 'This text, in any case, is read as null. With none given, a value of spaces alone is.',
      formerly: ['nullif'],
      advanced,
    }),
    fallback: text('if_null_value', {
      label: 'Default',
      help: 'Read in place of an empty value.',
      formerly: ['ifnull'],
      advanced,
    }),
    // Hop reads the field all the same.
    ignore: flag('ignore', { label: 'Ignore', hidden: true }),
  },
  {
    ...READ_COLUMN_KEYS,
    position: 'FIELD_POSITION',
    nullText: 'FIELD_NULL_STRING',
    fallback: 'FIELD_IF_NULL',
    ignore: 'FIELD_IGNORE',
  },
);

const filterColumns = withInjectionKeys(
  {
    text: text('filter_string', { label: 'Text', variables }),
    position: integer('filter_position', {
      label: 'Position',
      help: 'From 0, and then case does not count. Empty is anywhere in the line.',
      initial: -1,
    }),
    isPositive: flag('filter_is_positive', {
      label: 'Keep',
      help: 'Only the lines that some such filter finds are read.',
    }),
    isLast: flag('filter_is_last_line', { label: 'End the file here' }),
  },
  {
    text: 'FILTER_STRING',
    position: 'FILTER_POSITION',
    isPositive: 'FILTER_POSITIVE',
    isLast: 'FILTER_LAST_LINE',
  },
);

const newField = (key: string, label: string, when: Record<string, boolean>, help?: string): TextSetting =>
  text(key, { label, help, role: 'new-field', when, advanced });

const plainSettings = {
  paths: fileTable('files/file', { keys: FILE_TABLE_KEYS, hasKinds: true, when: { fromField: false } }),
  fileType: choice('file_type', {
    label: 'Layout',
    options: { CSV: 'Delimited', Fixed: 'Fixed widths' },
    formerly: ['file/type'],
  }),
  separator: text('separator', {
    label: 'Separator',
    help: 'One or more characters. $[09] is a tab.',
    absent: ';',
    initial: ',',
    variables,
    required: true,
    suggestions: SEPARATORS,
    when: delimited,
  }),
  enclosure: text('enclosure', {
    label: 'Enclosure',
    help: 'Stands around a value that holds separators.',
    initial: '"',
    variables,
    when: delimited,
  }),
  unit: choice('length', {
    label: 'Positions count',
    options: { Characters: 'Characters', Bytes: 'Bytes' },
    aliases: { '': 'Bytes' },
    when: { fileType: 'Fixed' },
  }),
  encoding: encodingSetting('ENCODING'),
  compression: choice('compression', {
    label: 'Compression',
    help: 'Of a zip archive, the first file is read.',
    options: COMPRESSIONS,
    formerly: ['file/compression'],
  }),
  header: flag('header', { label: 'Skip a header', initial: true }),
  headerLines: integer('nr_headerlines', {
    label: 'Header lines',
    help: 'Empty lines that are skipped do not count.',
    initial: 1,
    when: { header: true },
  }),
  skipEmpty: flag('noempty', { label: 'Skip empty lines', initial: true }),
  fields: table('fields/field', { label: 'Fields', columns, when: { useSchema: false } }),

  fromField: namesFromFieldSetting('accept_filenames', { advanced }),
  source: text('accept_transform_name', {
    label: 'Transform with the file names',
    role: 'info',
    port: 'file names',
    formerly: ['accept_stepname'],
    when: { fromField: true },
    advanced,
  }),
  pathField: nameFieldSetting('accept_field', { of: 'source', when: { fromField: true }, advanced }),
  passFields: flag('passing_through_fields', {
    label: 'Keep the incoming fields',
    when: { fromField: true },
    advanced,
  }),
  escape: text('escapechar', {
    label: 'Escape',
    help: 'Makes the separator or enclosure after it text. With none, a doubled enclosure is one.',
    variables,
    when: delimited,
    advanced,
  }),
  lineEnd: choice('format', {
    label: 'Line ends',
    options: { mixed: 'Any', DOS: 'CR LF (Windows)', Unix: 'LF or CR, each alone' },
    advanced,
  }),
  limit: integer('limit', {
    label: 'Most lines to read',
    help: 'Header lines count. 0 is no limit.',
    advanced,
  }),
  breaksInCells: flag('enclosure_breaks', {
    label: 'Enclosed values may hold line breaks',
    when: delimited,
    advanced,
  }),
  bareEmptyIsNull: flag('null_if_not_enclosed', {
    label: 'An empty value with no enclosure stays null',
    help: 'It gets no default, and is null even where empty text differs from null.',
    when: delimited,
    advanced,
  }),
  footer: flag('footer', { label: 'Skip a footer', advanced }),
  wrapped: flag('line_wrapped', { label: 'A row goes on over several lines', advanced }),
  paged: flag('layout_paged', {
    label: 'The file is a printout in pages',
    help: 'Each page has the header and the footer.',
    advanced,
  }),
  footerLines: integer('nr_footerlines', {
    label: 'Footer lines',
    initial: 1,
    when: { footer: true },
    advanced,
  }),
  wraps: integer('nr_wraps', {
    label: 'Further lines of a row',
    initial: 1,
    when: { wrapped: true },
    advanced,
  }),
  pageRows: integer('nr_lines_per_page', { label: 'Rows on a page', initial: 80, when: paged, advanced }),
  titleLines: integer('nr_lines_doc_header', { label: 'Lines before the first page', when: paged, advanced }),
  filters: table('filters/filter', {
    label: 'Line filters',
    help: 'A line below the header that has the text is skipped.',
    columns: filterColumns,
    advanced,
  }),
  dateLocale: text('date_format_locale', {
    label: 'Language of dates',
    help: 'Such as fr_FR, for names of months and days that are not English.',
    initial: 'en_US',
    advanced,
  }),
  lenientDates: flag('date_format_lenient', { label: 'Read 32 January as 1 February', advanced }),
  prefixNames: flag('prependFileName', {
    label: "Start each field's name with that of the first file",
    advanced,
  }),
  includePath: flag('include', { label: 'Add the file name to each row', advanced }),
  includeRowNumber: flag('rownum', { label: 'Add a row number', advanced }),
  numberByFile: flag('rownumByFile', {
    label: 'Number the rows of each file from 1',
    when: { includeRowNumber: true },
    advanced,
  }),
  addToResult: addToResultSetting('add_to_result_filenames', { initial: true }),
  ignoreErrors: flag('error_ignored', {
    label: 'Go on after errors',
    help: 'A bad value becomes null, and a required file may be missing.',
    advanced,
  }),
  skipBadLines: flag('error_line_skipped', {
    label: 'Skip the rows with bad values',
    when: ignoring,
    advanced,
  }),
  skipBadFiles: flag('skip_bad_files', {
    label: 'Skip the files that cannot be read',
    help: 'An error hop gets a row for each.',
    when: ignoring,
    advanced,
  }),
  pathOutField: newField('include_field', 'File name as', { includePath: true }),
  rowNumberField: newField('rownum_field', 'Row number as', { includeRowNumber: true }),
  errorCountField: newField('error_count_field', 'Error count field', ignoring),
  errorFieldsField: newField('error_fields_field', 'Bad field names field', ignoring),
  errorTextField: newField('error_text_field', 'Error text field', ignoring),
  badFileField: newField('file_error_field', 'Skipped file field', skippingFiles, 'On the error hop.'),
  badFileMessageField: newField(
    'file_error_message_field',
    'Skipped file reason field',
    skippingFiles,
    'On the error hop.',
  ),
  missingFolder: text('error_line_files_destination_directory', {
    label: 'Folder for notes of missing files',
    role: 'folder',
    variables,
    when: ignoring,
    advanced,
  }),
  badLinesFolder: text('line_number_files_destination_directory', {
    label: 'Folder for lists of bad lines',
    role: 'folder',
    variables,
    when: ignoring,
    advanced,
  }),
  missingExtension: text('error_line_files_extension', {
    label: 'Extension of the notes',
    initial: 'error',
    variables,
    when: ignoring,
    advanced,
  }),
  badLinesExtension: text('line_number_files_extension', {
    label: 'Extension of the lists',
    initial: 'line',
    variables,
    when: ignoring,
    advanced,
  }),
  // Hop writes no such files.
  warningFolder: text('bad_line_files_destination_directory', { label: 'Folder for warnings', hidden: true }),
  warningExtension: text('bad_line_files_extension', {
    label: 'Extension of warnings',
    initial: 'warning',
    hidden: true,
  }),
};

export const settings = {
  ...withInjectionKeys(plainSettings, {
    fileType: 'FILE_TYPE',
    separator: 'SEPARATOR',
    enclosure: 'ENCLOSURE',
    unit: 'LENGTH',
    encoding: 'ENCODING',
    compression: 'COMPRESSION_TYPE',
    header: 'HEADER_PRESENT',
    headerLines: 'NR_HEADER_LINES',
    skipEmpty: 'NO_EMPTY_LINES',
    fromField: 'ACCEPT_FILE_NAMES',
    source: 'ACCEPT_FILE_TRANSFORM',
    pathField: 'ACCEPT_FILE_FIELD',
    passFields: 'PASS_THROUGH_FIELDS',
    escape: 'ESCAPE_CHAR',
    lineEnd: 'FILE_FORMAT',
    limit: 'ROW_LIMIT',
    breaksInCells: 'BREAK_IN_ENCLOSURE',
    bareEmptyIsNull: 'NULL_IF_NOT_ENCLOSED',
    footer: 'HAS_FOOTER',
    wrapped: 'HAS_WRAPPED_LINES',
    paged: 'HAS_PAGED_LAYOUT',
    footerLines: 'NR_FOOTER_LINES',
    wraps: 'NR_WRAPS',
    pageRows: 'NR_LINES_PER_PAGE',
    titleLines: 'NR_DOC_HEADER_LINES',
    dateLocale: 'DATE_FORMAT_LOCALE',
    lenientDates: 'DATE_FORMAT_LENIENT',
    prefixNames: 'PREPEND_FILENAME',
    includePath: 'INCLUDE_FILENAME',
    includeRowNumber: 'INCLUDE_ROW_NUMBER',
    numberByFile: 'ROW_NUMBER_BY_FILE',
    addToResult: 'ADD_FILES_TO_RESULT',
    ignoreErrors: 'IGNORE_ERRORS',
    skipBadLines: 'ERROR_LINES_SKIPPED',
    skipBadFiles: 'SKIP_BAD_FILES',
    pathOutField: 'FILENAME_FIELD',
    rowNumberField: 'ROW_NUMBER_FIELD',
    errorCountField: 'ERROR_COUNT_FIELD',
    errorFieldsField: 'ERROR_FIELDS_FIELD',
    errorTextField: 'ERROR_TEXT_FIELD',
    badFileField: 'FILE_ERROR_FIELD',
    badFileMessageField: 'FILE_ERROR_MESSAGE_FIELD',
    missingFolder: 'ERROR_FILES_TARGET_DIR',
    badLinesFolder: 'LINE_NR_FILES_TARGET_DIR',
    missingExtension: 'ERROR_FILES_EXTENTION',
    badLinesExtension: 'LINE_NR_FILES_EXTENTION',
    warningFolder: 'WARNING_FILES_TARGET_DIR',
    warningExtension: 'WARNING_FILES_EXTENTION',
  }),
  ...fileFieldSettings({ upperCaseKeys: true }),
  ...schemaSettings('schema_definition', 'ignore_fields'),
};
export type TextInputSettings = SettingsOf<typeof settings>;
