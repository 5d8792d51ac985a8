import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import {
  choice,
  flag,
  table,
  text,
  type FlagSetting,
  type SettingsOf,
  type TextSetting,
} from '$lib/model/settings/setting';
import { Brackets } from 'lucide';
import {
  fieldColumn,
  onlyForFiles,
  operationSetting,
  outputEncoding,
  outputFileSettings as file,
  requireFields,
  stampSettings,
  whenGiven,
  whenWritten,
} from '../documents/output-settings';

const advanced = true;

/** Under this transform's element, or that of its older files. */
function at<S extends TextSetting | FlagSetting>(key: string, setting: S, ...formerly: string[]): S {
  return {
    ...setting,
    key,
    formerly: [...formerly, setting.key, ...(setting.formerly ?? [])],
    injectionKey: undefined,
  };
}

const settings = {
  operation: operationSetting(),
  result: text('outputValue', {
    label: 'New field',
    role: 'new-field',
    initial: 'outputValue',
    variables: true,
    required: true,
    when: whenGiven,
  }),
  ...onlyForFiles({
    path: at('fileName', file.path),
    extension: at('extension', { ...file.extension, initial: 'json' }),
    append: at('fileAppended', flag('file/append', { label: 'Append', advanced })),
    makeFolder: at(
      'createParentFolder',
      flag('file/create_parent_folder', { label: 'Create the folder', advanced }),
    ),
    skipIfNoRows: at(
      'doNotOpenNewFileInit',
      { ...file.skipIfNoRows, initial: true },
      'file/DoNotOpenNewFileInit',
    ),
    addDate: at('dateInFilename', file.addDate),
    addTime: at('timeInFilename', file.addTime),
    ownDateMask: at('specifyingFormat', stampSettings.ownDateMask),
    dateMask: at('dateTimeFormat', stampSettings.dateMask),
    addCopy: at('transformNrInFilename', stampSettings.addCopy),
    addPartition: at(
      'partNrInFilename',
      flag('file/haspartno', { label: 'Add the partition to the name', advanced }),
    ),
    addToResult: at('addToResult', file.addToResult, 'AddToResult'),
    encoding: { ...outputEncoding, injectionKey: undefined },
  }),
  compression: choice('fileCompression', {
    label: 'Compression',
    options: { None: 'None', GZip: 'GZip', Zip: 'Zip' },
    when: whenWritten,
    advanced,
  }),
  block: text('jsonBloc', { label: 'Key of the list', initial: 'data', variables: true }),
  blockRows: text('nrRowsInBloc', {
    label: 'Rows in each block',
    help: 'Each block is a value, or a numbered file. 0 makes one of all rows.',
    initial: '0',
    variables: true,
  }),
  fields: table('fields/field', {
    label: 'Fields',
    help: 'The keys of an object are in no set order. Enhanced JSON output keeps them as listed.',
    rowForField: ({ name }) => ({ name, element: name }),
    columns: { name: fieldColumn, element: text('element', { label: 'Key', variables: true }) },
  }),
  bareName: flag('fileAsCommand', {
    label: 'Add no date or extension to the name',
    when: whenWritten,
    advanced,
  }),
};
export type JsonOutputSettings = SettingsOf<typeof settings>;

export const jsonOutput = defineTransform({
  type: 'JsonOutput',
  name: 'JSON output',
  category: 'Output',
  tags: ['write', 'save', 'export', 'block'],
  icon: Brackets,
  help: 'Writes blocks of rows as JSON such as {"data":[…]}, to files or to a field.',
  settings,
  writes: true,
  caveats: ({ compression }) =>
    compression === 'None' ? [] : ['The file is compressed. Hop only changes its name.'],
  fields({ settings, input }) {
    requireFields(input, settings.fields);
    return settings.operation === 'writetofile'
      ? input
      : appendFields(input, makeField(settings.result, 'String'));
  },
  run: async (context) => (await import('./json-output-run')).writeBlocks(context),
});
