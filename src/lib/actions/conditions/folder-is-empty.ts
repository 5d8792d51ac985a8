import { UserError } from '$lib/data/errors';
import { nameFilter, walkFolder } from '$lib/engine/file-walk';
import { defineAction } from '$lib/engine/plugin/action';
import { flag } from '$lib/model/settings/setting';
import { FolderSearch } from 'lucide';
import { namedPath } from '../files/places';
import { pathSetting, subfoldersFlag, wildcardSetting } from '../files/settings';
import { verdict } from '../outcomes';

export const folderIsEmpty = defineAction({
  type: 'FOLDER_IS_EMPTY',
  name: 'Check if a folder is empty',
  category: 'Conditions',
  tags: ['directory', 'no files', 'wildcard'],
  icon: FolderSearch,
  help: 'Succeeds if a folder has no files. Folders in it do not count.',
  settings: {
    folder: pathSetting('foldername', 'Folder', { role: 'folder', required: true }),
    subfolders: subfoldersFlag,
    hasWildcard: flag('specify_wildcard', { label: 'Count only files that match a wildcard' }),
    wildcard: wildcardSetting('wildcard', { when: { hasWildcard: true } }),
  },
  filesRead: async ({ settings: { folder, subfolders, hasWildcard, wildcard } }) => [
    { path: folder, include: hasWildcard ? wildcard : '', subfolders },
  ],
  async run(context) {
    const { settings, files } = context;
    const folder = namedPath(files, settings.folder, 'the folder');
    if ((await files.info(folder))?.kind !== 'folder') throw new UserError(`There is no folder ${folder}.`);
    const fits = nameFilter(settings.hasWildcard ? settings.wildcard : '');
    for await (const { kind, name, relative } of walkFolder(context, folder, settings))
      if (kind === 'file' && fits(name)) return verdict(context, false, `${folder} holds ${relative}.`);
    return verdict(context, true, `${folder} is empty.`);
  },
});
