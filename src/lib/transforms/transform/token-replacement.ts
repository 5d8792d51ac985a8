import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { choice, flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { TextCursorInput } from 'lucide';
import { encodingSetting } from '../text-settings';

const advanced = true;
const fromFile = { from: 'File' };
const toFile = { to: 'File' };
const toFixedFile = { ...toFile, pathInField: false };

const settings = withInjectionKeys(
  {
    from: choice('input_type', {
      label: 'The template is',
      options: { Text: 'Typed here', Field: 'In a field', File: 'In a file' },
    }),
    template: text('input_text', { label: 'Template', role: 'multiline', when: { from: 'Text' } }),
    templateField: text('input_field_name', {
      label: 'Template field',
      role: 'input-field',
      variables: true,
      when: { from: 'Field' },
    }),
    templatePathInField: flag('input_filename_in_field', {
      label: "A field names the template's file",
      when: fromFile,
    }),
    templatePath: text('input_filename', {
      label: 'Template file',
      role: 'file',
      variables: true,
      required: true,
      when: { ...fromFile, templatePathInField: false },
    }),
    templatePathField: text('input_filename_field', {
      label: 'Template file field',
      role: 'input-field',
      variables: true,
      when: { ...fromFile, templatePathInField: true },
    }),
    tokens: table('fields/field', {
      label: 'Tokens',
      help: 'A token that is not listed stays as it is. Variables in the values are replaced.',
      columns: {
        name: text('token_name', { label: 'Token', injectionKey: 'TOKEN_NAME' }),
        field: text('field_name', { label: 'Field', role: 'input-field', injectionKey: 'TOKEN_FIELDNAME' }),
      },
      rowForField: ({ name }) => ({ name, field: name }),
    }),
    to: choice('output_type', {
      label: 'The result goes to',
      options: { Field: 'A new field', File: 'A file' },
    }),
    result: text('output_field_name', {
      label: 'New field',
      role: 'new-field',
      initial: 'text',
      variables: true,
      required: true,
      when: { to: 'Field' },
    }),
    pathInField: flag('output_filename_in_field', { label: 'A field names the file', when: toFile }),
    append: flag('append_output_filename', { label: 'Append', when: toFile }),
    makeFolder: flag('create_parent_folder', { label: 'Create the folder', when: toFile }),
    path: text('output_filename', {
      label: 'File',
      role: 'output-file',
      variables: true,
      required: true,
      when: toFixedFile,
    }),
    pathField: text('output_filename_field', {
      label: 'File name field',
      role: 'input-field',
      variables: true,
      when: { ...toFile, pathInField: true },
    }),
    opener: text('token_start_string', {
      label: 'A token starts with',
      absent: '${',
      variables: true,
      required: true,
      advanced,
    }),
    closer: text('token_end_string', {
      label: 'A token ends with',
      absent: '}',
      variables: true,
      required: true,
      advanced,
    }),
    encoding: {
      ...encodingSetting(''),
      key: 'output_file_encoding',
      help: 'Of the files that are read and written.',
      initial: 'UTF-8',
      advanced,
    },
    lineEnd: choice('output_file_format', {
      label: 'After each row',
      options: { UNIX: 'LF (Linux, macOS)', DOS: 'CR LF (Windows)', CR: 'CR', None: 'Nothing' },
      aliases: { '': 'None' },
      when: toFile,
      advanced,
    }),
    splitEvery: integer('output_split_every', {
      label: 'Rows in each file',
      help: 'Starts a new, numbered file after so many rows. 0 never does.',
      when: toFixedFile,
      advanced,
    }),
    addDate: flag('include_date_in_output_filename', {
      label: 'Add the date to the name',
      when: toFixedFile,
      advanced,
    }),
    addTime: flag('include_time_in_output_filename', {
      label: 'Add the time to the name',
      when: toFixedFile,
      advanced,
    }),
    ownDateMask: flag('specify_date_format_output_filename', {
      label: 'Add the date in a format of your own',
      when: toFixedFile,
      advanced,
    }),
    dateMask: text('date_format_output_filename', {
      label: 'Date format',
      role: 'date-or-number-mask',
      variables: true,
      when: { ...toFixedFile, ownDateMask: true },
      advanced,
    }),
    addCopy: flag('include_transform_nr_in_output_filename', {
      label: 'Add the copy number to the name',
      when: toFixedFile,
      advanced,
    }),
    addPartition: flag('include_part_nr_in_output_filename', {
      label: 'Add the partition to the name',
      when: toFixedFile,
      advanced,
    }),
    addToResult: flag('add_output_filename_to_result', {
      label: 'Add the file to the result',
      when: toFile,
      advanced,
    }),
    addTemplateToResult: flag('add_input_filename_to_result', {
      label: "Add the template's file to the result",
      when: fromFile,
      advanced,
    }),
  },
  {
    from: 'INPUT_TYPE',
    template: 'INPUT_TEXT',
    templateField: 'INPUT_FIELD',
    templatePathInField: 'INPUT_FILENAME_IN_FIELD',
    templatePath: 'INPUT_FILENAME',
    templatePathField: 'INPUT_FILENAME_FIELD',
    to: 'OUTPUT_TYPE',
    result: 'OUTPUT_FIELD',
    pathInField: 'OUTPUT_FILENAME_IN_FIELD',
    append: 'APPEND_OUTPUT_FILE',
    makeFolder: 'CREATE_PARENT_FOLDER',
    path: 'OUTPUT_FILENAME',
    pathField: 'OUTPUT_FILENAME_FIELD',
    opener: 'TOKEN_START_STRING',
    closer: 'TOKEN_END_STRING',
    encoding: 'OUTPUT_ENCODING',
    lineEnd: 'OUTPUT_FORMAT',
    splitEvery: 'OUTPUT_SPLIT_EVERY',
    addDate: 'OUTPUT_INCLUDE_DATE',
    addTime: 'OUTPUT_INCLUDE_TIME',
    ownDateMask: 'OUTPUT_SPECIFY_DATE_FORMAT',
    dateMask: 'OUTPUT_DATE_FORMAT',
    addCopy: 'OUTPUT_INCLUDE_TRANSFORMNR',
    addPartition: 'OUTPUT_INCLUDE_PARTNR',
    addToResult: 'ADD_OUTPUT_FILENAME_TO_RESULT',
    addTemplateToResult: 'ADD_INPUT_FILENAME_TO_RESULT',
  },
);

export type TokenSettings = SettingsOf<typeof settings>;

export const tokenReplacement = defineTransform({
  type: 'TokenReplacementPlugin',
  name: 'Token replacement',
  category: 'Transform',
  tags: ['template', 'placeholder', 'mail merge', 'fill in', 'interpolate'],
  icon: TextCursorInput,
  help: "Fills in a template for each row: tokens such as ${name} get the values of the row's fields.",
  settings,
  writes: true,
  caveats: ({ tokens }) =>
    tokens.length > 0 ? ["Where a token's field is null, Hop may drop the rest of the text."] : [],
  fields({ settings, input }) {
    const { from, to, templatePathInField, pathInField } = settings;
    for (const { field } of settings.tokens) requireField(input, field);
    if (from === 'Field') requireField(input, settings.templateField);
    if (from === 'File' && templatePathInField) requireField(input, settings.templatePathField);
    if (to === 'File' && pathInField) requireField(input, settings.pathField);
    return to === 'File' ? input : appendFields(input, makeField(settings.result, 'String'));
  },
  run: async (context) => (await import('./token-replacement-run')).replaceTokens(context),
});
