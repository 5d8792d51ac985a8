import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { FolderArchive } from 'lucide';
import { addToResultSetting, nameFieldSetting } from './file-table';

const settings = {
  sourceField: nameFieldSetting('sourcefilenamefield', { label: 'Source file field' }),
  targetField: nameFieldSetting('targetfilenamefield', { label: 'Zip file field' }),
  updates: flag('overwritezipentry', {
    label: 'Add to a zip file that exists',
    help: 'An entry of the same name is replaced. Otherwise each row replaces the whole zip file.',
  }),
  makesFolder: flag('createparentfolder', { label: "Make the zip file's folder" }),
  keepsFolders: flag('keepsourcefolder', { label: "Keep the source's folders in the entry's name" }),
  baseField: text('baseFolderField', {
    label: 'Base folder field',
    help: "This folder is left out of the entry's name.",
    role: 'input-field',
    when: { keepsFolders: true },
  }),
  afterwards: choice('operation_type', {
    label: 'Zipped files',
    options: { '': 'Keep', move: 'Move', delete: 'Delete' },
  }),
  moveField: nameFieldSetting('movetofolderfield', {
    label: 'Field with the folder to move to',
    when: { afterwards: 'move' },
  }),
  addsToResult: addToResultSetting('addresultfilenames', { label: 'Add the zip files to the result' }),
};
export type ZipFileSettings = SettingsOf<typeof settings>;

export const zipFile = defineTransform({
  type: 'ZipFile',
  name: 'Zip file',
  category: 'Utility',
  tags: ['compress', 'archive', 'pack'],
  icon: FolderArchive,
  help: 'Packs the file that each row names into the zip file that the row names.',
  settings,
  writes: true,
  errorHop: true,
  caveats: ({ updates, afterwards }) =>
    !updates && afterwards === 'delete'
      ? [
          'Where rows name the same zip file, Hop keeps only the last of the files that it deletes. Sluice keeps them all.',
        ]
      : [],
  fields({ settings, input }) {
    const { sourceField, targetField, keepsFolders, baseField, afterwards, moveField } = settings;
    for (const name of [
      sourceField,
      targetField,
      keepsFolders && baseField,
      afterwards === 'move' && moveField,
    ])
      if (name) requireField(input, name);
    return input;
  },
  run: async (context) => (await import('./zip-file-run')).zipRows(context),
});
