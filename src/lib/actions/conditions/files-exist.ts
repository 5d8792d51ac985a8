import { findFiles } from '$lib/engine/file-walk';
import { defineAction } from '$lib/engine/plugin/action';
import { table } from '$lib/model/settings/setting';
import { Files } from 'lucide';
import { isBlank } from '../files/places';
import { exclusionSetting, searchColumns, subfoldersFlag } from '../files/settings';
import { verdict } from '../outcomes';

export const filesExist = defineAction({
  type: 'FILES_EXIST',
  name: 'Check if files exist',
  category: 'Conditions',
  tags: ['wildcard', 'folder', 'there', 'all'],
  icon: Files,
  help: 'Succeeds if every listed path exists, and each folder with a wildcard has a file that matches it.',
  settings: {
    searches: table('fields/field', {
      label: 'Files',
      columns: {
        ...searchColumns,
        exclude: exclusionSetting('exclude_filemask'),
        subfolders: { ...subfoldersFlag, label: 'Subfolders' },
      },
    }),
  },
  filesRead: async ({ settings }) => settings.searches.filter(({ include, exclude }) => include || exclude),
  async run(context) {
    const { settings, files } = context;
    const lacking: string[] = [];
    for (const search of settings.searches.filter(({ path }) => !isBlank(path))) {
      const path = files.resolve(search.path);
      if (!(await files.info(path))) lacking.push(`${path} does not exist.`);
      else if ((search.include || search.exclude) && !(await findFiles(context, search))?.length)
        lacking.push(`No file in ${path} matches.`);
    }
    return verdict(context, lacking.length === 0, lacking.join('\n') || 'All of them exist.');
  },
});
