import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { choice, flag, table, type SettingsOf } from '$lib/model/settings/setting';
import { initialSettings } from '$lib/model/settings/values';
import { FileInput } from 'lucide';
import { fileFieldSettings } from '../files/file-fields';
import {
  addToResultSetting,
  FILE_TABLE_KEYS,
  fileTable,
  nameFieldSetting,
  namesFromFieldSetting,
} from '../files/file-table';
import { encodingSetting, READ_COLUMN_KEYS, readColumnSettings } from '../text-settings';
import { fileRowFields, fileRowSettings, passedFields } from './file-row-fields';

const { name, ...formatColumns } = readColumnSettings;
const columns = withInjectionKeys(
  {
    name,
    part: choice('element_type', { label: 'Holds', options: { content: 'The content', size: 'The size' } }),
    ...formatColumns,
  },
  { ...READ_COLUMN_KEYS, part: 'FIELD_ELEMENT_TYPE' },
);

const fields = table('fields/field', {
  label: 'Fields',
  help: 'A Binary field gets the bytes as they are.',
  columns,
});
const facts: Partial<ReturnType<typeof fileFieldSettings>> = fileFieldSettings({ upperCaseKeys: true });
delete facts.sizeField;

const settings = {
  ...withInjectionKeys(
    {
      fromField: namesFromFieldSetting('IsInFields'),
      pathField: nameFieldSetting('DynamicFilenameField', { when: { fromField: true } }),
      skipMissing: flag('IsIgnoreMissingPath', {
        label: 'Skip the names of files that are missing',
        when: { fromField: true },
      }),
      paths: fileTable('files/file', { keys: FILE_TABLE_KEYS, when: { fromField: false } }),
      encoding: encodingSetting('ENCODING'),
      skipEmpty: flag('IsIgnoreEmptyFile', { label: 'Skip empty files' }),
      fields,
      ...fileRowSettings,
      addToResult: addToResultSetting('addresultfile', { initial: true }),
    },
    {
      fromField: 'IS_IN_FIELDS',
      pathField: 'DYNAMIC_FILENAME_FIELD',
      skipMissing: 'IGNORE_MISSING_PATH',
      encoding: 'ENCODING',
      skipEmpty: 'IGNORE_EMPTY_FILE',
      limit: 'LIMIT',
      includePath: 'INCLUDE',
      pathOutField: 'INCLUDE_FIELD',
      includeRowNumber: 'ROWNUM',
      rowNumberField: 'ROWNUM_FIELD',
      addToResult: 'ADD_RESULT_FILE',
    },
  ),
  ...(facts as Omit<Required<typeof facts>, 'sizeField'>),
};
export type LoadFileSettings = SettingsOf<typeof settings>;

export const loadFileInput = defineTransform({
  type: 'LoadFileInput',
  name: 'Load file content in memory',
  category: 'Input',
  tags: ['whole file', 'blob', 'binary', 'read', 'slurp'],
  icon: FileInput,
  help: 'Gives a row for each file, with all of its content in one field.',
  settings,
  input: 'optional',
  errorHop: true,
  caveats: ({ fields }) =>
    fields.some(({ repeat }) => repeat) ? ['An empty file repeats the value before. Hop gives a null.'] : [],
  fields: (context) => fileRowFields(context, 250),
  errorFields: passedFields,
  aids: [
    {
      setting: settings.fields,
      button: 'Get fields',
      fill: async () => [
        { ...initialSettings(columns), name: 'File content' },
        { ...initialSettings(columns), name: 'File size', part: 'size', type: 'Integer' },
      ],
    },
  ],
  run: async (context) => (await import('./load-file-input-run')).loadFiles(context),
});
