import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileCog } from 'lucide';
import { addToResultSetting, nameFieldSetting } from '../files/file-table';

const advanced = true;
const named = { pathInField: false };

const settings = {
  keyField: text('keyfield', {
    label: 'Key field',
    help: 'A row whose key came before is dropped.',
    role: 'input-field',
    required: true,
  }),
  valueField: text('valuefield', { label: 'Value field', role: 'input-field', required: true }),
  path: text('file/name', {
    label: 'File',
    role: 'output-file',
    variables: true,
    required: true,
    when: named,
  }),
  extension: text('file/extension', {
    label: 'Extension',
    help: 'Added after a dot. Leave it empty if the file name has one.',
    variables: true,
    formerly: ['file/extention'],
    when: named,
  }),
  append: flag('file/append', { label: "Keep the file's other keys" }),
  makeFolder: flag('file/create_parent_folder', { label: 'Create the folder' }),
  comment: text('comment', {
    label: 'Comment',
    help: 'Written at the top, above the time.',
    role: 'multiline',
    variables: true,
  }),
  pathInField: flag('fileNameInField', { label: 'Take the file name from a field', advanced }),
  pathField: nameFieldSetting('fileNameField', { when: { pathInField: true }, advanced }),
  addDate: flag('file/add_date', { label: 'Add the date to the name', when: named, advanced }),
  addTime: flag('file/add_time', { label: 'Add the time to the name', when: named, advanced }),
  addCopy: flag('file/split', { label: 'Add the copy number to the name', when: named, advanced }),
  // Hop adds nothing for it.
  addPartition: flag('file/haspartno', { label: 'Add the partition to the name', hidden: true }),
  addToResult: addToResultSetting('file/addtoresult', { formerly: ['file/AddToResult'] }),
};
export type PropertyOutputSettings = SettingsOf<typeof settings>;

export const propertyOutput = defineTransform({
  type: 'PropertyOutput',
  name: 'Properties output',
  category: 'Output',
  tags: ['configuration', 'key', 'value', 'write', 'settings'],
  icon: FileCog,
  help: 'Writes a key and a value from each row to a Java properties file, sorted by key, and passes the rows on.',
  settings,
  writes: true,
  errorHop: true,
  caveats: ({ pathInField, append }) =>
    pathInField && !append
      ? ['A file whose rows are not together keeps them all. Hop keeps only its last run of rows.']
      : [],
  fields({ settings, input }) {
    for (const name of [settings.keyField, settings.valueField]) requireField(input, name);
    if (settings.pathInField) requireField(input, settings.pathField);
    return input;
  },
  run: async (context) => (await import('./property-output-run')).writeProperties(context),
});
