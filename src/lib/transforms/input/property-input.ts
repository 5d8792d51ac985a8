import { makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { initialSettings } from '$lib/model/settings/values';
import { FileKey } from 'lucide';
import { fileFieldSettings } from '../files/file-fields';
import { addToResultSetting, fileTable, nameFieldSetting, namesFromFieldSetting } from '../files/file-table';
import { encodingSetting, readColumnSettings } from '../text-settings';
import { fileRowFields, fileRowSettings, passedFields } from './file-row-fields';

const advanced = true;
const { name, ...formatColumns } = readColumnSettings;
const columns = {
  name,
  part: choice('column', { label: 'Holds', options: { key: 'The key', value: 'The value' } }),
  ...formatColumns,
};

const settings = {
  fromField: namesFromFieldSetting('filefield'),
  pathField: nameFieldSetting('filename_Field', { when: { fromField: true } }),
  paths: fileTable('file', { when: { fromField: false } }),
  fileType: choice('file_type', {
    label: 'Kind of file',
    options: { property: 'Java properties', ini: 'INI' },
  }),
  encoding: {
    ...encodingSetting('encoding'),
    help: 'UTF-8 if left empty. Properties that are not valid in it are read as ISO-8859-1.',
    initial: 'UTF-8',
  },
  section: text('section', {
    label: 'Section',
    help: 'All of them if left empty.',
    variables: true,
    when: { fileType: 'ini' },
  }),
  substitute: flag('resolvevaluevariable', { label: 'Replace variables in the values' }),
  fields: table('fields/field', { label: 'Fields', columns }),
  ...fileRowSettings,
  numberByFile: flag('resetrownumber', {
    label: 'Number the rows of each file from 0',
    when: { includeRowNumber: true },
    advanced,
  }),
  includeSection: flag('ini_section', { label: 'Add the section to each row', advanced }),
  sectionField: text('ini_section_field', {
    label: 'Section as',
    role: 'new-field',
    variables: true,
    when: { includeSection: true },
    advanced,
  }),
  addToResult: addToResultSetting('isaddresult', { initial: true }),
  ...fileFieldSettings(),
};
export type PropertyInputSettings = SettingsOf<typeof settings>;

export const propertyInput = defineTransform({
  type: 'PropertyInput',
  name: 'Properties input',
  category: 'Input',
  tags: ['ini', 'configuration', 'key', 'value', 'read', 'settings'],
  icon: FileKey,
  help: 'Gives a row for each key and value of a Java properties file or an INI file.',
  settings,
  input: 'optional',
  errorHop: true,
  fields(context) {
    const { includeSection, sectionField } = context.settings;
    return fileRowFields(
      context,
      500,
      ...(includeSection ? [makeField(sectionField, 'String', { length: 500 })] : []),
    );
  },
  errorFields: passedFields,
  fromFile: {
    extensions: ['.properties', '.ini'],
    pathSetting: 'paths',
    async guess(files, path, chosen) {
      const blank = initialSettings(columns);
      const fields = [
        { ...blank, name: 'Key' },
        { ...blank, name: 'Value', part: 'value' as const },
      ];
      if (chosen) return { fields };
      const { encoding } = await (await import('$lib/formats/text/sample')).sampleText(files, path);
      const ini = { fileType: 'ini' as const, includeSection: true, sectionField: 'Section' };
      return { fields, encoding: encoding.name, ...(/\.ini$/i.test(path) && ini) };
    },
  },
  run: async (context) => (await import('./property-input-run')).readProperties(context),
});
