import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Parentheses } from 'lucide';
import {
  fieldColumn,
  onlyForFiles,
  operationSetting,
  outputEncoding,
  outputFileSettings as file,
  requireFields,
  whenWritten,
} from '../documents/output-settings';

const advanced = true;
const keyColumn = text('element', { label: 'Key', help: "The field's name if left empty.", variables: true });

const settings = {
  operation: operationSetting('OPERATION'),
  ...onlyForFiles({
    ...file,
    extension: { ...file.extension, initial: 'json' },
    skipIfNoRows: {
      ...file.skipIfNoRows,
      key: 'file/doNotOpenNewFileInit',
      formerly: ['file/DoNotOpenNewFileInit'],
      injectionKey: 'DONT_CREATE_AT_START',
    },
    addToResult: { ...file.addToResult, key: 'addToResult', formerly: ['AddToResult'] },
    append: flag('file/append', { label: 'Append', advanced, injectionKey: 'APPEND' }),
    makeFolder: flag('file/create_parent_folder', {
      label: 'Create the folder',
      advanced,
      injectionKey: 'CREATE_PARENT_FOLDER',
    }),
    encoding: outputEncoding,
  }),
  result: text('outputValue', {
    label: 'New field',
    help: 'With output to a file alone, it is null for JSON of over 16 MB.',
    role: 'new-field',
    initial: 'outputValue',
    variables: true,
    injectionKey: 'OUTPUT_VALUE',
  }),
  block: text('jsonBloc', {
    label: 'Outer key',
    help: 'Puts the JSON in an object, under this key.',
    variables: true,
    injectionKey: 'JSON_BLOC_NAME',
  }),
  fields: table('fields/field', {
    label: 'Fields',
    rowForField: ({ name }) => ({ name, element: name }),
    columns: {
      name: { ...fieldColumn, injectionKey: 'JSON_FIELDNAME' },
      element: { ...keyColumn, injectionKey: 'JSON_ELEMENTNAME' },
      isJson: flag('json_fragment', { label: 'Holds JSON', injectionKey: 'JSON_ISJSONFRAGMENT' }),
      merges: flag('is_without_enclosing', {
        label: 'Merge',
        help: "For a field that holds a JSON object: its keys join the row's own.",
        injectionKey: 'JSON_NOENCLOSURE',
      }),
      omitNull: flag('remove_if_blank', { label: 'Omit null', injectionKey: 'JSON_REMOVEIFBLANK' }),
    },
  }),
  keys: table('key_fields/key_field', {
    label: 'Group by',
    help: 'Each run of rows with the same values gives one row. With none listed, all rows do.',
    columns: {
      name: { ...fieldColumn, key: 'key_field_name', injectionKey: 'JSON_KEY_FIELDNAME' },
      element: { ...keyColumn, key: 'key_field_element', injectionKey: 'JSON_KEY_ELEMENTNAME' },
    },
  }),
  alwaysList: flag('use_arrays_with_single_instance', {
    label: 'Write a list even for one row',
    injectionKey: 'FORCE_JSON_ARRAYS',
  }),
  byColumn: flag('use_single_item_per_group', {
    label: 'Write one object with a list for each field',
    injectionKey: 'FORCE_SINGLE_ITEM',
  }),
  pretty: flag('json_prittified', { label: 'Indent', injectionKey: 'PRITTIFY' }),
  sizeField: text('json_size_field', {
    label: 'Field for the length of the JSON',
    role: 'new-field',
    variables: true,
    formerly: ['additional_fields/json_size_field'],
    advanced,
    injectionKey: 'JSON_SIZE_FIELD',
  }),
  splitEvery: integer('file/split_output_after', {
    label: 'Rows in each file',
    help: 'Starts a new, numbered file after so many rows, at the end of a group. 0 writes one.',
    when: whenWritten,
    advanced,
    injectionKey: 'SPLIT_OUTPUT_AFTER',
  }),
};
export type EnhancedJsonSettings = SettingsOf<typeof settings>;

export const enhancedJsonOutput = defineTransform({
  type: 'EnhancedJsonOutput',
  name: 'Enhanced JSON output',
  category: 'Output',
  tags: ['write', 'nested', 'group', 'pretty', 'export'],
  icon: Parentheses,
  help: 'Turns groups of rows into JSON, in a field or a file. One after another, they build nested documents.',
  settings,
  writes: true,
  caveats: ({ keys, operation }) =>
    keys.length > 0 && operation !== 'outputvalue'
      ? ['The file lists every group with its keys. Hop writes the last group alone.']
      : [],
  fields: ({ settings, input }) =>
    appendFields(
      settings.keys.map(({ name }) => requireFields(input, settings.fields)[requireField(input, name)]),
      makeField(settings.result || 'outputValue', 'String'),
      ...(settings.sizeField ? [makeField(settings.sizeField, 'Integer')] : []),
    ),
  run: async (context) => (await import('./enhanced-json-output-run')).writeGroups(context),
});
